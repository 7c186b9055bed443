package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/osa-am/parlay/internal/store/bolt"
)

// release is set by the linker for a release archive.
var release string

func version() string {
	if info, ok := debug.ReadBuildInfo(); release == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return cmp.Or(release, "(devel)")
}

type versionCommand struct {
	dataFlag
	jsonFlag
}

func (*versionCommand) Help() string { return example("parlay version") }

func (c *versionCommand) Run(t *terminal) error {
	return printResult(t, c.jsonFlag, struct {
		Version     string `json:"version"`
		StoreFormat int    `json:"store_format"`
		Go          string `json:"go"`
	}{version(), bolt.FormatVersion, runtime.Version()}, fmt.Sprintf("parlay %s, store format %d, %s", version(), bolt.FormatVersion, runtime.Version()))
}
