package scf

import (
	"iter"
	"slices"

	"github.com/osa-am/parlay/types"
)

// A subscription is a notification in the catalog: one that a manager created, or
// one that is provisioned for an application.
type subscription struct {
	notificationRow
	id          int32
	manager     *manager
	provisioned *application
}

// An index finds the subscriptions for an address with one look-up for each length
// of prefix that is in use, however many subscriptions there are.
type index struct {
	byPrefix map[string][]watcher
	// lengths counts the prefixes of each length.
	lengths []int
}

type watcher struct {
	Watch
	subscription *subscription
}

func (x *index) add(n *subscription) {
	if x.byPrefix == nil {
		x.byPrefix = make(map[string][]watcher)
	}
	for _, w := range n.Users {
		prefix := w.Range.Prefix()
		if missing := len(prefix) + 1 - len(x.lengths); missing > 0 {
			x.lengths = append(x.lengths, make([]int, missing)...)
		}
		if x.byPrefix[prefix] == nil {
			x.lengths[len(prefix)]++
		}
		x.byPrefix[prefix] = append(x.byPrefix[prefix], watcher{w, n})
	}
}

func (x *index) remove(n *subscription) {
	for _, w := range n.Users {
		prefix := w.Range.Prefix()
		watchers, found := x.byPrefix[prefix]
		if watchers = slices.DeleteFunc(watchers, func(w watcher) bool { return w.subscription == n }); len(watchers) > 0 {
			x.byPrefix[prefix] = watchers
		} else if found {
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
			watchers := x.byPrefix[string(address[:length])]
			for i := range watchers {
				if watchers[i].Range.Contains(address) && !yield(&watchers[i]) {
					return
				}
			}
		}
	}
}
