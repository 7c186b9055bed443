package rest

import (
	"cmp"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/types"
)

// money is the two members of a body that say how much.
type money struct {
	Amount   amount `json:"amount"`
	Currency string `json:"currency"`
}

func (m *money) required() (am.Money, error) {
	switch {
	case !m.Amount.given:
		return am.Money{}, types.ErrInvalidAmount.Errorf(`the body needs an "amount", such as "12.50"`)
	case m.Currency == "":
		return am.Money{}, types.ErrInvalidCurrency.Errorf(`the body needs a "currency", such as "EUR"`)
	}
	currency, err := types.ParseCurrency(m.Currency)
	return am.Money{Amount: m.Amount.value, Currency: currency}, err
}

// optional is for an operation on an earlier change, which has fixed the currency. It returns
// nil for neither member.
func (m *money) optional() (*am.Money, error) {
	switch {
	case m.Currency != "":
		given, err := m.required()
		return &given, err
	case m.Amount.given:
		return &am.Money{Amount: m.Amount.value}, nil
	}
	return nil, nil
}

// duration reads the member "seconds". It returns 0 if that is left out.
func duration(seconds *int32) (time.Duration, error) {
	if seconds == nil {
		return 0, nil
	}
	if *seconds <= 0 {
		return 0, types.ErrInvalidArgument.Errorf("a hold cannot last %d seconds", *seconds)
	}
	return time.Duration(*seconds) * time.Second, nil
}

// address reads the account in the path.
func (c *call) address() (types.Address, error) {
	return c.numbering.ParseAddress(c.r.PathValue("address"))
}

// user reads an account and a balance type.
func (c *call) user(address, balanceType string) (am.User, error) {
	parsed, err := c.numbering.ParseAddress(address)
	return am.User{Address: parsed, BalanceType: balanceType}, err
}

// named reads the reference in the path.
func (c *call) named() am.Named { return am.Named{Reference: c.r.PathValue("reference")} }

// idempotencyKey reads that header, bare or quoted as in RFC 8941.
func (c *call) idempotencyKey() (string, error) {
	values := c.r.Header["Idempotency-Key"]
	key := cmp.Or(values...)
	if len(key) >= 2 && key[0] == '"' && key[len(key)-1] == '"' {
		key = key[1 : len(key)-1]
		if strings.Contains(key, `\`) {
			key = strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(key)
		}
	}
	if len(values) != 1 || key == "" {
		return "", types.ErrInvalidReference.Errorf("send one Idempotency-Key header with your own name for this change, such as the order number")
	}
	if !utf8.ValidString(key) {
		// Python and JavaScript send headers in Latin-1, and paths in UTF-8.
		return charmap.ISO8859_1.NewDecoder().String(key)
	}
	return key, nil
}
