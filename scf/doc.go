// Package scf describes what the Account Management service agrees to do for an
// application. SCF, Service Capability Feature, is the standard's word for a service.
//
// An [Agreement] holds the limits: which methods, accounts, currencies and events, and
// how many calls a second. It is part of an application's registration (package
// framework), and the server enforces it on every way in.
//
// The standard states such limits as service properties, which are lists of text.
// [Agreement.Properties] writes them, as a harness that plays the Framework must for
// app.CreateServiceManager, and [ParseProperties] reads them as the server does.
//
// This package calls no server. For that use package app, and in a test package parlaytest.
package scf
