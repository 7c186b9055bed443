package app_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/app"
)

// It counts the history entry, the reference and the kept outcome, in the pages that bbolt has used.
func TestAReferencedDebitTakesUnder300BytesOfDisk(t *testing.T) {
	const rounds, debitsPerRound = 20, 1000
	s, c := start(t)
	_, err := c.Credit(t.Context(), rich, cents(1_000_000), "EUR")
	must(t, err)
	for round := range rounds {
		started := make([]*app.Pending, debitsPerRound)
		for i := range started {
			started[i], err = c.StartDebit(t.Context(), rich, cents(1), "EUR", app.Reference(fmt.Sprintf("%018d%018d", round, i)))
			must(t, err)
		}
		for _, pending := range started {
			_, err = pending.Wait(t.Context())
			must(t, err)
		}
	}
	must(t, c.Close())
	s.Stop()

	var size int64
	for _, name := range []string{"journal.db", "state.db"} {
		db, err := bbolt.Open(filepath.Join(s.Settings.Data, name), 0o600, &bbolt.Options{ReadOnly: true})
		must(t, err)
		must(t, db.View(func(tx *bbolt.Tx) error { size += tx.Size(); return nil }))
		must(t, db.Close())
	}
	each := size / (rounds * debitsPerRound)
	t.Log(each, "bytes each")
	if each >= 300 {
		t.Errorf("a debit takes %d bytes", each)
	}
}
