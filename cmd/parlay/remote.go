package main

import (
	"fmt"
	"os"

	"github.com/alecthomas/kong"
)

const remoteGroup = "Remote server"

// chooseServer keeps variables from sending a command to a server that was not meant.
// A --data on the command line wins over them. And a shell that names a remote server for
// one kind of command does not fall back on a local one for the other kind.
func chooseServer(command *kong.Context) error {
	given := make(map[string]bool)
	for _, p := range command.Path {
		if p.Flag != nil {
			given[p.Flag.Name] = true
		}
	}
	if given["url"] || given["admin-url"] || os.Getenv("PARLAY_URL")+os.Getenv("PARLAY_ADMIN_URL") == "" {
		return nil
	}
	for _, f := range command.Flags() {
		other, isURL := map[string]string{"url": "PARLAY_ADMIN_URL", "admin-url": "PARLAY_URL"}[f.Name]
		switch {
		case f.Group == nil || f.Group.Key != remoteGroup || given[f.Name]:
		case given["data"]:
			f.Target.SetZero()
		case isURL && f.Target.IsZero() && os.Getenv("PARLAY_DATA") == "":
			return misuse(fmt.Sprintf("%s names a remote server, but this command needs --%s or %s to reach it; --data names a local one", other, f.Name, f.Envs[0]))
		}
	}
	return nil
}
