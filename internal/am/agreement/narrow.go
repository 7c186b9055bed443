package agreement

import (
	"slices"

	"github.com/osa-am/parlay/types"
)

// Narrow returns what both agreements allow.
func Narrow(a, b *types.Agreement) *types.Agreement {
	if b == nil {
		return a
	}
	both := &types.Agreement{
		Methods: Common(a.Methods, b.Methods), Ranges: CommonRanges(a.Ranges, b.Ranges), Rate: Tighter(a.Rate, b.Rate),
		Events: Common(a.Events, b.Events), Plans: Common(a.Plans, b.Plans), Currencies: Common(a.Currencies, b.Currencies),
		NotificationRanges: CommonRanges(a.NotificationRanges, b.NotificationRanges),
		HistoryFrom:        a.HistoryFrom, HistoryTo: a.HistoryTo, MaxAddresses: Tighter(a.MaxAddresses, b.MaxAddresses),
	}
	if b.HistoryFrom.After(a.HistoryFrom) {
		both.HistoryFrom = b.HistoryFrom
	}
	if !b.HistoryTo.IsZero() && (a.HistoryTo.IsZero() || b.HistoryTo.Before(a.HistoryTo)) {
		both.HistoryTo = b.HistoryTo
	}
	return both
}

// Tighter returns the lower of two limits, where 0 is no limit.
func Tighter(a, b int) int {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}

// Common returns the values that both lists allow.
func Common[T comparable](a, b []T) []T {
	if a == nil {
		return b
	}
	return slices.DeleteFunc(slices.Clone(a), func(v T) bool { return !Allows(b, v) })
}

// CommonRanges returns the ranges that both lists allow.
func CommonRanges(a, b []types.Range) []types.Range {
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
