package idl

import "embed"

//go:generate go run ../internal/parlayx/wsdlgen parlayx

// ParlayX holds the WSDL and XML schemas of Parlay X Account Management, in the folders
// parlayx/2.2, parlayx/3 and parlayx/4.0. Start from the file named after an interface,
// such as parlayx/4.0/AccountManagement.wsdl: it imports only files of its own folder.
//
//go:embed parlayx
var ParlayX embed.FS
