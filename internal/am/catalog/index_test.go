package catalog

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

func TestIDsWrapWithoutMeeting(t *testing.T) {
	for call, want := range map[uint64]int32{1: 1, lastRequestID: lastRequestID, lastRequestID + 1: 1, math.MaxInt64: 78147853} {
		if got := RequestID(call); got != want {
			t.Errorf("call %d has the ID %d", call, got)
		}
	}
	m := Manager{notifications: map[int32]*Notification{FirstAssignment: {}, math.MaxInt32: {}}}
	m.LastNotification = math.MaxInt32 - 1
	if got := m.nextAssignment(); got != FirstAssignment+1 {
		t.Errorf("after the wrap comes %d", got)
	}
}

func crowdedIndex(n int) (*index, []*Notification) {
	var (
		x   index
		all []*Notification
	)
	for i := range n {
		r, _ := types.ParseRange(fmt.Sprintf("+4477%06d*", i), "")
		all = append(all, &Notification{NotificationRow: NotificationRow{Criteria: Criteria{Users: []Watch{{Range: r}}}}})
		x.add(all[i])
	}
	return &x, all
}

func TestTheIndexLooksOnlyWhereItMust(t *testing.T) {
	x, all := crowdedIndex(1000)
	const address = "tel:+447700004201"
	found := slices.Collect(x.watchers(address))
	if len(found) != 1 || found[0].notification != all[42] || len(x.byPrefix[found[0].Range.Prefix()]) != 1 {
		t.Errorf("found %v", found)
	}
	for _, n := range all {
		x.remove(n)
	}
	if len(x.byPrefix) != 0 || slices.Max(x.lengths) != 0 {
		t.Errorf("an empty index holds %d prefixes, of the lengths %v", len(x.byPrefix), x.lengths)
	}
}

func TestSubscriptionsThatShareAPrefixLeaveOneByOne(t *testing.T) {
	everything, _ := types.ParseRange("*", "")
	var (
		x    index
		left []*Notification
	)
	for range 50 {
		left = append(left, &Notification{NotificationRow: NotificationRow{Criteria: Criteria{Users: []Watch{{everything, "a"}, {everything, "b"}}}}})
		x.add(left[len(left)-1])
	}
	for random := rand.New(rand.NewPCG(1, 1)); len(left) > 0; {
		i := random.IntN(len(left))
		x.remove(left[i])
		left = slices.Delete(left, i, i+1)
		found := slices.Collect(x.watchers("tel:+447700900001"))
		if len(found) != 2*len(left) || slices.ContainsFunc(found, func(w *watcher) bool { return !slices.Contains(left, w.notification) }) {
			t.Fatalf("%d subscriptions have %d watchers, or those of others", len(left), len(found))
		}
	}
}

func BenchmarkMatch(b *testing.B) {
	for _, n := range []int{100, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			x, _ := crowdedIndex(n)
			for b.Loop() {
				for range x.watchers("tel:+447700004201") {
				}
			}
		})
	}
}

func TestAStoreThatLocksNothingIsSparedTheWatchers(t *testing.T) {
	x, all := crowdedIndex(100)
	all[42].manager = &Manager{ID: 7}
	c := Catalog{index: *x}
	for accountsOnly, want := range map[bool][]store.MailboxID{false: {7}, true: nil} {
		f := store.LockSet{AccountsOnly: accountsOnly}
		c.LockAccount(&f, "tel:+447700004201")
		if len(f.Accounts) != 1 || !slices.Equal(f.Mailboxes, want) {
			t.Errorf("got %+v", f)
		}
	}
}
