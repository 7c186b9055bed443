package bench

import (
	"slices"
	"testing"
)

func TestSharesAreEvenAndAddUp(t *testing.T) {
	for total, want := range map[int][]int{2: {1, 1, 0}, 6: {2, 2, 2}, 1024: {342, 341, 341}} {
		if got := []int{share(total, 3, 0), share(total, 3, 1), share(total, 3, 2)}; !slices.Equal(got, want) {
			t.Errorf("%d is shared as %v", total, got)
		}
	}
}
