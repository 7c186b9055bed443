package idl

import (
	"embed"
	"io/fs"
)

//go:generate go run ../internal/tools/wsdlgen parlayx

//go:embed parlayx
var wsdl embed.FS

// ParlayX returns the WSDL and XML schemas of Parlay X Account Management, in a folder for
// each version: 2.2, 3 and 4.0. Start from the file named after an interface, such as
// 4.0/AccountManagement.wsdl: it imports only files of its own folder.
func ParlayX() fs.FS {
	versions, _ := fs.Sub(wsdl, "parlayx") // which fails only for a malformed name
	return versions
}
