package bolt_test

import (
	"bytes"
	"context"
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
	sector, page = 512, 4096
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
	s, err := bolt.Open(context.Background(), c.dir, bolt.Options{Inspect: true})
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
		ones(1), ones(4), ones(5), ones(8), ones(9),
		{3950, 3955, 3960, 3965, 3970}, // around a page
		{1, 27_000, 1},                 // a whole half
		{1, 40_000}, {1, 40_000, 1},    // more than that
	} {
		c, _ := crashAfter(t, sizes...)
		c.wantRecovered(fmt.Sprint(sizes), len(sizes))
	}
}

// destroyed returns content with some pages zeroed.
func destroyed(content []byte, pages ...int) []byte {
	content = bytes.Clone(content)
	for _, n := range pages {
		clear(content[n*page:][:page])
	}
	return content
}

// A power cut may leave each page of the last commit as it was, written, or half of each,
// and may destroy any one of them. No earlier commit suffers, and none is in doubt.
func TestAPowerCutInACommitNeverRefusesTheStore(t *testing.T) {
	t.Parallel()
	for _, earlier := range []int{0, 1, 4, 9} {
		c, before := crashAfter(t, append(ones(earlier), page+1000)...)
		const pages = 3 // with the parity
		after, first := c.read("journal.wal"), earlier%8*2
		for outcome := range 3 * 3 * 3 {
			torn, written := bytes.Clone(before), 0
			for i, rest := 0, outcome; i < pages; i, rest = i+1, rest/3 {
				// What is half written lacks the first sector, which always has data.
				from := [...]int{page, sector, 0}[rest%3]
				copy(torn[(first+i)*page+from:(first+i+1)*page], after[(first+i)*page+from:])
				written += rest % 3 / 2
			}
			for hit := range pages {
				c.write("journal.wal", destroyed(torn, first+hit))
				n, err := c.recovered()
				if err != nil || n < earlier || written == pages && n == earlier || written == 0 && n > earlier {
					t.Errorf("outcome %d with page %d destroyed, after %d commits: got %d and %v", outcome, hit, earlier, n, err)
				}
			}
		}
	}
}

// The next commit has the place and the position of a torn one.
func TestTwoTornCommitsDoNotMakeAWholeOne(t *testing.T) {
	t.Parallel()
	c, empty := crashAfter(t, sector)
	c.write("journal.wal", slices.Concat(empty[:sector], c.read("journal.wal")[sector:page], empty[page:]))
	before := c.crash(c.open(), sector)
	c.write("journal.wal", append(c.read("journal.wal")[:sector], before[sector:]...))
	c.wantRecovered("after the second", 0)
}

func TestOneDestroyedPageOfTheWriteAheadFileLosesNothing(t *testing.T) {
	t.Parallel()
	for _, sizes := range [][]int{nil, {1}, {1, 2 * page, 1, 1}, ones(11)} {
		c, _ := crashAfter(t, sizes...)
		whole := c.read("journal.wal")
		for n := range len(whole) / page {
			c.write("journal.wal", destroyed(whole, n))
			c.wantRecovered(fmt.Sprint("page ", n, " of ", sizes), len(sizes))
		}
	}
}

func TestALostCommitIsNotTakenForATornOne(t *testing.T) {
	t.Parallel()
	c, _ := crashAfter(t, 1, page+1000)
	whole := c.read("journal.wal")
	for _, pages := range [][]int{{2, 3}, {2, 4}, {3, 4}, {2, 3, 4}} {
		c.write("journal.wal", destroyed(whole, pages...))
		c.wantDamage("from page 2 of journal.wal")
	}
	c.write("journal.wal", destroyed(whole, 0, 1))
	c.wantDamage("the commit there is lost")
}

func TestTheWriteAheadFileMustBeTheJournals(t *testing.T) {
	t.Parallel()
	c, _ := crashAfter(t, 1, 1)
	other, _ := crashAfter(t, 1, 1)
	whole := c.read("journal.wal")
	c.write("journal.wal", other.read("journal.wal"))
	c.wantDamage("from page 0")
	c.write("journal.wal", whole[:2*page])
	c.wantDamage("cut short")
	if err := os.Remove(filepath.Join(c.dir, "journal.wal")); err != nil {
		t.Fatal(err)
	}
	c.wantDamage("is missing")
}

func TestAForgottenCommitIsMissedIfAnotherFollows(t *testing.T) {
	t.Parallel()
	c := crashed{t, t.TempDir()}
	h := c.open()
	empty := c.read("journal.wal")
	c.crash(h, 1, 1)
	c.write("journal.wal", append(empty[:2*page], c.read("journal.wal")[2*page:]...))
	c.wantDamage("is lost")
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
