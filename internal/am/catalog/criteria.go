package catalog

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// Criteria say which events a notification wants.
type Criteria struct {
	Events []types.TpChargingEventName `json:"events"`
	Users  []Watch                     `json:"users"`
}

// A Watch is one balance type, or [types.AllBalances], of a range of accounts.
type Watch struct {
	Range types.Range `json:"range"`
	Type  string      `json:"type"`
}

// Normalize checks and sorts the criteria and removes repeats, so that equal ones look alike.
func (c *Criteria) Normalize() error {
	if len(c.Events) == 0 || len(c.Users) == 0 {
		return types.ErrInvalidCriteria.Errorf("criteria need at least one event and one user")
	}
	for _, event := range c.Events {
		if !event.Valid() {
			return types.ErrInvalidEvent.Errorf("%d is not a charging event; they run from 0 to 4", event)
		}
	}
	c.Events = slices.Compact(slices.Sorted(slices.Values(c.Events)))
	c.Users = slices.Compact(slices.SortedFunc(slices.Values(c.Users), func(a, b Watch) int {
		return cmp.Or(strings.Compare(a.Range.String(), b.Range.String()), strings.Compare(a.Type, b.Type))
	}))
	return nil
}

// A criteriaKey is equal for equal normalized criteria.
type criteriaKey [sha256.Size]byte

func (c *Criteria) key() criteriaKey {
	return sha256.Sum256(fmt.Appendf(nil, "%d %q", c.Events, c.Users))
}

func (c *Criteria) overlaps(other *Criteria) bool {
	if len(agreement.Common(c.Events, other.Events)) == 0 {
		return false
	}
	for _, a := range c.Users {
		for _, b := range other.Users {
			if _, shared := a.Range.Intersect(b.Range); shared && (a.wants(b.Type) || b.wants(a.Type)) {
				return true
			}
		}
	}
	return false
}

func (w Watch) wants(balanceType string) bool {
	return w.Type == types.AllBalances || strings.EqualFold(w.Type, balanceType)
}

// WatchedType checks the balance type of a [Watch]. a is the account if the range is
// a single one, and empty otherwise.
func WatchedType(p *ledger.Policy, a *ledger.Account, name string) (string, error) {
	if name == types.AllBalances {
		return name, nil
	}
	return p.BalanceType(a, name)
}
