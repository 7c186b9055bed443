package bolt_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/types"
)

var (
	allPages = flag.Bool("all-pages", false, "make TestAnyOnePageDestroyed try every page, and flip a bit in each too")
	flipSeed = flag.Uint64("seed", 1, "which bits it flips")
)

// A worn store has crashed, with several pages in each bucket, older copies of those in its
// free pages, undelivered mail, a move, and a tail to replay.
type worn struct {
	files map[string][]byte
	want  contents
}

// contents is what a store answers.
type contents struct {
	Accounts map[types.Address]ledger.Account
	History  map[types.Address][]ledger.Entry
	Rows     []store.Row
	Mail     map[uint64]string
}

func subscriber(i int) types.Address { return types.Address(fmt.Sprint("tel:+1555", 1000+i)) }

func wear(t *testing.T, retention time.Duration) worn {
	const accounts, notes = 120, store.Table[string]("notes")
	c, now := crashed{t, t.TempDir()}, storetest.At(0)
	h := storetest.New(t, opener(c.dir, bolt.Options{CheckpointBytes: smallWAL, Retention: retention, Now: func() time.Time { return now }}))
	for round := range 40 {
		now = now.Add(5 * time.Second)
		h.Apply(func(tx store.Tx) {
			for i := range accounts {
				// The first account gets a history long enough for skip links.
				if round == 0 || i == 0 || (i+round)%17 == 0 {
					e := storetest.Credit(tx, subscriber(i), types.Amount(1+round), now)
					notes.Put(tx, fmt.Sprint(i), strings.Repeat("n", 40)+fmt.Sprint(e.Number))
				}
			}
			tx.Acknowledge(1, uint64(round/2))
			tx.Post(1, 0, fmt.Append(nil, "message ", round))
			if round == 34 {
				a, _ := tx.Account(subscriber(1))
				tx.Move(&a, subscriber(accounts))
			}
		})
		if round == 10 || round == 20 || round == 28 {
			h.Checkpoint()
		}
	}
	// A trim may be running, and one more be due.
	for range 2 {
		h.Apply(func(store.Tx) {})
		_, err := h.Store.(*bolt.Store).Trimmed(t.Context())
		h.Must(err)
	}
	w := worn{want: read(h), files: make(map[string][]byte)}
	c.crash(h)
	for _, name := range []string{"journal.wal", "journal.db", "state.db"} {
		content := c.read(name)
		w.files[name] = content[:(len(bytes.TrimRight(content, "\x00"))+page-1)/page*page]
	}
	return w
}

func read(h *storetest.Harness) contents {
	got := contents{Accounts: make(map[types.Address]ledger.Account), History: make(map[types.Address][]ledger.Entry)}
	h.Apply(func(tx store.Tx) {
		for _, address := range tx.Addresses("", math.MaxInt) {
			got.Accounts[address], _ = tx.Account(address)
		}
		got.Rows = tx.Scan("notes", "", "", math.MaxInt)
	})
	for address := range got.Accounts {
		got.History[address] = h.History(store.HistoryQuery{Address: address, Through: math.MaxUint64, Limit: math.MaxInt})
	}
	got.Mail = h.Messages(1, 0, math.MaxUint64)
	return got
}

// with returns a folder with a copy of the store, in which some files have other content.
func (w *worn) with(t *testing.T, changed map[string][]byte) string {
	dir, files := t.TempDir(), maps.Clone(w.files)
	maps.Copy(files, changed)
	for name, content := range files {
		if content != nil {
			if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	return dir
}

// comeBack does what an operator would with a damaged folder, and checks what comes of it.
// It returns what had to be given up, or "" if the store started and has lost nothing.
func (w *worn) comeBack(t *testing.T, dir string) (loss string) {
	report, err := bolt.Salvage(t.Context(), dir, false)
	if err != nil {
		t.Fatal(err)
	}
	options := bolt.Options{CheckpointBytes: smallWAL}
	// Damage to old history alone need not be noticed at the start.
	s, refusal := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true})
	if refusal == nil && (s.Close() != nil || report.SetBack) {
		t.Fatalf("it opens, although %q", report.Damage)
	}
	if report.Lossless {
		if _, err := bolt.Salvage(t.Context(), dir, refusal == nil); err != nil {
			t.Fatal(err)
		}
		h := storetest.New(t, opener(dir, options))
		storetest.Equal(h, "what is left", read(h), w.want)
		return ""
	}
	applied, err := bolt.Salvage(t.Context(), dir, true)
	if err != nil || applied.Originals == "" {
		t.Fatalf("salvaging: %v, %+v", err, applied)
	}
	h := storetest.New(t, opener(dir, options))
	w.compare(h, &applied)
	// It can be used, backed up and checked.
	h.Apply(func(tx store.Tx) { storetest.Credit(tx, ann, 1, storetest.At(9999)) })
	h.Entries(store.Span{})
	h.Checkpoint()
	var backup bytes.Buffer
	h.Must(h.Store.(*bolt.Store).Backup(t.Context(), &backup))
	info, err := bolt.CheckBackup(&backup)
	h.Must(errors.Join(err, h.Store.(*bolt.Store).Check(t.Context(), func(int64) {})))
	_, err = verify.Run(t.Context(), h.Store, func(verify.Report) {})
	h.Must(err)
	h.Close()
	if again, err := bolt.Salvage(t.Context(), dir, false); err != nil || len(again.Damage)+len(info.Gaps) > 0 {
		t.Errorf("afterwards: %v, %+v, %v", err, again, info.Gaps)
	}
	if report.SetBack {
		return "changes"
	}
	return "history"
}

// compare checks that a salvaged store has invented nothing, and has lost no more than it said.
func (w *worn) compare(h *storetest.Harness, report *bolt.SalvageReport) {
	got := read(h)
	if !report.SetBack {
		storetest.Equal(h, "the accounts", got.Accounts, w.want.Accounts)
		storetest.Equal(h, "the rows", got.Rows, w.want.Rows)
		storetest.Equal(h, "the dropped messages", int(report.DroppedMessages), len(w.want.Mail)-len(got.Mail))
	}
	var ended bool
	h.Apply(func(tx store.Tx) { _, ended = store.SetBackTable.Get(tx, store.RecoveryKey) })
	if !ended && (report.SetBack || !maps.Equal(got.Mail, w.want.Mail)) {
		h.Error("sessions go on, although they may have missed something")
	}
	startLost := len(report.Gaps) > 0 && report.Gaps[0].After.IsZero() && report.SetBack
	byID := make(map[ledger.AccountID]types.Address)
	for address, a := range w.want.Accounts {
		byID[a.ID()] = address
	}
	for address, a := range got.Accounts {
		real := w.want.History[byID[a.ID()]]
		last := slices.IndexFunc(real, func(e ledger.Entry) bool { return e.Number == a.Entries })
		trimmed := last < 0 && (len(real) == 0 || a.Entries < real[0].Number)
		if !trimmed && (last < 0 || real[last].After != a.Balance(types.MainBalance)) {
			h.Errorf("%s has %+v, which it never had", address, a)
		}
		for _, e := range got.History[address] {
			if !slices.Contains(real, e) {
				h.Errorf("%s has the entry %+v, which it never had", address, e)
			}
			// Skip links find it too.
			storetest.Equal(h, "one entry", h.History(store.HistoryQuery{Address: address, Through: e.Number, Limit: 1}), []ledger.Entry{e})
		}
		var admitted uint64
		for _, loss := range report.Accounts {
			if loss.Address == address {
				admitted = loss.LostEntries
			}
		}
		if missing := last + 1 - len(got.History[address]); missing > int(admitted) && !startLost {
			h.Errorf("%s lacks %d entries, and the report admits to %d", address, missing, admitted)
		}
	}
}

func TestAnyOnePageDestroyed(t *testing.T) {
	t.Parallel()
	for _, retention := range []time.Duration{0, 130 * time.Second} {
		w, random := wear(t, retention), rand.New(rand.NewPCG(*flipSeed, 1))
		losses := make(map[string]int)
		for _, name := range slices.Sorted(maps.Keys(w.files)) {
			whole := w.files[name]
			for n := range len(whole) / page {
				flipped := bytes.Clone(whole)
				flipped[n*page+random.IntN(1<<(4+random.IntN(9)))] ^= 1 << random.IntN(8)
				variants := [][]byte{destroyed(whole, n), flipped}
				if !*allPages {
					variants = variants[:1]
				}
				for i := 0; i < len(variants) && (*allPages || name != "journal.wal" && n%6 == 1); i++ {
					t.Run(fmt.Sprint(retention, "/", name, "/", n, "/", i), func(t *testing.T) {
						loss := w.comeBack(t, w.with(t, map[string][]byte{name: variants[i]}))
						losses[name+" "+loss]++
						// Only a leaf can be the one copy of something.
						const flagsAt, leaf = 8, 2
						if loss != "" && (name == "journal.wal" || name == "state.db" && retention == 0 || i == 0 && whole[n*page+flagsAt] != leaf) {
							t.Errorf("it has lost %s", loss)
						}
					})
				}
			}
		}
		t.Logf("with retention %s: %v", retention, losses)
	}
}

func TestSalvageAfterWorse(t *testing.T) {
	t.Parallel()
	w := wear(t, 0)
	journal, state, log := w.files["journal.db"], w.files["state.db"], w.files["journal.wal"]
	holed := replace("message 5", "massage 5")(journal)
	for name, c := range map[string]struct {
		changed map[string][]byte
		loss    string
	}{
		"old history":             {map[string][]byte{"journal.db": holed}, "history"},
		"old history, and state":  {map[string][]byte{"journal.db": holed, "state.db": nil}, "changes"},
		"the openings, and state": {map[string][]byte{"journal.db": replace("tel:+15551007", "tel:+15551OO7")(journal), "state.db": nil}, "changes"},
		"a change and its log":    {map[string][]byte{"journal.db": replace("message 30", "massage 30")(journal), "journal.wal": nil}, "changes"},
		"no log":                  {map[string][]byte{"journal.wal": nil}, "changes"},
		"no journal":              {map[string][]byte{"journal.db": nil}, "changes"},
		"half a journal":          {map[string][]byte{"journal.db": journal[:len(journal)/2]}, "changes"},
		"both journal headers":    {map[string][]byte{"journal.db": destroyed(journal, 0, 1)}, "changes"},
		"a page of each file":     {map[string][]byte{"journal.db": destroyed(journal, 0), "state.db": destroyed(state, 0, 1), "journal.wal": destroyed(log, 0)}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			if loss := w.comeBack(t, w.with(t, c.changed)); loss != c.loss {
				t.Errorf("it has lost %q, want %q", loss, c.loss)
			}
		})
	}
	t.Run("twice", func(t *testing.T) {
		dir := w.with(t, map[string][]byte{"journal.db": holed})
		if _, err := bolt.Salvage(t.Context(), dir, true); err != nil {
			t.Fatal(err)
		}
		edit(t, filepath.Join(dir, "journal.db"), replace("message 4", "massage 4"))
		w.comeBack(t, dir)
	})
}

func TestALostReleaseDoesNotFreeMoneyTwice(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	h := storetest.New(t, opener(dir, bolt.Options{CheckpointBytes: smallWAL}))
	credit(h, 10)
	h.Apply(func(tx store.Tx) {
		storetest.Record(tx, ann, ledger.Entry{Time: storetest.At(0), Kind: types.KindHold, Amount: -4, Deadline: storetest.At(60)})
	})
	h.Apply(func(tx store.Tx) {
		storetest.Record(tx, ann, ledger.Entry{Time: storetest.At(0), Kind: types.KindRelease, Amount: 4, Related: ledger.Link{Number: 2}, Cause: ledger.Cause{Text: "freed"}})
	})
	credit(h, 1)
	h.Close()
	edit(t, filepath.Join(dir, "journal.db"), replace("freed", "fried"))
	h.Must(os.Remove(filepath.Join(dir, "state.db")))
	report, err := bolt.Salvage(t.Context(), dir, true)
	h.Must(err)
	storetest.Equal(h, "the report", report.Accounts, []bolt.AccountLoss{
		{Address: ann, LostEntries: 1, Outcome: "gets the balances that its latest records give, and loses its open holds"},
	})
	h.Open()
	storetest.Equal(h, "the balance", balance(h, ann), 11)
	h.Apply(func(tx store.Tx) {
		if a, _ := tx.Account(ann); len(a.Holds)+len(tx.Due(storetest.At(99), 1)) > 0 {
			t.Errorf("a hold can still lapse: %+v", a)
		}
	})
}

func TestARefundThatHasLostItsRowIsInDoubt(t *testing.T) {
	t.Parallel()
	for stateLost, want := range map[bool]uint64{false: 0, true: 2} {
		dir := t.TempDir()
		h := storetest.New(t, opener(dir, bolt.Options{CheckpointBytes: smallWAL}))
		credit(h, 10)
		h.Apply(func(tx store.Tx) {
			storetest.Record(tx, ann, ledger.Entry{Time: storetest.At(0), Kind: types.KindRefund, Amount: 4})
			// A row this long has a block to itself.
			store.Table[string]("refunds").Put(tx, "1", "rotten"+strings.Repeat(".", page/2))
		})
		credit(h, 1)
		h.Close()
		edit(t, filepath.Join(dir, "journal.db"), replace("rotten", "rOtten"))
		if stateLost {
			h.Must(os.Remove(filepath.Join(dir, "state.db")))
		}
		_, err := bolt.Salvage(t.Context(), dir, true)
		h.Must(err)
		h.Open()
		h.Apply(func(tx store.Tx) {
			doubt, _ := store.DoubtTable.Get(tx, string(ann))
			storetest.Equal(h, "the entry in doubt", doubt, want)
		})
	}
}

func TestAnInterruptedReplacementIsFinished(t *testing.T) {
	t.Parallel()
	w := wear(t, 0)
	for moves := range 5 {
		dir := w.with(t, map[string][]byte{"journal.db": destroyed(w.files["journal.db"], 0), "state.db": destroyed(w.files["state.db"], 0)})
		report, err := bolt.Salvage(t.Context(), dir, true)
		pending := filepath.Join(report.Originals, "new")
		err = errors.Join(err, os.Mkdir(pending, 0o700))
		// Undo the last of the moves.
		for _, m := range [][3]string{
			{"state.db", dir, pending}, {"state.db", report.Originals, dir},
			{"journal.db", dir, pending}, {"journal.db", report.Originals, dir}, {"journal.wal", report.Originals, dir},
		}[:moves+1] {
			err = errors.Join(err, os.Rename(filepath.Join(m[1], m[0]), filepath.Join(m[2], m[0])))
		}
		if _, refusal := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true}); err != nil || refusal == nil {
			t.Fatalf("undoing: %v; inspecting: %v", err, refusal)
		}
		h := storetest.New(t, opener(dir, bolt.Options{CheckpointBytes: smallWAL}))
		storetest.Equal(h, "what is left", read(h), w.want)
	}
}

func TestSalvageLeavesARunningStoreAlone(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	storetest.New(t, opener(dir, bolt.Options{CheckpointBytes: smallWAL}))
	if _, err := bolt.Salvage(t.Context(), dir, true); !errors.Is(err, bolt.ErrInUse) || !bolt.InUse(dir) {
		t.Errorf("got %v", err)
	}
}

func TestADestroyedPageOfHistory(t *testing.T) {
	t.Parallel()
	w := wear(t, 0)
	journal := w.files["journal.db"]
	dir := w.with(t, map[string][]byte{"journal.db": destroyed(journal, bytes.LastIndex(journal, []byte("message 5"))/page)})
	s, err := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true})
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Check(t.Context(), func(int64) {}); !errors.Is(err, store.ErrDamaged) || strings.Contains(err.Error(), "\n") {
		t.Errorf("want the damage in one line, got %v", err)
	}
	var backup bytes.Buffer
	backupErr := errors.Join(s.Backup(t.Context(), &backup), s.Close())
	info, checkErr := bolt.CheckBackup(&backup)
	report, err := bolt.Salvage(t.Context(), dir, false)
	if err := errors.Join(backupErr, checkErr, err); err != nil || !slices.Equal(info.Gaps, report.Gaps) {
		t.Errorf("a backup lacks %#v, but only %#v is lost: %v", info.Gaps, report.Gaps, err)
	}
}

func TestDamagedHistoryStopsNeitherBackupsNorTrimming(t *testing.T) {
	t.Parallel()
	w := wear(t, 0)
	journal := w.files["journal.db"]
	inside := bytes.LastIndex(journal, []byte("message 5")) / page
	for name, c := range map[string]struct {
		journal []byte
		trims   bool
	}{
		"a flipped bit":    {replace("message 5", "message 4")(journal), true},
		"a destroyed page": {destroyed(journal, inside), false},
	} {
		t.Run(name, func(t *testing.T) {
			dir := w.with(t, map[string][]byte{"journal.db": c.journal})
			h := storetest.New(t, opener(dir, bolt.Options{Retention: time.Hour, Now: func() time.Time { return storetest.At(99_999) }}))
			s := h.Store.(*bolt.Store)
			var backup bytes.Buffer
			h.Must(s.Backup(t.Context(), &backup))
			info, err := bolt.CheckBackup(&backup)
			if sixth := storetest.At(6 * 5); err != nil || len(info.Gaps) != 1 || info.Gaps[0].After.After(sixth) || info.Gaps[0].Before.Before(sixth) {
				t.Errorf("the backup has the gaps %v: %v", info.Gaps, err)
			}
			credit(h, 1)
			h.Checkpoint() // which waits for the trimming
			credit(h, 1)
			if err := s.Check(t.Context(), func(int64) {}); (err == nil) != c.trims {
				t.Errorf("after trimming: %v", err)
			}
		})
	}
}
