package bolt_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
)

const (
	sector = 512
	// smallWAL gives a write-ahead file with eight pages in each half. Those of these
	// tests that write less than this take no checkpoint.
	smallWAL = 64 << 10
)

// A crashed is a folder whose store has stopped without tidying up.
type crashed struct {
	*testing.T
	dir string
}

// crashAfter posts messages of these sizes, one in each commit, and crashes. It also
// returns the write-ahead file as it was before the last of them.
func crashAfter(t *testing.T, sizes ...int) (_ crashed, before []byte) {
	c := crashed{t, t.TempDir()}
	return c, c.crash(c.open(), sizes...)
}

func (c crashed) open() *storetest.Harness {
	return storetest.New(c.T, opener(c.dir, bolt.Options{CheckpointBytes: smallWAL}))
}

func (c crashed) crash(h *storetest.Harness, sizes ...int) (before []byte) {
	for _, size := range sizes {
		before = c.read("journal.wal")
		h.Apply(func(tx store.Tx) { tx.Post(1, 0, body(tx.Mailbox(1).Posted+1, size)) })
	}
	crash := errors.New("crash")
	if _, err := h.Store.Apply(c.Context(), []store.Command{storetest.Command(func(tx store.Tx) { tx.Fail(crash) })}); !errors.Is(err, crash) {
		c.Fatalf("crashing: %v", err)
	}
	h.Close()
	return before
}

func body(seq uint64, size int) []byte { return bytes.Repeat([]byte{byte(seq)}, size) }

func (c crashed) read(name string) []byte {
	content, err := os.ReadFile(filepath.Join(c.dir, name))
	if err != nil {
		c.Fatal(err)
	}
	return content
}

func (c crashed) write(name string, content []byte) {
	edit(c.T, filepath.Join(c.dir, name), func([]byte) []byte { return content })
}

// recovered counts the messages that the store comes back with, and changes nothing.
func (c crashed) recovered() (n int, _ error) {
	s, err := bolt.Open(c.dir, bolt.Options{Inspect: true})
	if err != nil {
		return 0, err
	}
	defer s.Close()
	err = s.Messages(c.Context(), 1, 0, 1<<20, func(seq uint64, got []byte) bool {
		n++
		if seq != uint64(n) || !bytes.Equal(got, body(seq, len(got))) {
			c.Errorf("message %d came back as number %d, or with another body", n, seq)
		}
		return true
	})
	return n, err
}

func (c crashed) wantRecovered(what string, want int) {
	c.Helper()
	if n, err := c.recovered(); n != want || err != nil {
		c.Errorf("%s: got %d messages and %v, want %d", what, n, err, want)
	}
}

func (c crashed) wantDamage(words string) {
	c.Helper()
	if _, err := c.recovered(); !errors.Is(err, store.ErrDamaged) || !strings.Contains(err.Error(), words) {
		c.Errorf("got %v, want %q", err, words)
	}
}

func ones(n int) []int { return slices.Repeat([]int{1}, n) }

func TestCommitsSurviveACrashAnywhereInTheWriteAheadFile(t *testing.T) {
	t.Parallel()
	for _, sizes := range [][]int{
		ones(1), ones(8), ones(9), ones(16), ones(17),
		{3950, 3955, 3960, 3965, 3970}, // around a page
		{1, 31_000, 1},                 // a whole half
		{1, 40_000}, {1, 40_000, 1},    // more than that
	} {
		c, _ := crashAfter(t, sizes...)
		c.wantRecovered(fmt.Sprint(sizes), len(sizes))
	}
}

// A power cut may leave any of the sectors of the last commit as they were.
func TestATornCommitIsDroppedWhole(t *testing.T) {
	t.Parallel()
	for _, earlier := range []int{0, 3, 8, 19} {
		c, before := crashAfter(t, append(ones(earlier), 3*sector)...)
		after, start := c.read("journal.wal"), earlier%16*4096
		const sectors = 4
		for written := range 1 << sectors {
			torn := bytes.Clone(before)
			for i := range sectors {
				if at := start + i*sector; written&(1<<i) != 0 {
					copy(torn[at:at+sector], after[at:])
				}
			}
			c.write("journal.wal", torn)
			c.wantRecovered(fmt.Sprintf("sectors %04b after %d commits", written, earlier), earlier+(written+1)>>sectors)
		}
	}
}

// The next commit has the place and the position of a torn one.
func TestTwoTornCommitsDoNotMakeAWholeOne(t *testing.T) {
	t.Parallel()
	c, empty := crashAfter(t, sector)
	c.write("journal.wal", append(empty[:sector], c.read("journal.wal")[sector:]...))
	before := c.crash(c.open(), sector)
	c.write("journal.wal", append(c.read("journal.wal")[:sector], before[sector:]...))
	c.wantRecovered("after the second", 0)
}

func TestADamagedCommitIsNotTakenForATornOne(t *testing.T) {
	t.Parallel()
	c, _ := crashAfter(t, 1, 2*sector)
	whole := c.read("journal.wal")
	for _, at := range []int{0, 7, 11, 20, sector - 1, 4096 + 7, 4096 + 2*sector + 20} {
		c.write("journal.wal", whole)
		edit(t, filepath.Join(c.dir, "journal.wal"), func(b []byte) []byte { b[at] ^= 1; return b })
		c.wantDamage(fmt.Sprint("sector ", at/sector, " of journal.wal"))
	}
	c.write("journal.wal", whole)
	edit(t, filepath.Join(c.dir, "journal.wal"), func(b []byte) []byte { clear(b[4096:8192]); return b })
	c.wantDamage("sector 8 ")

	for _, page := range []int{2, 5, 8} {
		c.write("journal.wal", whole)
		edit(t, filepath.Join(c.dir, "journal.wal"), func(b []byte) []byte { b[page*4096] ^= 1; return b })
		c.wantRecovered(fmt.Sprint("with damage to the unused page ", page), 2)
	}
}

func TestTheWriteAheadFileMustBeTheJournals(t *testing.T) {
	t.Parallel()
	c, _ := crashAfter(t, 1, 1)
	other, _ := crashAfter(t, 1, 1)
	whole := c.read("journal.wal")
	c.write("journal.wal", other.read("journal.wal"))
	c.wantDamage("sector 0")
	c.write("journal.wal", whole[:len(whole)-1])
	c.wantDamage("cut short")
	if err := os.Remove(filepath.Join(c.dir, "journal.wal")); err != nil {
		t.Fatal(err)
	}
	c.wantDamage("journal.wal is missing")
}

func TestAForgottenCommitIsMissedIfAnotherFollows(t *testing.T) {
	t.Parallel()
	c := crashed{t, t.TempDir()}
	h := c.open()
	empty := c.read("journal.wal")
	c.crash(h, 1, 1)
	c.write("journal.wal", append(empty[:4096], c.read("journal.wal")[4096:]...))
	c.wantDamage("are lost")
}

func TestAClosedStoreNeedsNoWriteAheadFile(t *testing.T) {
	t.Parallel()
	c, _ := crashAfter(t, 1, 1)
	storetest.New(t, opener(c.dir, bolt.Options{})).Close()
	if _, err := os.Stat(filepath.Join(c.dir, "journal.wal")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the file is left: %v", err)
	}
	c.wantRecovered("after closing", 2)
}
