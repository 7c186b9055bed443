package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
)

type restoreCommand struct {
	File string `arg:"" help:"What \"parlay backup\" wrote."`
	jsonFlag
	dataFlag
	storeFlag
}

func (*restoreCommand) Help() string {
	return "It never replaces a store, and verifies the one that it makes. With --store it needs room for the backup in the data folder meanwhile.\n\n" +
		example("parlay restore monday.parlay --data restored", "parlay restore monday.parlay --store postgres://parlay@db/parlay")
}

func (c *restoreCommand) Run(t *terminal) error {
	restore := c.unpack
	if c.Store != "" {
		restore = c.move
	}
	if err := restore(t, c.Data); err != nil {
		return err
	}
	report, err := c.verify(t, c.Data)
	if err != nil {
		return fmt.Errorf("the store has been restored, but: %w", err)
	}
	return printResult(t, c.jsonFlag, report, "Restored "+describeReport(report)+".")
}

func (c *restoreCommand) unpack(t *terminal, dir string) error {
	file, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	backup := &meter{Reader: file, progress: newProgress(t, "Restoring"), total: info.Size()}
	defer backup.finish()
	if err := bolt.Restore(dir, backup); err != nil {
		return fmt.Errorf("restoring %s: %w", c.File, err)
	}
	return nil
}

// move restores into PostgreSQL, by way of a folder that it makes in dir and removes.
func (c *restoreCommand) move(t *terminal, dir string) error {
	// A wrong URL is better found before a large backup has been unpacked.
	if err := postgres.CheckEmpty(t.ctx, c.Store); err != nil {
		return err
	}
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		if err := os.MkdirAll(dir, 0o700); err != nil {
			return err
		}
		defer os.Remove(dir)
	}
	unpacked, err := os.MkdirTemp(dir, "restoring-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(unpacked)
	if err := c.unpack(t, unpacked); err != nil {
		return err
	}
	from, err := bolt.Open(unpacked, bolt.Options{Inspect: true})
	if err != nil {
		return err
	}
	copying := newProgress(t, "Accounts copied")
	defer copying.finish()
	return errors.Join(postgres.Import(t.ctx, c.Store, from, func(accounts int64) { copying.update(accounts, 0) }), from.Close())
}
