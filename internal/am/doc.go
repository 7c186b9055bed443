// Package am is the Account Management service: the one write path for money, and the
// standard's requests on top of it.
//
// # Basics
//
// Every change of money is a [Command]: who asks, an optional reference, dry run or not, and
// an [Operation]. [Service.Execute] authorises it, recognises a retry, applies the operation,
// and posts the outcome and the events. It runs inside a batch of the store's writer, so a
// change, its outcome and its notifications become durable together, and nothing is shown
// before that.
//
// A new operation, such as another way to move money, is a rule in package ledger, a type
// here that implements [Operation] (the files operation_*.go), and a translation in each
// transport that offers it.
//
// Commands come in three ways:
//
//   - A WebSocket session submits the standard's calls through an [Attachment], and a CORBA
//     servant through [Service.Invoke]. The files request*.go turn each call into a command.
//   - Package frontend serves Parlay X, which acts for an end user with a PIN.
//   - Anything else that waits for its answer calls [Service.Do] or [Run]. The HTTP API does, and so
//     does package operator for the admin API and the console; reports and other back-office work go there.
//
// The packages below this one hold the rest: agreement says what an application may do,
// catalog has the managers and their notifications, delivery pushes callbacks, voucher
// stores vouchers, and staff stores the back office's logins and roles.
//
// # Caveats
//
//   - A command cannot be undone alone. An operation checks everything first, and records afterwards.
//   - A store may roll a batch back and run it again. So Apply must not change its operation's
//     input, and its result must be overwritten by each run.
//   - Commands run one at a time. Work that needs no store belongs before the command, and long
//     reads after it.
//   - Even a query can write: loading an account forfeits what has expired, and the answer to
//     a CORBA query is stored until it is delivered.
//   - An operation's Locks must name all that it changes. If Apply learns of more, it notes
//     that for the next call of Locks. On PostgreSQL the batch then runs again; if the lock set
//     has not grown, it does so under a lock on the whole cluster.
package am
