package catalog

import (
	"cmp"
	"iter"
	"slices"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An index finds the notifications for an address with one look-up for each length
// of prefix that is in use, however many notifications there are.
type index struct {
	byPrefix map[string][]*watcher
	// lengths counts the prefixes of each length.
	lengths []int
}

type watcher struct {
	Watch
	notification *Notification
	// position is its place among those of its prefix.
	position int
}

func (x *index) add(n *Notification) {
	if x.byPrefix == nil {
		x.byPrefix = make(map[string][]*watcher)
	}
	n.watchers = make([]watcher, len(n.Users))
	for i, w := range n.Users {
		prefix := w.Range.Prefix()
		if missing := len(prefix) + 1 - len(x.lengths); missing > 0 {
			x.lengths = append(x.lengths, make([]int, missing)...)
		}
		if x.byPrefix[prefix] == nil {
			x.lengths[len(prefix)]++
		}
		n.watchers[i] = watcher{w, n, len(x.byPrefix[prefix])}
		x.byPrefix[prefix] = append(x.byPrefix[prefix], &n.watchers[i])
	}
}

// remove fills each gap with the last watcher, so that it does not matter how many
// share a prefix.
func (x *index) remove(n *Notification) {
	for i := range n.watchers {
		prefix := n.watchers[i].Range.Prefix()
		watchers, gap := x.byPrefix[prefix], n.watchers[i].position
		last := len(watchers) - 1
		watchers[gap], watchers[last].position = watchers[last], gap
		x.byPrefix[prefix] = slices.Delete(watchers, last, last+1)
		if last == 0 {
			delete(x.byPrefix, prefix)
			x.lengths[len(prefix)]--
		}
	}
}

// watchers yields the watches whose range holds an address.
func (x *index) watchers(address types.Address) iter.Seq[*watcher] {
	return func(yield func(*watcher) bool) {
		for length, count := range x.lengths[:min(len(x.lengths), len(address)+1)] {
			if count == 0 {
				continue
			}
			for _, w := range x.byPrefix[string(address[:length])] {
				if w.Range.Contains(address) && !yield(w) {
					return
				}
			}
		}
	}
}

// LockAccount adds an account to a lock set, with the mailboxes that a change to it could
// post to. Even reading an account can change it, by expiry.
func (c *Catalog) LockAccount(locks *store.LockSet, address types.Address) {
	locks.Accounts = append(locks.Accounts, address)
	if locks.AccountsOnly {
		return
	}
	for w := range c.index.watchers(address) {
		if m := w.notification.manager; m != nil {
			locks.Mailboxes = append(locks.Mailboxes, m.ID)
			continue
		}
		for m := range c.listening[w.notification.provisioned.ID] {
			locks.Mailboxes = append(locks.Mailboxes, m.ID)
		}
	}
}

// A Match is a notification that is to be told of an event.
type Match struct {
	Manager    *Manager
	Assignment int32
}

// Match lists, each once, the notifications that want an event on a balance and whose
// agreements still allow it. The result is valid until the next call.
func (c *Catalog) Match(a *ledger.Account, balanceType string, event types.TpChargingEventName) []Match {
	matches := c.matches[:0]
	add := func(m *Manager, assignment int32) {
		if !m.Live() {
			return
		}
		agreed := m.Agreement()
		if agreement.Within(agreed, a.Address) && agreement.Allows(agreed.Currencies, a.Currency) && agreement.Allows(agreed.Events, Standard(event)) &&
			(assignment == NetworkAssignment || agreement.Reaches(agreed.NotificationRanges, a.Address)) {
			matches = append(matches, Match{m, assignment})
		}
	}
	for w := range c.index.watchers(a.Address) {
		n := w.notification
		// Disabling concerns every balance.
		concerned := w.wants(balanceType) || event == types.P_AM_ACCOUNT_DISABLED
		if !concerned || !n.wantsEvent(event) {
			continue
		}
		if n.manager != nil {
			add(n.manager, n.ID)
			continue
		}
		for m := range c.listening[n.provisioned.ID] {
			if m.mayHearProvisioned(a.Address) {
				add(m, NetworkAssignment)
			}
		}
	}
	slices.SortFunc(matches, func(a, b Match) int {
		return cmp.Or(cmp.Compare(a.Manager.ID, b.Manager.ID), cmp.Compare(a.Assignment, b.Assignment))
	})
	c.matches = slices.Compact(matches)
	return c.matches
}
