package am

import (
	"slices"

	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// narrow returns what both agreements allow.
func narrow(a, b *scf.Agreement) *scf.Agreement {
	if b == nil {
		return a
	}
	both := &scf.Agreement{
		Methods: common(a.Methods, b.Methods), Ranges: commonRanges(a.Ranges, b.Ranges), Rate: tighter(a.Rate, b.Rate),
		Events: common(a.Events, b.Events), Plans: common(a.Plans, b.Plans), Currencies: common(a.Currencies, b.Currencies),
		NotificationRanges: commonRanges(a.NotificationRanges, b.NotificationRanges),
		HistoryFrom:        a.HistoryFrom, HistoryTo: a.HistoryTo, MaxAddresses: tighter(a.MaxAddresses, b.MaxAddresses),
	}
	if b.HistoryFrom.After(a.HistoryFrom) {
		both.HistoryFrom = b.HistoryFrom
	}
	if !b.HistoryTo.IsZero() && (a.HistoryTo.IsZero() || b.HistoryTo.Before(a.HistoryTo)) {
		both.HistoryTo = b.HistoryTo
	}
	return both
}

func tighter(a, b int) int {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}

func common[T comparable](a, b []T) []T {
	if a == nil {
		return b
	}
	return slices.DeleteFunc(slices.Clone(a), func(v T) bool { return !allows(b, v) })
}

func commonRanges(a, b []types.Range) []types.Range {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	both := []types.Range{}
	for _, x := range a {
		for _, y := range b {
			if shared, ok := x.Intersect(y); ok {
				both = append(both, shared)
			}
		}
	}
	return both
}
