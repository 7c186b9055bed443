package bolt_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

// Accounts keep changing places. A checkpoint that has written any part of that, but not its
// position, leads to the same store.
func TestReplayOfMovesAfterAnUnfinishedCheckpoint(t *testing.T) {
	const steps = 200
	random, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	anyAddress := func() types.Address { return types.Address(fmt.Sprint("tel:+", 1+random.IntN(40))) }
	h := storetest.New(t, opener(dir, bolt.Options{}))
	h.Apply(func(tx store.Tx) {
		for i := range steps {
			address, to := anyAddress(), anyAddress()
			e := storetest.Credit(tx, address, types.Amount(1+i), storetest.At(30*i))
			tx.PutReference(storetest.Key(i), store.Reference{Address: address, Entry: e.Number, Until: storetest.At(0)})
			if _, taken := tx.Account(to); !taken {
				a, _ := tx.Account(address)
				tx.Move(&a, to)
			}
		}
	})
	contents := func() (lines []string) {
		h.Apply(func(tx store.Tx) {
			for i := range steps {
				r, _ := tx.Reference(storetest.Key(i))
				a, _ := tx.Account(r.Address)
				e, _ := tx.Entry(r.Address, r.Entry)
				storetest.Equal(h, "the amount of a reference's entry", e.Amount, types.Amount(1+i))
				lines = append(lines, fmt.Sprint(a))
			}
			lines = append(lines, fmt.Sprint(tx.Addresses("", steps)))
		})
		return append(append(lines, h.Entries(store.Span{})...), h.Totals(store.Span{})...)
	}
	want := contents()
	for range 5 {
		h.Close()
		state := filepath.Join(dir, "state.db")
		h.Must(bolt.SetMeta(state, "position", 1))
		change(t, state, func(tx *bbolt.Tx) error {
			for _, name := range []string{"accounts", "rows"} {
				var unwritten [][]byte
				cursor := tx.Bucket([]byte(name)).Cursor()
				for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
					if random.IntN(2) == 0 {
						unwritten = append(unwritten, bytes.Clone(key))
					}
				}
				for _, key := range unwritten {
					h.Must(cursor.Bucket().Delete(key))
				}
			}
			return nil
		})
		h.Open()
		storetest.Equal(h, "the store", contents(), want)
	}
}
