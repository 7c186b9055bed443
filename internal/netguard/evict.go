package netguard

import (
	"net/netip"
	"slices"
)

// Victim picks the entry to evict from a full list of clients that have not logged in: the
// oldest entry of the busiest address. Refusing newcomers would instead let one address lock
// everybody out. waiting is oldest first and not empty.
func Victim[T any](waiting []T, source func(T) netip.Addr) T {
	counts, most := map[netip.Addr]int{}, 0
	for _, w := range waiting {
		counts[source(w)]++
		most = max(most, counts[source(w)])
	}
	return waiting[slices.IndexFunc(waiting, func(w T) bool { return counts[source(w)] == most })]
}

// Without removes one from waiting, in place.
func Without[T comparable](waiting []T, one T) []T {
	return slices.DeleteFunc(waiting, func(w T) bool { return w == one })
}
