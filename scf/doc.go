// Package scf runs the Account Management service inside a Go program. SCF, Service
// Capability Feature, is the standard's word for a service.
//
// # Basics
//
// [Start] runs the same server as "parlay serve", on a data folder or on PostgreSQL. It
// opens no port unless its [Config] names one. Then:
//
//   - [Server.Register] says which applications may use it;
//   - [Server.OpenAccount] opens accounts;
//   - [Server.Dial] returns a client from package app, which debits, credits and watches;
//   - [Server.Shutdown] stops it.
//
// An [Agreement] limits an application to some methods, accounts, currencies and events,
// and to a rate of calls. The standard states such limits as service properties, which
// [types.Agreement.Properties] writes and [ParseProperties] reads.
//
// # Caveats
//
// One server at a time can use a data folder; several can share PostgreSQL. After a failed
// commit a server stops by itself, and recovers at its next start, so a long-running
// program should call [Server.Wait].
//
// The rest of an operator's work, such as vouchers and backups, goes through the admin API
// or the parlay command, and needs [Config.Admin].
//
// This package brings in the whole server. A program that only calls one needs package
// app alone. In a test, package parlaytest adds a clock and faults that the test controls.
package scf
