package reliability

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

var flips = flag.Int("flips", 90, "how many bits TestFlippedBits flips, one at a time")

const flipAccounts = 200

func flipAccount(i int) types.Address { return types.Address(fmt.Sprintf("tel:+1555%04d", i)) }

// worn returns the folder of a store with several pages of accounts, older copies of
// those in its free pages, undelivered mail and a tail to replay.
func worn(t *testing.T) string {
	// A small write-ahead file gives a flip a chance to hit a commit.
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Limits.CheckpointBytes = 64 << 10 })
	_, err := am.Run(t.Context(), s.Service, am.Caller{}, 0, nil, func(tx *am.Tx) (a ledger.Account, err error) {
		for i := 0; i < flipAccounts && err == nil; i++ {
			a, err = s.Operator.Open(tx, &operator.NewAccount{Address: flipAccount(i), Currency: "EUR", Balances: []ledger.Balance{{Amount: types.Unit}}})
		}
		return a, err
	})
	must(t, err)
	for _, stride := range []int{7, 9, 11, 100} {
		s.Restart()
		var debits []op.Call
		for i := 0; i < flipAccounts; i += stride {
			debits = append(debits, debit(string(flipAccount(i)), cent, ""))
		}
		must(t, refusalOf(session(t, s.Config()), debits...))
	}
	s.Crash()
	return s.Settings.Data
}

// A flipped bit may be harmless or be noticed. It may never change an answer.
func TestFlippedBits(t *testing.T) {
	t.Parallel()
	random, dir := seeded(t), worn(t)
	want, err := readBack(t.Context(), dir)
	must(t, err)
	noticed := 0
	for _, name := range storeFiles() {
		file, err := os.OpenFile(filepath.Join(dir, name), os.O_RDWR, 0)
		must(t, err)
		defer file.Close()
		content := readPages(t, file.Name())
		for range *flips / len(storeFiles()) {
			// The start of a page holds its structure, which has no checksum of ours. Byte 10
			// counts its elements, and byte 24 points to a branch's first child.
			offsets := []int{10, 24, random.IntN(16), random.IntN(128), random.IntN(pageSize)}
			at, bit := random.IntN(len(content)/pageSize)*pageSize+offsets[random.IntN(len(offsets))], random.IntN(8)
			_, err := file.WriteAt([]byte{content[at] ^ 1<<bit}, int64(at))
			must(t, err)
			got, err := readBack(t.Context(), dir)
			if err != nil {
				noticed++
			}
			for i := range got {
				if got[i] != want[i] {
					t.Errorf("bit %d of byte %d of page %d of %s:\n got %.300s\nwant %.300s", bit, at%pageSize, at/pageSize, name, got[i], want[i])
					break
				}
			}
			if err != nil && !errors.Is(err, store.ErrDamaged) {
				t.Errorf("bit %d of byte %d of page %d of %s: the error does not say that it is damaged: %v", bit, at%pageSize, at/pageSize, name, err)
			}
			_, err = file.WriteAt(content[at:at+1], int64(at))
			must(t, err)
		}
	}
	t.Logf("%d of %d flips were noticed, and the rest changed nothing", noticed, *flips)
	if noticed == 0 {
		t.Error("no flip has hit anything")
	}
}

// A reading is a command that looks at the store, and an observer of its catalog.
type reading struct {
	look    func(store.Tx) string
	seen    string
	catalog []string
}

func (r *reading) Locks(*store.LockSet)           {}
func (r *reading) Run(tx store.Tx)                { r.seen = r.look(tx) }
func (r *reading) Posted(store.MailboxID, uint64) {}
func (r *reading) Mirror(id store.RowID, value []byte) error {
	r.catalog = append(r.catalog, fmt.Sprintf("%v=%s", id, value))
	return nil
}

// readBack asks a store what a server would, and returns its answers up to its first error.
func readBack(ctx context.Context, dir string) (answers []string, err error) {
	s, err := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	note := func(answer string, failure error) {
		if err = errors.Join(err, failure); err == nil {
			answers = append(answers, answer)
		}
	}
	r := new(reading)
	ask := func(look func(store.Tx) string) {
		r.look = look
		_, failure := s.Apply(ctx, []store.Command{r})
		note(r.seen, failure)
	}
	failure := s.Start(ctx, r)
	note(strings.Join(r.catalog, " "), failure)
	for i := 0; i < flipAccounts && err == nil; i++ {
		ask(func(tx store.Tx) string { return fmt.Sprint(tx.Account(flipAccount(i))) })
	}
	ask(func(tx store.Tx) string { return fmt.Sprint(tx.Addresses("", 2*flipAccounts)) })
	ask(func(tx store.Tx) string { return fmt.Sprintf("%s", tx.Scan("vouchers", "", "", 10)) })
	for id := store.MailboxID(1); id <= 4 && err == nil; id++ {
		ask(func(tx store.Tx) string { return fmt.Sprint(tx.Mailbox(id)) })
		var mail []byte
		failure := s.Messages(ctx, id, 0, math.MaxUint64, func(_ uint64, body []byte) bool { mail = slices.Concat(mail, body); return true })
		note(string(mail), failure)
	}
	for i := 0; i < flipAccounts && err == nil; i++ {
		entries, failure := s.History(ctx, store.HistoryQuery{Address: flipAccount(i), Through: math.MaxUint64, Limit: 100})
		note(fmt.Sprint(entries), failure)
	}
	return answers, err
}
