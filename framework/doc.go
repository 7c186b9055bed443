// Package framework describes who may use the service. In the standard, the Framework
// decides that.
//
// An [Application] is a registration: an ID, a secret, a [types.Agreement] and what
// else its operator allows it. One registration is valid on every transport.
// An operator makes it with "parlay app add", or posts its JSON to the admin API. A program
// or a test that runs the server passes it to Register, in package scf or parlaytest.
//
// This package calls no server. To log in as an application, use package app.
package framework
