// Package idl holds the OMG IDL of the interfaces that parlay serves: the
// common types, the Account Management SCF and the parts of the Framework that
// an application meets on its way to the SCF.
//
// The Go types and every codec are generated from these files, and an IDL
// compiler turns the same files into stubs for any other language.
package idl

import "embed"

//go:generate go run ../internal/idlgen ..

// Files holds the *.idl files, which include one another by base name.
//
//go:embed *.idl
var Files embed.FS
