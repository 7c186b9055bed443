package importer

import (
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/transport/admin"
)

// A Summary counts the outcomes of a file.
type Summary struct {
	New      int `json:"new"`
	Existing int `json:"existing"`
	// Differing are those of Existing that are not as the file has them.
	Differing      int   `json:"differing"`
	DifferingLines []int `json:"differing_lines"` // some of them
	// Spent counts vouchers that were left out because the file marks them as used.
	Spent int `json:"spent"`
	// Expired counts the new balances and vouchers whose date has passed.
	Expired int `json:"expired"`
	// Totals is the new money by currency, for comparison with the old system's.
	Totals map[string]Total `json:"totals"`
}

// A Total is written as an amount is, but may be larger than any.
type Total struct{ sum decimal.Decimal }

func (t Total) String() string {
	_, fraction, _ := strings.Cut(t.sum.String(), ".")
	return t.sum.StringFixed(int32(max(2, len(fraction))))
}

// MarshalText implements [encoding.TextMarshaler].
func (t Total) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

func (f *File[T]) tally(b *batch[T], outcomes []operator.Imported, s *Summary, refusals *Problems) {
	now := time.Now()
	for i, outcome := range outcomes {
		switch code, balances := f.sums(&b.items[i]); {
		case outcome.Refusal != "":
			refusals.add(Problem{Line: b.lines[i], Cause: outcome.Refusal})
		case balances == nil:
			s.Spent++
		case outcome.Exists:
			s.Existing++
			if outcome.Differs {
				s.Differing++
				if s.Differing <= 5 {
					s.DifferingLines = append(s.DifferingLines, b.lines[i])
				}
			}
		default:
			s.New++
			s.addMoney(code, balances, now)
		}
	}
}

func (s *Summary) addMoney(code string, balances []admin.Balance, now time.Time) {
	for _, b := range balances {
		s.Totals[code] = Total{s.Totals[code].sum.Add(b.Amount.Decimal())}
		if !b.Expires.IsZero() && !b.Expires.After(now) {
			s.Expired++
		}
	}
}
