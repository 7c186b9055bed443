package ledger

import (
	"strings"

	"github.com/osa-am/parlay/types"
)

// ParseTypedAmount reads an amount that a person has typed. Unlike [types.ParseAmount] it
// refuses an exponent: from a keyboard, 5e4 is a slip and not 50,000.
func ParseTypedAmount(text string) (types.Amount, error) {
	if strings.ContainsAny(text, "eE") {
		return 0, types.ErrInvalidAmount.Errorf("%.32q is not an amount; write it like 12.50", text)
	}
	return types.ParseAmount(text)
}
