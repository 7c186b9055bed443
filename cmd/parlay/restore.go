package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/osa-am/parlay/internal/store/archive"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/types"
)

type restoreCommand struct {
	File  string `arg:"" name:"path" help:"The file or the archive that \"parlay backup\" wrote."`
	Until string `placeholder:"TIME" help:"Leave out an archive's changes after this day or time, like \"2027-03-04 10:30\", in UTC."`
	jsonFlag
	dataFlag
	storeFlag
}

func (*restoreCommand) Help() string {
	return "It never replaces a store, and verifies the one that it makes. With --store it needs room for the store in the data folder meanwhile; " +
		"until a server starts on that database, running it again adds what the archive has gained.\n\n" +
		example("parlay restore monday.parlay --data restored", `parlay restore /mnt/archive --until "2027-03-04 10:30" --data restored`,
			"parlay restore /mnt/archive --store postgres://parlay@db/parlay")
}

// A restoreResult is what restore prints.
type restoreResult struct {
	verify.Report
	archive.Restored
}

func (c *restoreCommand) Run(t *terminal) error {
	until, err := bound("--until", c.Until, true, time.UTC)
	if err != nil {
		return err
	}
	if c.Until != "" && !archive.IsFolder(c.File) {
		return misuse("--until needs the folder of an archive; a backup file has only one moment")
	}
	restore := c.intoFolder
	if c.Store != "" {
		restore = c.intoDatabase
	}
	result, err := restore(t, until)
	if err != nil {
		return err
	}
	for _, skipped := range result.Skipped {
		fmt.Fprintf(t.err, "parlay: %s; an older base was used instead\n", printable(skipped))
	}
	if result.Salvage != nil && !c.JSON {
		printLosses(t.out, result.Salvage)
	}
	line := "Restored " + describeReport(result.Report) + "."
	if !result.Until.IsZero() {
		line += " The latest change is from " + types.FormatTime(result.Until) + "."
	}
	return printResult(t, c.jsonFlag, result, line)
}

func (c *restoreCommand) intoFolder(t *terminal, until time.Time) (result restoreResult, err error) {
	if err := bolt.CheckVacant(c.Data); err != nil {
		return result, err
	}
	result.Restored, err = c.stage(t, until, func(staging string) (err error) {
		result.Report, err = verifyFolder(t, staging)
		if err := cmp.Or(err, t.ctx.Err()); err != nil {
			return err
		}
		return bolt.Install(c.Data, staging)
	})
	return result, err
}

func (c *restoreCommand) intoDatabase(t *terminal, until time.Time) (result restoreResult, err error) {
	// A wrong URL is better found before a large backup has been unpacked.
	switch err = postgres.CheckEmpty(t.ctx, c.Store); {
	case errors.Is(err, postgres.ErrNotEmpty) && archive.IsFolder(c.File):
		result.Restored, err = c.catchUp(t, until)
	case err == nil:
		result.Restored, err = c.stage(t, until, func(staging string) error { return c.importFolder(t, staging) })
	}
	if err != nil {
		return result, err
	}
	fmt.Fprintln(t.err, "The database is filled. Servers can start on it while it is verified.")
	result.Report, err = c.verify(t, c.Data)
	if err != nil {
		t.changed = true
		return result, fmt.Errorf("the store has been restored, but: %w", err)
	}
	return result, nil
}

func (c *restoreCommand) importFolder(t *terminal, dir string) error {
	from, err := inspect(t, dir)
	if err != nil {
		return err
	}
	copying := newProgress(t, "Accounts copied")
	defer copying.finish()
	return errors.Join(postgres.Import(t.ctx, c.Store, from, func(accounts int64) { copying.update(accounts, 0) }), from.Close())
}

func (c *restoreCommand) catchUp(t *terminal, until time.Time) (archive.Restored, error) {
	s, err := postgres.Open(t.ctx, c.Store, postgres.Options{})
	if err != nil {
		return archive.Restored{}, err
	}
	restored, err := archive.CatchUp(t.ctx, c.File, s, until)
	if errors.Is(err, archive.ErrNotRestored) {
		err = fmt.Errorf("%w: %w", postgres.ErrNotEmpty, err)
	}
	return restored, errors.Join(err, s.Close())
}

// stage restores into a temporary folder within the data folder, and calls use with that.
// It removes all that it has made and use has not moved.
func (c *restoreCommand) stage(t *terminal, until time.Time, use func(staging string) error) (r archive.Restored, _ error) {
	var made []string
	for dir := filepath.Clean(c.Data); isAbsent(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		made = append(made, dir)
	}
	defer func() {
		for _, dir := range made {
			_ = os.Remove(dir) // it stays if it has the store
		}
	}()
	if err := os.MkdirAll(c.Data, 0o700); err != nil {
		return r, err
	}
	staging, err := os.MkdirTemp(c.Data, "restoring-")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(staging)
	reading := newProgress(t, "Restoring")
	r, err = archive.Restore(t.ctx, c.File, staging, archive.RestoreOptions{
		Until: until,
		Meter: func(backup io.Reader, size int64) io.Reader {
			return &meter{Reader: backup, progress: reading, total: size}
		},
	})
	reading.finish()
	if err == nil {
		err = use(staging)
	}
	switch {
	case err == nil:
		return r, nil
	case t.ctx.Err() != nil:
		return r, errors.New("interrupted; nothing was restored")
	}
	return r, fmt.Errorf("restoring %s: %w", c.File, err)
}

func isAbsent(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
