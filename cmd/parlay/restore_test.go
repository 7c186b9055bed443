package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

func (s shell) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// contentOf returns all the files in a folder.
func (s shell) contentOf(dir string) map[string]string {
	files := make(map[string]string)
	s.must(filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		files[path] = ""
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		files[path] = string(content)
		return err
	}))
	return files
}

func (s shell) awaitMetric(line string) {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		answer, err := http.Get(s.server.Local.AdminURL + "/metrics")
		s.must(err)
		metrics, err := io.ReadAll(answer.Body)
		s.must(errors.Join(err, answer.Body.Close()))
		if bytes.Contains(metrics, []byte("\n"+line+"\n")) {
			return
		}
	}
	s.Fatalf("the metrics lack %s", line)
}

func TestFollowAndRestore(t *testing.T) {
	s := newShell(t)
	folder := filepath.Join(t.TempDir(), "archive")
	_, stop := background(t, "backup", "--follow", folder, "--data", s.server.Settings.Data)
	s.awaitMetric("parlay_archive_lag_seconds 0")
	subscriber := s.server.Dial(s.server.Config())
	s.must(subscriber.Detach())
	s.server.Skip(time.Minute)
	s.ok("debit +447700900001 1 EUR")
	between := types.FormatTime(s.server.Now().Add(time.Second))
	s.server.Skip(time.Minute)
	s.ok("debit +447700900001 2 EUR")
	// A server that stops waits for its follower.
	s.server.Stop()
	if code := stop(); code != 0 {
		t.Errorf("the follower has ended with %d", code)
	}

	for flags, want := range map[string]string{"": "97.00", " --until '" + between + "'": "99.00"} {
		data := filepath.Join(t.TempDir(), "restored")
		s.says("restore "+folder+flags+" --data "+data, 0, "The latest change is from ")
		restored := shell{t, gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Data = data })}
		restored.says("balance +447700900001", 0, want)

		config := restored.server.Config()
		config.Token, config.Handler = subscriber.Token(), app.NopHandler{}
		if _, err := app.Dial(t.Context(), config); !errors.Is(err, types.ErrSessionEnded) || !strings.Contains(err.Error(), "restored from a backup") {
			t.Errorf("resuming an old session: %v", err)
		}
		// That happens once.
		fresh := restored.server.Dial(restored.server.Config())
		s.must(fresh.Detach())
		restored.server.Restart()
		config.Token = fresh.Token()
		restored.server.Dial(config)
	}
	nowhere := " --data " + filepath.Join(t.TempDir(), "nowhere")
	s.fails("restore "+folder+" --until yesterday"+nowhere, exitUsage, "--until")
	s.fails("restore "+folder+" --until 2001-01-01"+nowhere, exitFailed, "goes back only to")
	s.fails("restore "+t.TempDir()+nowhere, exitFailed, "it has no base")
	s.fails("restore "+s.file("")+" --until 2001-01-01"+nowhere, exitUsage, "needs the folder of an archive")
}

func TestFollowingFailsAtOnceIfItCannotBegin(t *testing.T) {
	s := newShell(t)
	s.fails("backup --follow "+t.TempDir()+" --admin-token wrong", exitFailed, "cannot be followed")
	s.fails("backup --follow "+t.TempDir()+" --keep 0", exitUsage, "above zero")
	s.fails("backup --follow "+t.TempDir()+" --data "+t.TempDir(), exitFailed, "no server has run")
}

func TestReadingAStoppedStoreWritesNothing(t *testing.T) {
	s := newShell(t)
	s.ok("debit +447700900001 1 EUR")
	s.server.Crash()
	data, backup := s.server.Settings.Data, filepath.Join(t.TempDir(), "backup")
	for range 2 {
		before := s.contentOf(data)
		s.says("verify", 0, "3 accounts, 4 history entries")
		s.says("backup "+backup, 0, "from the stopped store")
		s.says("restore "+backup+" --data "+t.TempDir(), 0, "3 accounts, 4 history entries")
		s.run("salvage")
		if !maps.Equal(before, s.contentOf(data)) {
			t.Error("the folder has changed")
		}
		s.must(os.RemoveAll(filepath.Join(data, "state.db")))
	}
}

// A cancelling context ends when it has been asked a number of times.
type cancelling struct {
	context.Context
	cancel func()
	left   atomic.Int32
}

func (c *cancelling) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestAnInterruptedRestoreLeavesNothing(t *testing.T) {
	s := newShell(t)
	backup := filepath.Join(t.TempDir(), "backup")
	s.ok("backup " + backup)
	for checks := int32(0); ; checks = 2*checks + 1 {
		ctx, parent := new(cancelling), t.TempDir()
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		ctx.left.Store(checks)
		var said strings.Builder
		code := run(&terminal{ctx: ctx, out: &said, err: &said}, []string{"restore", backup, "--data", filepath.Join(parent, "new", "data")})
		ctx.cancel()
		if code == 0 && checks > 3 {
			return
		}
		if left := s.contentOf(parent); len(left) > 1 || !strings.Contains(said.String(), "interrupted") {
			t.Fatalf("after %d checks it said %q, and left %d files", checks, &said, len(left)-1)
		}
	}
}

// rot flips a bit of the word "rotten" in the stopped server's journal, and returns that file.
func (s shell) rot() []byte {
	journal := filepath.Join(s.server.Settings.Data, "journal.db")
	content, err := os.ReadFile(journal)
	content = bytes.ReplaceAll(content, []byte("rotten"), []byte("rOtten"))
	s.must(errors.Join(err, os.WriteFile(journal, content, 0o600)))
	return content
}

func TestSalvage(t *testing.T) {
	s := newShell(t)
	s.ok("debit +447700900001 1 EUR --reason rotten")
	s.ok("debit +447700900001 2 EUR")
	s.fails("salvage --apply", exitFailed, "in use by a running server")
	s.server.Stop()
	s.prints("salvage", "No page or checksum is damaged.")
	content := s.rot()

	s.fails("verify", exitFailed, "parlay salvage")
	s.says("backup "+filepath.Join(t.TempDir(), "backup"), 0, "is damaged in the store, so the backup lacks it")
	report := squeezed(s.says("salvage", exitFailed, "nothing was changed"))
	if want := "Records written from TIME to TIME are lost, or may be.\n +447700900001 (entries lost: 1) keeps its balances\nOnly history is lost."; !strings.Contains(report, want) {
		t.Errorf("the report is\n%s", report)
	}
	s.says("salvage --json", exitFailed, `"lost_entries":1`)
	s.says("salvage --apply", 0, "The originals are in")
	kept, _ := filepath.Glob(filepath.Join(s.server.Settings.Data, "damaged-*", "journal.db"))
	if len(kept) != 1 || s.contentOf(kept[0])[kept[0]] != string(content) {
		t.Errorf("the original is not kept as it was: %v", kept)
	}
	s.says("verify", 0, "1 entries were lost before a salvage")
	s.server.Restart()
	s.says("balance +447700900001", 0, "97.00")
	if history := s.ok("history +447700900001"); strings.Count(history, "debit") != 1 || !strings.Contains(history, "opening") {
		t.Errorf("the history is\n%s", history)
	}
}

func TestALostRefundIsNotMadeAgain(t *testing.T) {
	s := newShell(t)
	s.ok("debit +447700900001 5 EUR")
	s.ok("refund +447700900001 2 --reason rotten")
	s.ok("debit +447700900001 1 EUR")
	s.server.Stop()
	s.rot()
	s.must(os.Remove(filepath.Join(s.server.Settings.Data, "state.db")))
	s.ok("salvage --apply")
	s.server.Restart()
	s.fails("refund +447700900001 2", exitFailed, "may have refunded transaction 2")
	s.says("refund +447700900001 4", 0, "100.00")
}

func TestSalvageCountsTheCallbacksThatItDrops(t *testing.T) {
	s := newShell(t)
	watcher := s.server.Dial(s.server.Config())
	_, err := watcher.Watch(t.Context(), func(context.Context, app.Event) error { return nil }, "+447700900001")
	s.must(errors.Join(err, watcher.Detach()))
	for _, reason := range []string{"before", "rotten", "after"} {
		s.ok("debit +447700900001 1 EUR --reason " + reason)
	}
	s.server.Stop()
	s.rot()
	s.says("salvage --apply", 0, "Undelivered callbacks dropped: 2.")
}
