package ledger

import (
	"time"

	"github.com/osa-am/parlay/types"
)

// A Voucher is a promise of credit. It moves no money until it is redeemed.
// One that is spent or destroyed is kept, so that its ID is never used again.
type Voucher struct {
	ID    int32        `json:"id"`
	State VoucherState `json:"state"`
	// Owner is the only account that may redeem it; a bearer voucher has none.
	Owner    types.Address `json:"owner,omitempty"`
	Currency string        `json:"currency"`
	Amount   types.Amount  `json:"amount"`
	// Type is the balance that it credits.
	Type    string    `json:"type"`
	Created time.Time `json:"created"`
	// Expires is the first moment at which it is worthless; zero is never.
	Expires time.Time `json:"expires,omitzero"`
	// PIN is a keyed hash, or empty if the voucher has none.
	PIN string `json:"pin,omitempty"`
	// Application made the voucher, and Text is what it sent with the amount.
	Application string `json:"application,omitempty"`
	Text        string `json:"text,omitempty"`
	Batch       string `json:"batch,omitempty"`
	// Closed is when it was spent or destroyed, and SpentBy the account credited.
	Closed  time.Time     `json:"closed,omitzero"`
	SpentBy types.Address `json:"spent_by,omitempty"`
}

// VoucherState says whether a voucher has been used up.
type VoucherState string

// The states of a voucher. Only an active one ever changes.
const (
	VoucherActive    VoucherState = "active"
	VoucherSpent     VoucherState = "spent"
	VoucherDestroyed VoucherState = "destroyed"
)

// Usable reports whether v is worth anything at the time now.
func (v *Voucher) Usable(now time.Time) bool {
	return v.State == VoucherActive && (v.Expires.IsZero() || now.Before(v.Expires))
}

// NewVoucher returns a voucher that only a can redeem. The caller gives it an ID.
func (a *Account) NewVoucher(balanceType string, amount types.Amount, currency string, now time.Time) (Voucher, error) {
	if err := a.Accepts(amount, currency); err != nil {
		return Voucher{}, err
	}
	if a.Disabled {
		return Voucher{}, a.errDisabled()
	}
	return Voucher{State: VoucherActive, Owner: a.Address, Currency: currency, Amount: amount, Type: balanceType, Created: now}, nil
}
