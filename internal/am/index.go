package am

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
	watchers    []watcher
}

// An index finds the subscriptions for an address with one look-up for each length
// of prefix that is in use, however many subscriptions there are.
type index struct {
	byPrefix map[string][]*watcher
	// lengths counts the prefixes of each length.
	lengths []int
}

type watcher struct {
	Watch
	subscription *subscription
	// position is its place among those of its prefix.
	position int
}

func (x *index) add(n *subscription) {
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
func (x *index) remove(n *subscription) {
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
