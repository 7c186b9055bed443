package am_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// An event that waits for a subscriber is stored with this text.
func TestTheStoredBalancesOfALowEvent(t *testing.T) {
	got, err := am.ParseBalances("user=tel:%2B44&type=main&amount=-1.00&transaction=2&held_amount=0.50&held_amount=7.00&held_type=main&held_type=SMS")
	want := []ledger.Balance{{Type: "main", Amount: types.Unit / 2}, {Type: "SMS", Amount: 7 * types.Unit}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}
