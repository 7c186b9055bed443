// Package framework describes who may use the service, which in the standard is the
// Framework's business.
//
// An [Application] is a registration: an ID, a secret, an agreement (package scf) and what
// else its operator allows it. One registration holds for WebSocket, CORBA and Parlay X.
// An operator makes it with "parlay app add", a program posts its JSON to the admin API,
// and a test hands it to the Register method of a parlaytest gateway.
//
// This package calls no server. To log in as an application, use package app.
package framework
