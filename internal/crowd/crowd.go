// Package crowd decides who must leave a full waiting room. Turning newcomers
// away would let one flooding address lock everybody out, so the flood pays
// instead.
package crowd

import (
	"net/netip"
	"slices"
)

// Victim returns the oldest of those from the source that has the most. waiting
// is oldest first and not empty.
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
