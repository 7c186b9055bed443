// Package contract describes Parlay X Account Management as it appears on the wire: its
// versions, interfaces, operations and namespaces. The server and the WSDL share it.
package contract

import "strings"

const (
	schemaRoot = "http://www.csapi.org/schema/parlayx/"
	wsdlRoot   = "http://www.csapi.org/wsdl/parlayx/"
	service    = "account_management/"
)

// A Version is one release of the standard. Each of its parts is numbered on its own.
type Version struct {
	Name string // as in the endpoint's path

	accounts, notifications, types, common string
}

// Versions lists the releases that the server speaks, oldest first.
var Versions = []Version{
	{Name: "2.2", accounts: "v2_2", types: "v2_2", common: "v2_1"},
	{Name: "3", accounts: "v3_1", notifications: "v3_2", types: "v3_0", common: "v3_1"},
	{Name: "4.0", accounts: "v4_0", notifications: "v4_0", types: "v4_0", common: "v4_0"},
}

// Has reports whether the release defines the interface.
func (v Version) Has(i *Interface) bool { return i == Accounts || v.notifications != "" }

// Types is the namespace of Balance and the other data types.
func (v Version) Types() string { return schemaRoot + service + v.types }

// Common is the namespace of SimpleReference and the two exceptions.
func (v Version) Common() string { return schemaRoot + "common/" + v.common }

// Messages is the namespace of the interface's requests and responses.
func (v Version) Messages(i *Interface) string { return schemaRoot + v.path(i) + "/local" }

// WSDL is the stem of the namespaces of the interface's two WSDL documents.
func (v Version) WSDL(i *Interface) string { return wsdlRoot + v.path(i) }

func (v Version) path(i *Interface) string {
	if i == Accounts {
		return service + v.accounts
	}
	return service + i.folder + v.notifications
}

// VersionOf finds the release that a request's namespace belongs to. WSDL files in the field
// disagree about minor versions, so only the major one counts.
func VersionOf(namespace string) (Version, bool) {
	_, rest, ok := strings.Cut(namespace, "/parlayx/"+service)
	if !ok {
		return Version{}, false
	}
	for segment := range strings.SplitSeq(rest, "/") {
		major, _, _ := strings.Cut(segment, "_")
		for _, v := range Versions {
			if major == v.accounts[:len("v2")] {
				return v, true
			}
		}
	}
	return Version{}, false
}

// NotificationsFor returns the namespace of the notifications for a subscriber, given the
// namespace of its startNotification. Both come from one set of WSDL files, so they have the
// same minor version.
func (v Version) NotificationsFor(namespace string) string {
	rest, ok := strings.CutPrefix(namespace, schemaRoot+service+Manager.folder)
	if !ok || !strings.HasSuffix(rest, "/local") {
		return v.Messages(Notifications)
	}
	return schemaRoot + service + Notifications.folder + rest
}
