// Package idl has the contracts that parlay serves, for making stubs in other languages:
// the OMG IDL of its CORBA interfaces, and the WSDL of Parlay X.
//
// The server's own Go types and codecs are generated from the same IDL. To get the files
// onto a disk, use [os.CopyFS].
package idl

import (
	"embed"
	"io/fs"
)

//go:generate go run ../internal/tools/idlgen ..

//go:embed am.idl common.idl fw*.idl
var omg embed.FS

// CORBA returns the OMG IDL files, which include one another by base name. am.idl is the
// Account Management SCF, and common.idl the types that it builds on. The others are the
// parts of the Framework that an application meets on its way there.
func CORBA() fs.FS { return omg }
