package reliability

import (
	"bytes"
	"cmp"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
)

// spoil changes a file of a server that is not running.
func spoil(t *testing.T, path string, change func([]byte) []byte) {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	changed := change(bytes.Clone(content))
	if bytes.Equal(content, changed) {
		t.Fatalf("%s has not been damaged", path)
	}
	must(t, os.WriteFile(path, changed, 0o600))
}

func flipIn(text string) func([]byte) []byte {
	return func(b []byte) []byte {
		flipped := []byte(text)
		flipped[len(flipped)-1] ^= 1
		return bytes.ReplaceAll(b, []byte(text), flipped)
	}
}

// spent returns a stopped server. Alice has EUR 99.97: one debit is before the
// checkpoint, one is in the journal's tail, and one is only in the write-ahead file.
func spent(t *testing.T) *server {
	s := newServer(t, "")
	for _, text := range []string{"before the checkpoint", "in the tail", "written ahead"} {
		s.start()
		client := s.dial()
		_, err := client.Debit(patient(t), alice, cent.Decimal(), "EUR", app.Text(text))
		must(t, err)
		must(t, client.Close())
		if strings.HasPrefix(text, "before") {
			s.stop()
		} else {
			s.kill()
		}
	}
	return s
}

func TestDamagedFilesAreRepairedOrRefusedByName(t *testing.T) {
	t.Parallel()
	whole := spent(t)
	cut := func(size int) func([]byte) []byte { return func(b []byte) []byte { return b[:size] } }
	for name, c := range map[string]struct {
		file   string
		change func([]byte) []byte
		cause  string
		// left is Alice's balance after a salvage, or "" if none is needed.
		left string
	}{
		"flipped record":  {"journal.db", flipIn("in the tail"), "checksum", "99.97"},
		"flipped account": {"state.db", flipIn(alice), "checksum", ""},
		"flipped header":  {"journal.db", func(b []byte) []byte { b[pageSize+64] ^= 1; return b }, "header page", ""},
		"cut journal":     {"journal.db", cut(2 * pageSize), "cut short", "99.97"},
		"cut state":       {"state.db", cut(4 * pageSize), "cut short", ""},
		"empty journal":   {"journal.db", cut(0), "header page", "99.97"},
		"flipped commit":  {"journal.wal", flipIn("written ahead"), "journal.wal", "99.98"},
		"cut commits":     {"journal.wal", cut(0), "cut short", "99.98"},
		"missing commits": {"journal.wal", nil, "missing", "99.98"},
		"missing journal": {"journal.db", nil, "missing", "99.97"},
	} {
		t.Run(name, func(t *testing.T) {
			s := whole.copy(t)
			if c.change == nil {
				must(t, os.Remove(s.path(c.file)))
			} else {
				spoil(t, s.path(c.file), c.change)
			}
			spawn(t, command(t, "verify", "--data", s.dir)).refuses(t, "damaged", c.cause)
			if c.left != "" {
				s.launch()
				s.refuses(t, "damaged", c.cause, "parlay salvage")
				spawn(t, command(t, "salvage", "--apply", "--data", s.dir)).succeeds(t)
			}
			s.start()
			wantBalance(t, s.dial(), cmp.Or(c.left, "99.97"))
			s.verify()
		})
	}
	t.Run("missing state is rebuilt", func(t *testing.T) {
		s := whole.copy(t)
		must(t, os.Remove(s.path("state.db")))
		s.start()
		wantBalance(t, s.dial(), "99.97")
		s.verify()
	})
	t.Run("flipped history fails only its reading", func(t *testing.T) {
		s := whole.copy(t)
		spoil(t, s.path("journal.db"), flipIn("before the checkpoint"))
		s.start()
		client := s.dial()
		if entries, err := client.History(patient(t), alice, time.Time{}, time.Time{}); err == nil {
			t.Errorf("the damaged history was served: %v", entries)
		}
		eventually(t, "the cause in the log", func() bool { return s.log.Contains("checksum") })
		wantBalance(t, client, "99.97")
		must(t, client.Close())
		s.kill()
		spawn(t, command(t, "verify", "--data", s.dir)).refuses(t, alice, "checksum")
	})
}
