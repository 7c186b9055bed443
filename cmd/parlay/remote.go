package main

import (
	"os"

	"github.com/alecthomas/kong"
)

const remoteGroup = "Remote server"

// chooseServer stops environment variables from sending a command to the wrong server.
// A server that is named on the command line wins over them. If only one of the two URLs is
// set, a command that needs the other is refused instead of going to a local server.
func chooseServer(command *kong.Context) error {
	given, has := make(map[string]bool), make(map[string]bool)
	for _, p := range command.Path {
		if p.Flag != nil {
			given[p.Flag.Name] = true
		}
	}
	for _, f := range command.Flags() {
		has[f.Name] = true
	}
	for _, f := range command.Flags() {
		application := f.Name == "url" || f.Name == "app" || f.Name == "secret"
		switch {
		case f.Group == nil || f.Group.Key != remoteGroup || given[f.Name] || given["url"]:
		case given["admin-url"] || given["admin-token"] && has["url"]:
			// bench alone needs both addresses.
			if application && command.Command() != "bench" {
				f.Target.SetZero()
			}
		case os.Getenv("PARLAY_URL")+os.Getenv("PARLAY_ADMIN_URL") == "":
		case given["data"]:
			f.Target.SetZero()
		case os.Getenv("PARLAY_DATA") != "" || !f.Target.IsZero():
		case f.Name == "admin-url" && !has["url"]:
			return misuse("PARLAY_URL names a remote server, but this command needs --admin-url or PARLAY_ADMIN_URL to reach it; --data names a local one")
		case f.Name == "url" && (given["app"] || os.Getenv("PARLAY_APP") != "") && !given["admin-token"]:
			return misuse("PARLAY_ADMIN_URL names a remote server, but an application needs --url or PARLAY_URL to reach it; --data names a local one")
		}
	}
	return nil
}
