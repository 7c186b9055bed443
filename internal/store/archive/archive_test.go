package archive_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/archive"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/types"
)

const ann, bob types.Address = "tel:+447700900001", "tel:+447700900002"

// A server is a store with a clock, and a follower of it. Each credit takes a second, so
// that ann's balance is the number of the second of the latest change.
type server struct {
	*storetest.Harness
	data, archive string
	second        atomic.Int64
	away          atomic.Bool
	options       archive.FollowOptions
	// stop ends the follower, and returns its error.
	stop func() error
}

func newServer(t *testing.T, retention time.Duration) *server {
	t.Parallel()
	s := &server{data: t.TempDir(), archive: filepath.Join(t.TempDir(), "archive"), options: archive.FollowOptions{Poll: time.Millisecond}}
	s.Harness = open(t, s.data, bolt.Options{Retention: retention, Now: s.now})
	s.credit(1)
	return s
}

func open(t *testing.T, dir string, options bolt.Options) *storetest.Harness {
	options.CheckpointBytes = 64 << 10
	return storetest.New(t, func() (store.Store, error) { return bolt.Open(context.Background(), dir, options) })
}

func (s *server) now() time.Time    { return storetest.At(int(s.second.Load())) }
func (s *server) bolt() *bolt.Store { return s.Store.(*bolt.Store) }

func (s *server) credit(times int) {
	for range times {
		s.second.Add(1)
		s.Apply(func(tx store.Tx) { storetest.Credit(tx, ann, 1, s.now()) })
	}
}

func (s *server) Backup(ctx context.Context) (io.ReadCloser, error) {
	var backup bytes.Buffer
	return io.NopCloser(&backup), s.bolt().Backup(ctx, &backup)
}

func (s *server) Changes(_ context.Context, after bolt.Mark) (io.ReadCloser, error) {
	changes, err := s.bolt().Changes(after)
	if s.away.Load() {
		changes = changes[:len(changes)-1]
	}
	return io.NopCloser(bytes.NewReader(changes)), err
}

func (s *server) follow() {
	ctx, cancel := context.WithCancel(s.Context())
	result := make(chan error, 1)
	go func() { result <- archive.Follow(ctx, s.archive, s, s.options) }()
	s.stop = sync.OnceValue(func() error { cancel(); return <-result })
	s.Cleanup(func() { _ = s.stop() })
	s.awaitCurrent()
}

func (s *server) await(what string, happened func() bool) {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			s.Fatalf("waiting for %s: the follower says %v", what, s.stop())
		}
	}
}

// awaitCurrent moves the clock on for a moment, so that any lag shows.
func (s *server) awaitCurrent() {
	s.Helper()
	s.second.Add(1)
	defer s.second.Add(-1)
	s.await("the archive", func() bool { lag, known := s.bolt().ArchiveLag(); return known && lag == 0 })
}

// log adds a run of the follower, and so a log, with a number of credits in as many pieces.
func (s *server) log(credits int) {
	s.follow()
	for range credits {
		s.credit(1)
		s.awaitCurrent()
	}
	s.Must(s.stop())
}

func (s *server) files(pattern string) []string {
	paths, err := filepath.Glob(filepath.Join(s.archive, pattern))
	s.Must(err)
	return paths
}

// restore returns ann's balance in a store that verifies. until is a second, or 0.
func (s *server) restore(until int) (balance int, _ archive.Restored, _ error) {
	var options archive.RestoreOptions
	if until > 0 {
		options.Until = storetest.At(until)
	}
	dir := s.TempDir()
	r, err := archive.Restore(s.Context(), s.archive, dir, options)
	if err != nil {
		return 0, r, err
	}
	h := open(s.T, dir, bolt.Options{})
	_, err = verify.Run(s.Context(), h.Store, func(verify.Report) {})
	s.Must(errors.Join(err, h.Store.(*bolt.Store).Check(s.Context(), func(int64) {})))
	h.Apply(func(tx store.Tx) {
		a, _ := tx.Account(ann)
		balance = int(a.Balance(types.MainBalance).Amount)
	})
	return balance, r, nil
}

func (s *server) restores(until, want int) {
	s.Helper()
	if got, r, err := s.restore(until); got != want || err != nil || !r.Until.Equal(storetest.At(want)) {
		s.Errorf("until %d: got %d as of %s, and %v; want %d", until, got, r.Until, err, want)
	}
}

func (s *server) refuses(until int, words ...string) {
	s.Helper()
	_, _, err := s.restore(until)
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			s.Errorf("until %d: got %v, want %q", until, err, word)
		}
	}
}

func (s *server) edit(path string, change func([]byte) []byte) (undo func()) {
	content, err := os.ReadFile(path)
	s.Must(errors.Join(err, os.WriteFile(path, change(bytes.Clone(content)), 0o600)))
	return func() { s.Must(os.WriteFile(path, content, 0o600)) }
}

func flipMiddle(b []byte) []byte { b[len(b)/2] ^= 1; return b }

func TestAnArchiveRestoresAnyMoment(t *testing.T) {
	s := newServer(t, 0)
	s.credit(1)
	s.log(3)
	// The follower is away, and then fetches several commits in one piece.
	s.credit(4)
	s.log(1)
	s.restores(0, 10)
	for _, second := range []int{2, 4, 5, 7} {
		s.restores(second, second)
	}
	s.restores(99, 10)
	s.refuses(1, "goes back only to 2027-01-01 00:00:02")
}

func TestFollowingRidesOutBreaks(t *testing.T) {
	s := newServer(t, 0)
	s.follow()
	s.away.Store(true)
	s.credit(6)
	if lag, _ := s.bolt().ArchiveLag(); lag != 5*time.Second {
		t.Errorf("the lag is %s", lag)
	}
	s.away.Store(false)
	s.awaitCurrent()
	s.Must(s.stop())
	// A follower was killed as it wrote, and the server has restarted.
	s.edit(s.files("journal-*")[0], func(b []byte) []byte { return append(b, b[:len(b)/2]...) })
	s.restores(0, 7)
	s.Close()
	s.Open()
	s.log(2)
	s.restores(0, 9)
}

func TestAStoppingServerSaysWhetherTheArchiveIsCurrent(t *testing.T) {
	t.Parallel()
	var log logtest.Buffer
	s := &server{archive: t.TempDir(), options: archive.FollowOptions{Poll: time.Millisecond}}
	s.Harness = open(t, t.TempDir(), bolt.Options{Now: s.now, Log: slog.New(slog.NewTextHandler(&log, nil))})
	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	says := func(want string) {
		t.Helper()
		before := len(log.String())
		s.bolt().AwaitArchive(impatient)
		_, got, _ := strings.Cut(strings.TrimSpace(log.String()[before:]), "msg=")
		storetest.Equal(s.Harness, "the log", strings.Trim(got, `"`), want)
	}
	s.credit(1)
	says("")
	s.log(1)
	says("the archive has the latest changes")
	s.credit(1)
	says("stopping before the archive has the latest changes")
}

func TestAGapOrDamageIsNamed(t *testing.T) {
	s := newServer(t, 0)
	for range 3 {
		s.log(3)
	}
	logs := s.files("journal-*")
	undo := s.edit(logs[1], flipMiddle)
	s.refuses(0, filepath.Base(logs[1])+" is damaged", "--until 2027-01-01T00:00:05.250Z")
	s.restores(5, 5)
	undo()
	undo = s.edit(logs[2], func(b []byte) []byte { return b[:len(b)-1] })
	s.refuses(0, filepath.Base(logs[2])+" is damaged: it is cut short", "00:00:09.250Z")
	undo()
	s.Must(os.Remove(logs[2]))
	s.refuses(0, "are missing", "00:00:07.250Z")
	// While the server lives, following again mends the end.
	s.follow()
	s.await("the end", func() bool { return len(s.files("journal-*")) == 3 })
	s.credit(1)
	s.awaitCurrent()
	s.Must(s.stop())
	s.restores(0, 11)
	s.Must(os.Remove(logs[1]))
	s.refuses(0, "to the start of "+filepath.Base(logs[2])+" are missing", "00:00:04.250Z")
	s.edit(s.files("base-*")[0], flipMiddle)
	s.refuses(0, "base-", "checksum fails")
}

func TestAnArchiveStaysBounded(t *testing.T) {
	s := newServer(t, 0)
	s.options.BaseEvery = 5 * time.Second
	s.follow()
	for round := range 6 {
		s.credit(5)
		s.await("a base", func() bool { return len(s.files(fmt.Sprintf("base-*T0000%02d.*", 6+5*round))) == 1 })
		s.await("pruning", func() bool { return len(s.files("base-*")) == 2 })
	}
	s.credit(2)
	s.awaitCurrent()
	s.Must(s.stop())
	if files := s.files("*"); len(files) > 6 {
		t.Errorf("the archive has %v", files)
	}
	s.restores(28, 28)
	s.refuses(25, "goes back only to")
	s.edit(s.files("base-*")[1], flipMiddle)
	if got, r, err := s.restore(0); got != 33 || len(r.Skipped) != 1 {
		t.Errorf("from the older base: %d, %v, %v", got, r.Skipped, err)
	}
}

func TestAGrownJournalBringsANewBase(t *testing.T) {
	s := newServer(t, 0)
	s.options.BaseAfter = 1
	s.follow()
	s.credit(20)
	s.await("a base", func() bool { return len(s.files("base-*")) > 1 })
}

func TestAFollowerThatHasGoneKeepsNothingOnTheServer(t *testing.T) {
	s := newServer(t, 20*time.Second)
	s.log(2)
	s.credit(30)
	s.Checkpoint()
	// A trim is due, and the next checkpoint waits for it.
	s.second.Add(10)
	s.Apply(func(store.Tx) {})
	s.Checkpoint()
	s.second.Add(-10)
	if oldest := s.History(store.HistoryQuery{Address: ann, Through: math.MaxUint64, Limit: 99})[0]; oldest.Number < 10 {
		t.Errorf("the server still has entry %d", oldest.Number)
	}
	s.log(1)
	s.restores(0, 34)
	s.restores(3, 3)
	s.refuses(20, "are missing", "00:00:03.250Z")
}

func TestAnArchiveBelongsToOneStore(t *testing.T) {
	s := newServer(t, 0)
	s.Close()
	older := t.TempDir()
	s.Must(os.CopyFS(older, os.DirFS(s.data)))
	s.Open()
	s.log(2)
	restored := t.TempDir()
	_, err := archive.Restore(t.Context(), s.archive, restored, archive.RestoreOptions{})
	s.Must(err)
	for name, dir := range map[string]string{"a new store": t.TempDir(), "a restored store": restored, "an older copy": older} {
		other := &server{Harness: open(t, dir, bolt.Options{Now: s.now})}
		other.credit(5)
		if err := archive.Follow(t.Context(), s.archive, other, s.options); !errors.Is(err, archive.ErrRefused) {
			t.Errorf("following %s: %v", name, err)
		}
	}
	s.restores(0, 3)
	if err := archive.Follow(t.Context(), s.data, s, s.options); err == nil {
		t.Error("a data folder is taken for an archive")
	}
}

func TestABackupOfDamagedHistoryRestores(t *testing.T) {
	s := newServer(t, 0)
	s.Apply(func(tx store.Tx) {
		storetest.Record(tx, ann, ledger.Entry{Kind: types.KindCredit, Time: s.now(), Cause: ledger.Cause{Text: "rotten"}})
	})
	s.credit(2)
	s.Close()
	s.edit(filepath.Join(s.data, "journal.db"), func(b []byte) []byte { return bytes.ReplaceAll(b, []byte("rotten"), []byte("rOtten")) })
	s.Open()
	s.log(1)
	if got, r, err := s.restore(0); got != 4 || r.Salvage == nil || r.Salvage.SetBack || len(r.Salvage.Accounts) != 1 {
		t.Errorf("got %d, %+v, %v", got, r.Salvage, err)
	}
}

func TestAnOlderBaseMakesUpForDamagedHistory(t *testing.T) {
	s := newServer(t, 0)
	s.log(1)
	s.Apply(func(tx store.Tx) {
		storetest.Record(tx, ann, ledger.Entry{Kind: types.KindCredit, Time: s.now(), Cause: ledger.Cause{Text: "rotten"}})
	})
	s.log(1)
	s.Close()
	s.edit(filepath.Join(s.data, "journal.db"), func(b []byte) []byte { return bytes.ReplaceAll(b, []byte("rotten"), []byte("rOtten")) })
	s.Open()
	s.options.BaseEvery = 2 * time.Second
	s.follow()
	s.await("a base", func() bool { return len(s.files("base-*")) == 2 })
	s.Must(s.stop())
	if got, r, err := s.restore(0); got != 3 || r.Salvage != nil || len(r.Skipped) != 1 {
		t.Errorf("with the logs: %d, %+v, %v", got, r, err)
	}
	s.Must(os.Remove(s.files("journal-*")[0]))
	if got, r, err := s.restore(0); got != 3 || r.Salvage == nil || len(r.Skipped) != 0 {
		t.Errorf("without them: %d, %+v, %v", got, r, err)
	}
}

func TestAGapAfterABaseWithNoJournalHasAWayOut(t *testing.T) {
	s := newServer(t, time.Second)
	// Such a base is named by the real clock.
	s.options.BaseEvery = math.MaxInt64
	s.Checkpoint()
	s.second.Add(20)
	s.Apply(func(store.Tx) {})
	s.log(1)
	s.Must(os.Remove(s.files("journal-*")[0]))
	_, _, err := s.restore(0)
	gap, ok := errors.AsType[*archive.GapError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	if _, err := archive.Restore(t.Context(), s.archive, t.TempDir(), archive.RestoreOptions{Until: gap.Reached.Time}); err != nil {
		t.Errorf("with the time that it gave: %v", err)
	}
}

func TestACopyCatchesUp(t *testing.T) {
	s := newServer(t, 0)
	s.Apply(func(tx store.Tx) {
		storetest.Credit(tx, "tel:+1", 7, s.now())
		a, _ := tx.Account("tel:+1")
		tx.Move(&a, bob)
	})
	s.log(1)
	dir := t.TempDir()
	_, err := archive.Restore(t.Context(), s.archive, dir, archive.RestoreOptions{})
	s.Must(err)
	s.credit(1)
	s.Apply(func(tx store.Tx) {
		storetest.Credit(tx, "tel:+1", 2, s.now())
		storetest.Record(tx, ann, ledger.Entry{Kind: types.KindCredit, Time: s.now(), Related: ledger.Link{Address: bob, Number: 1}})
		tx.PutReference(storetest.Key(1), store.Reference{Address: bob, Entry: 1, Until: s.now()})
		a, _ := tx.Account(bob)
		a.PIN = "changed by the move"
		tx.Move(&a, "tel:+2")
		tx.Put(store.RowID{Table: "notes", Key: "k"}, []byte("1"))
		tx.Post(1, 0, []byte("one"))
		tx.Post(1, 4, []byte("two"))
		tx.Acknowledge(1, 1)
	})
	s.log(1)
	show := func(h *storetest.Harness) (text string) {
		h.Apply(func(tx store.Tx) {
			reissued, _ := tx.Account("tel:+1")
			moved, _ := tx.Account("tel:+2")
			reference, _ := tx.Reference(storetest.Key(1))
			text = fmt.Sprint(reissued, moved, reference, tx.Mailbox(1), tx.Scan("notes", "", "", 9))
		})
		return fmt.Sprint(text, h.Entries(store.Span{}), h.Totals(store.Span{}), h.Messages(1, 0, 9))
	}
	copied := open(t, dir, bolt.Options{})
	for range 2 {
		r, err := archive.CatchUp(t.Context(), s.archive, copied.Store, time.Time{})
		s.Must(err)
		storetest.Equal(copied, "the time", r.Until, s.now())
		storetest.Equal(copied, "the copy", show(copied), show(s.Harness))
	}
	copied.Apply(func(tx store.Tx) { store.SetBackTable.Delete(tx, store.RecoveryKey) })
	if _, err := archive.CatchUp(t.Context(), s.archive, copied.Store, time.Time{}); !errors.Is(err, archive.ErrNotRestored) {
		t.Errorf("after a server has started: %v", err)
	}
}
