package store

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// Quarter is the time that one total covers. Every time zone is a whole number of these
// from UTC, in summer too, so they add up to the days of any zone.
const Quarter = 15 * time.Minute

// A TotalKey says which entries a total adds up.
type TotalKey struct {
	// Start is the start of a [Quarter], in UTC. At the zero time a store keeps, as an
	// opening, the sum of the entries that were trimmed before it began to keep totals.
	Start    time.Time
	Currency string
	Kind     types.Kind
}

// TotalKeyOf returns the key of the total that an entry counts towards.
func TotalKeyOf(currency string, e *ledger.Entry) TotalKey {
	return TotalKey{e.Time.Truncate(Quarter).UTC(), currency, e.Kind}
}

// A Total is a count of entries and the sum of their amounts, which can be larger
// than any [types.Amount].
type Total struct {
	Entries int64
	// The sum is small plus large. Adding to small allocates nothing.
	small types.Amount
	large decimal.Decimal
}

// Count adds one entry's amount.
func (t *Total) Count(amount types.Amount) {
	t.Entries++
	t.addAmount(amount)
}

func (t *Total) addAmount(amount types.Amount) {
	t.small += amount
	if t.small > types.MaxAmount || t.small < -types.MaxAmount {
		t.large = t.Sum()
		t.small = 0
	}
}

// Add adds a number of entries with their sum.
func (t *Total) Add(entries int64, sum decimal.Decimal) {
	t.Entries += entries
	if amount, err := types.AmountOf(sum); err == nil {
		t.addAmount(amount)
		return
	}
	t.large = t.large.Add(sum)
}

// Sum returns the sum of the amounts.
func (t *Total) Sum() decimal.Decimal {
	if t.large.IsZero() {
		return t.small.Decimal()
	}
	return t.large.Add(t.small.Decimal())
}

// Totals are totals by their keys.
type Totals map[TotalKey]*Total

// At returns the total with a key, which it adds if there is none.
func (t Totals) At(key TotalKey) *Total {
	total := t[key]
	if total == nil {
		total = new(Total)
		t[key] = total
	}
	return total
}
