package reliability

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/archive"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// From format 2 on a fixture has two folders: an archive of its store, and a second store
// as retention and a salvage have left it.
const archiveFolder, salvagedFolder = "archive", "salvaged"

// A followedStore is an [archive.Source] that calls current when the follower has all of it.
type followedStore struct {
	store   *bolt.Store
	current func()
}

func (s followedStore) Backup(ctx context.Context) (io.ReadCloser, error) {
	var backup bytes.Buffer
	return io.NopCloser(&backup), s.store.Backup(ctx, &backup)
}

func (s followedStore) Changes(_ context.Context, after bolt.Mark) (io.ReadCloser, error) {
	encoded, err := s.store.Changes(after)
	if err != nil {
		return nil, err
	}
	changes, err := bolt.ReadChanges(bytes.NewReader(encoded))
	if err == nil && after.Store != 0 && changes.Empty() {
		s.current()
	}
	return io.NopCloser(bytes.NewReader(encoded)), err
}

// follow brings the archive in dir up to date.
func (m *maker) follow(s *bolt.Store, dir string) {
	ctx, stop := context.WithCancel(m.ctx)
	defer stop()
	// The fixture's clock is not the follower's, which would take the base for an old one.
	must(m.t, archive.Follow(ctx, dir, followedStore{s, stop}, archive.FollowOptions{BaseEvery: 100 * 365 * day}))
}

func (m *maker) addArchive(files map[string][]byte, dir string) {
	entries, err := os.ReadDir(dir)
	must(m.t, err)
	for _, entry := range entries {
		files[archiveFolder+"/"+entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		must(m.t, err)
	}
}

func copyFolder(t *testing.T, files fs.FS, folder string) string {
	dir := t.TempDir()
	inside, err := fs.Sub(files, folder)
	must(t, err)
	must(t, os.CopyFS(dir, inside))
	return dir
}

// restoreArchive replaces dir by what a fixture's archive has. It removes the note that would
// end the sessions, so that they can be checked.
func restoreArchive(t *testing.T, files fs.FS, dir string) error {
	if _, err := archive.Restore(patient(t), copyFolder(t, files, archiveFolder), dir, archive.RestoreOptions{}); err != nil {
		return err
	}
	s, err := bolt.Open(context.Background(), dir, bolt.Options{})
	if err != nil {
		return err
	}
	must(t, s.Start(t.Context(), store.Unobserved{}))
	_, err = s.Apply(t.Context(), []store.Command{forgetSetBack{}})
	return errors.Join(err, s.Close())
}

// destroyCommit leaves a page that only the parity in journal.wal can bring back.
func destroyCommit(t *testing.T, dir string) {
	spoil(t, filepath.Join(dir, "journal.wal"), func(wal []byte) []byte {
		start := bytes.Index(wal, []byte("longer")) / pageSize * pageSize
		clear(wal[start : start+pageSize])
		return wal
	})
}

type forgetSetBack struct{}

func (forgetSetBack) Locks(set *store.LockSet) { set.Everything = true }
func (forgetSetBack) Run(tx store.Tx)          { store.SetBackTable.Delete(tx, store.RecoveryKey) }

// addSalvaged trims the demo's entries, and then loses a refund from between two debits.
func (m *maker) addSalvaged(files map[string][]byte) {
	second := &maker{t: m.t, ctx: m.ctx, Server: gatewaytest.Start(m.t, func(s *gatewaytest.Server) {
		s.Settings.KeyFile = fixtureKeyFile(m.t)
		s.Settings.Accounts.HistoryRetentionDays = 1
		s.Skip(fixtureTime().Sub(s.Now()) - 2*day)
	})}
	second.Restart()
	second.Advance(2 * day)
	m.Salvaged = session(m.t, second.Config()).Opened.Token
	second.openInDollars(erin, "")
	second.do(byDemo("", order()))
	// A block of the journal is lost whole, and each start begins a new one.
	for _, operation := range []am.Operation{&am.Refund{User: am.User{Address: erin}, Transaction: 2, Text: "to be lost"}, order()} {
		second.Crash()
		second.Restart()
		second.do(byDemo("", operation))
	}
	second.Crash()
	dir := second.Settings.Data
	spoil(m.t, filepath.Join(dir, "journal.db"), flipIn("to be lost"))
	_, err := bolt.Salvage(m.ctx, dir, true)
	must(m.t, err)
	for _, name := range []string{"journal.db", "state.db"} {
		files[salvagedFolder+"/"+name] = readPages(m.t, filepath.Join(dir, name))
	}
}

func (f *fixture) checkSalvaged(files fs.FS) {
	dir := copyFolder(f.t, files, salvagedFolder)
	s, err := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true})
	must(f.t, err)
	report, err := verify.Run(f.ctx, s, func(verify.Report) {})
	must(f.t, errors.Join(err, s.Check(f.ctx, func(int64) {}), s.Close()))
	f.same("verify", fmt.Sprintf("%+v", report), "{Accounts:4 Entries:3 Trimmed:3 Lost:1 Messages:1}")
	f.with(dir, func() {
		entries, err := operator.New(f.service).History(f.ctx, store.HistoryQuery{Address: erin, Through: 9, Limit: 9})
		must(f.t, err)
		var text strings.Builder
		for _, e := range entries {
			fmt.Fprintln(&text, e.Number, e.Kind, e.After.Amount)
		}
		f.same("the history", text.String(), "1 opening 100.00\n2 debit 90.00\n4 debit 90.00")
		report, err := operator.New(f.service).Report(f.ctx, operator.Days{From: "2026-06-01", To: "2026-06-01"})
		must(f.t, err)
		f.same("the totals of what was trimmed", fmt.Sprint(report.Days[0].Totals), "map[opening:102.50]")
		_, err = f.service.Do(f.ctx, byDemo("", &am.Refund{User: am.User{Address: erin}, Transaction: 2}))
		f.is("the lost refund again", err, types.ErrNotRefundable)
		_, err = f.service.Attach(f.ctx, "demo", op.Open{Token: f.Salvaged})
		f.is("a session from before", err, types.ErrSessionEnded)
	})
}
