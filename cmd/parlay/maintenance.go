package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/verify"
)

type backupCommand struct {
	File string `arg:"" help:"Where to write it. An earlier backup there is replaced once the new one is whole."`
	adminFlags
}

func (*backupCommand) Help() string {
	return "The file holds secrets, and only its owner can read it.\n\n" + example("parlay backup monday.parlay")
}

func (c *backupCommand) Run(t *terminal) error {
	if !bolt.Replaceable(c.File) {
		return fmt.Errorf("%s is there already and is not a backup; name another file", c.File)
	}
	client, err := c.client()
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(c.File), filepath.Base(c.File)+".*.part")
	if err != nil {
		return err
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
	if received.finish(); err != nil {
		return fmt.Errorf("no backup was made, and the server's log may say more: %w", err)
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), c.File); err != nil {
		return err
	}
	fmt.Fprintf(t.out, "Wrote %s, %d bytes.\n", c.File, received.read)
	return bolt.SyncDir(filepath.Dir(c.File))
}

type storeFlag struct {
	Store string `env:"PARLAY_STORE" placeholder:"URL" help:"Use this PostgreSQL database instead of the data folder."`
}

type restoreCommand struct {
	File string `arg:"" help:"What \"parlay backup\" wrote."`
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
	_, err = fmt.Fprintf(t.out, "Restored %s.\n", describeReport(report))
	return err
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

type verifyCommand struct {
	jsonFlag
	dataFlag
	storeFlag
}

func (*verifyCommand) Help() string {
	return "Stop the server first, or verify a restored backup. Servers on PostgreSQL can keep running.\n\n" +
		example("parlay verify --data /var/lib/parlay", "parlay verify --store postgres://parlay@db/parlay")
}

func (c *verifyCommand) Run(t *terminal) error {
	report, err := c.verify(t, c.Data)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(t.out, report)
	}
	_, err = fmt.Fprintf(t.out, "All is well: %s.\n", describeReport(report))
	return err
}

// verify verifies the database if the flag names one, and otherwise the folder.
func (f storeFlag) verify(t *terminal, dir string) (verify.Report, error) {
	if f.Store == "" {
		return verifyFolder(t, dir)
	}
	s, err := postgres.OpenSnapshot(t.ctx, f.Store)
	if err != nil {
		return verify.Report{}, err
	}
	report, err := verifyStore(t, s)
	return report, errors.Join(err, s.Close())
}

func verifyFolder(t *terminal, dir string) (verify.Report, error) {
	if !bolt.Exists(dir) {
		return verify.Report{}, fmt.Errorf("there is no store in %s; pass --data with its folder", dir)
	}
	s, err := bolt.Open(dir, bolt.Options{Inspect: true})
	if err != nil {
		return verify.Report{}, err
	}
	reading := newProgress(t, "Bytes checked")
	damage := s.Check(t.ctx, func(bytes int64) { reading.update(bytes, 0) })
	reading.finish()
	// This goes on after damage, to name the accounts that it has hit.
	report, err := verifyStore(t, s)
	return report, errors.Join(damage, err, s.Close())
}

func verifyStore(t *terminal, s store.Store) (verify.Report, error) {
	adding := newProgress(t, "Accounts checked")
	defer adding.finish()
	return verify.Run(t.ctx, s, func(r verify.Report) { adding.update(r.Accounts, 0) })
}

func describeReport(r verify.Report) string {
	text := fmt.Sprintf("%d accounts, %d history entries and %d undelivered messages", r.Accounts, r.Entries, r.Messages)
	if r.Trimmed > 0 {
		text += fmt.Sprintf("; retention has trimmed the history of %d accounts", r.Trimmed)
	}
	return text
}
