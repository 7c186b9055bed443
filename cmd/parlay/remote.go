package main

import (
	"fmt"
	"os"

	"github.com/alecthomas/kong"
)

const remoteGroup = "Remote server"

// chooseServer stops environment variables from sending a command to the wrong server.
// A --data on the command line wins over them. If only one of PARLAY_URL and PARLAY_ADMIN_URL
// is set, a command that needs the other is refused instead of going to a local server.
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
