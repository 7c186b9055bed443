package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/store/archive"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

type backupCommand struct {
	File      string         `arg:"" name:"path" help:"The file to write; an earlier backup there is replaced once the new one is whole. With --follow, the archive's folder."`
	Follow    bool           `help:"Keep an archive current until stopped: a base copy, then each change as it becomes durable."`
	Keep      *int           `placeholder:"N" help:"With --follow: how many bases to keep, with the changes since the oldest (default: 2)."`
	BaseEvery *time.Duration `placeholder:"TIME" help:"With --follow: the longest time between bases (default: 24h)."`
	jsonFlag
	adminFlags
}

func (*backupCommand) Help() string {
	return "It copies a running server or a stopped store. What it writes holds secrets, and only its owner can read it.\n\n" +
		example("parlay backup monday.parlay", "parlay backup --follow /mnt/archive --admin-url https://parlay.example:8641")
}

func (c *backupCommand) Run(t *terminal) error {
	switch {
	case c.File == "-":
		return misuse("a backup is checked before it counts, so it cannot go to standard output; name a file")
	case c.Follow:
		return c.follow(t)
	case c.Keep != nil || c.BaseEvery != nil:
		return misuse("--keep and --base-every go with --follow")
	case !bolt.Replaceable(c.File):
		return fmt.Errorf("%s is there already and is not a backup; name another file", c.File)
	}
	backup, from, err := c.open(t)
	if err != nil {
		return err
	}
	defer backup.Close()
	received := &meter{Reader: backup, progress: newProgress(t, "Bytes copied")}
	info, err := archive.Save(c.File, received)
	received.finish()
	if err != nil {
		return fmt.Errorf("no backup was made: %w", err)
	}
	for _, gap := range info.Gaps {
		fmt.Fprintf(t.err, "parlay: the history %s is damaged in the store, so the backup lacks it; it has every balance. See \"parlay salvage\".\n", gap)
	}
	return printResult(t, c.jsonFlag, struct {
		File  string     `json:"file"`
		Bytes int64      `json:"bytes"`
		Gaps  []bolt.Gap `json:"damaged_history,omitempty"`
	}{c.File, received.read, info.Gaps}, fmt.Sprintf("Wrote %s, %d bytes%s.", c.File, received.read, from))
}

// open starts the backup, and says where it comes from unless that is a server.
func (c *backupCommand) open(t *terminal) (_ io.ReadCloser, from string, _ error) {
	server := admin.BackupSource{Client: c.client}
	if c.AdminURL != "" || !bolt.Exists(c.Data) || bolt.InUse(c.Data) {
		backup, err := server.Backup(t.ctx)
		return backup, "", err
	}
	// A server that has moved to PostgreSQL may have left its old files behind.
	server.Patience = time.Second
	answer, err := server.Changes(t.ctx, bolt.Mark{})
	if problem, ok := errors.AsType[*admin.Problem](err); ok && problem.Reason == types.ErrNotSupported {
		return nil, "", problem
	}
	if err == nil {
		answer.Close()
	}
	s, err := inspect(t, c.Data)
	if err != nil {
		return nil, "", err
	}
	backup, into := io.Pipe()
	copied := &stoppedBackup{PipeReader: backup, done: make(chan struct{})}
	go func() {
		defer close(copied.done)
		into.CloseWithError(errors.Join(s.Backup(t.ctx, into), s.Close()))
	}()
	return copied, ", from the stopped store in " + c.Data, nil
}

// A stoppedBackup is a backup that this process makes.
type stoppedBackup struct {
	*io.PipeReader
	done chan struct{}
}

func (b *stoppedBackup) Close() error {
	err := b.PipeReader.Close()
	<-b.done
	return err
}

func (c *backupCommand) follow(t *terminal) error {
	keep, baseEvery := *cmp.Or(c.Keep, new(2)), *cmp.Or(c.BaseEvery, new(24*time.Hour))
	if keep < 1 || baseEvery <= 0 {
		return misuse("--keep and --base-every must be above zero")
	}
	if _, err := c.client(); err != nil && c.AdminURL != "" {
		return err
	}
	var log slog.Handler = slog.NewTextHandler(t.err, nil)
	if c.JSON {
		log = slog.NewJSONHandler(t.err, nil)
	}
	source := admin.BackupSource{Client: c.currentClient()}
	return archive.Follow(t.ctx, c.File, source, archive.FollowOptions{Keep: keep, BaseEvery: baseEvery, Log: slog.New(log)})
}

// currentClient returns a function that gives the server's client, to any goroutine. That is
// a new one whenever a local server has restarted with other ports.
func (c *backupCommand) currentClient() func() (*admin.Client, error) {
	var (
		mu    sync.Mutex
		known gateway.Local
	)
	return func() (*admin.Client, error) {
		mu.Lock()
		defer mu.Unlock()
		if local, err := gateway.ReadLocal(c.Data); c.AdminURL == "" && err == nil && local != known {
			known, c.made = local, nil
		}
		return c.client()
	}
}
