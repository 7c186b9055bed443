package main

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"

	"github.com/osa-am/parlay/internal/store/bolt"
)

type backupCommand struct {
	File string `arg:"" help:"Where to write it. An earlier backup there is replaced once the new one is whole."`
	jsonFlag
	adminFlags
}

func (*backupCommand) Help() string {
	return "The file holds secrets, and only its owner can read it.\n\n" + example("parlay backup monday.parlay")
}

func (c *backupCommand) Run(t *terminal) error {
	if c.File == "-" {
		return misuse("a backup is checked before it counts, so it cannot go to standard output; name a file")
	}
	if !bolt.Replaceable(c.File) {
		return fmt.Errorf("%s is there already and is not a backup; name another file", c.File)
	}
	client, err := c.client()
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(c.File), filepath.Base(c.File)+".*.part")
	if err != nil {
		return fmt.Errorf("writing in %s: %w", filepath.Dir(c.File), errors.Unwrap(err))
	}
	defer os.Remove(file.Name())
	defer file.Close()
	body, err := client.Open(t.ctx, http.MethodGet, "/backup", nil)
	if err != nil {
		return err
	}
	defer body.Close()
	received := &meter{Reader: io.TeeReader(body, file), progress: newProgress(t, "Bytes copied")}
	err = bolt.CheckBackup(received)
	received.finish()
	if err != nil {
		return fmt.Errorf("no backup was made, and the server's log may say more: %w", err)
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), c.File); err != nil {
		return err
	}
	if err := bolt.SyncDir(filepath.Dir(c.File)); err != nil {
		return err
	}
	return printResult(t, c.jsonFlag, struct {
		File  string `json:"file"`
		Bytes int64  `json:"bytes"`
	}{c.File, received.read}, fmt.Sprintf("Wrote %s, %d bytes.", c.File, received.read))
}
