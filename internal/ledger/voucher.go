package ledger

import (
	"cmp"
	"strconv"
	"time"

	"github.com/osa-am/parlay/types"
)

// A Voucher is a promise of credit. It moves no money until it is redeemed.
// One that is spent or destroyed is kept, so that its ID is never used again.
type Voucher struct {
	// ID is its serial. SupplierSerial is the one on its card, if that cannot be an ID.
	ID             int32        `json:"id"`
	SupplierSerial string       `json:"supplier_serial,omitempty"`
	State          VoucherState `json:"state"`
	// Owner is the only account that may redeem it; a bearer voucher has none.
	Owner    types.Address `json:"owner,omitempty"`
	Currency string        `json:"currency"`
	Amount   types.Amount  `json:"amount"`
	// Type is the balance that it credits.
	Type    string    `json:"type"`
	Created time.Time `json:"created"`
	// Expires is the first moment at which it is worthless; zero is never.
	Expires time.Time `json:"expires,omitzero"`
	// PIN is a keyed hash, or empty if the voucher has none. HasCode says that it is the hash
	// of a code, which redeems the voucher without its serial.
	PIN     string `json:"pin,omitempty"`
	HasCode bool   `json:"has_code,omitempty"`
	// Application made the voucher, and Text is what it sent with the amount.
	Application string `json:"application,omitempty"`
	Text        string `json:"text,omitempty"`
	Batch       string `json:"batch,omitempty"`
	// Closed is when it was spent or destroyed, and SpentBy the account credited.
	Closed  time.Time     `json:"closed,omitzero"`
	SpentBy types.Address `json:"spent_by,omitempty"`
	// Identity is that of the account in Owner or SpentBy. Those keep their addresses once the
	// voucher is of no use, and this finds the account if it moves later.
	Identity AccountID `json:"identity,omitempty"`
	// Changed, ChangedBy and Reason describe the latest change of its state.
	Changed   time.Time `json:"changed,omitzero"`
	ChangedBy string    `json:"changed_by,omitempty"`
	Reason    string    `json:"reason,omitempty"`
}

// VoucherState says whether a voucher has been used up.
type VoucherState string

// The states of a voucher. One that is spent or destroyed never changes again.
const (
	VoucherActive    VoucherState = "active"
	VoucherBlocked   VoucherState = "blocked"
	VoucherSpent     VoucherState = "spent"
	VoucherDestroyed VoucherState = "destroyed"
)

// Usable reports whether v is worth anything at the time now.
func (v *Voucher) Usable(now time.Time) bool {
	return v.State == VoucherActive && !v.Expired(now)
}

// Expired reports whether v's expiry date has come.
func (v *Voucher) Expired(now time.Time) bool { return !v.Expires.IsZero() && !now.Before(v.Expires) }

// Unspent reports whether v is active or blocked.
func (v *Voucher) Unspent() bool { return v.State == VoucherActive || v.State == VoucherBlocked }

// Allows reports whether v is a bearer voucher or the account's own.
func (v *Voucher) Allows(address types.Address) bool { return v.Owner == "" || v.Owner == address }

// Serial returns the serial that is printed on v's card.
func (v *Voucher) Serial() string { return cmp.Or(v.SupplierSerial, strconv.Itoa(int(v.ID))) }

// SetState changes the state of an unspent voucher, and notes who did that and why.
func (v *Voucher) SetState(state VoucherState, by, reason string, now time.Time) {
	v.State = state
	v.Changed, v.ChangedBy, v.Reason = now, by, reason
	if !v.Unspent() {
		v.Closed = now
	}
}

// NewVoucher returns a voucher that only a can redeem. The caller gives it an ID.
func (a *Account) NewVoucher(balanceType string, amount types.Amount, currency string, now time.Time) (Voucher, error) {
	if err := a.Accepts(amount, currency); err != nil {
		return Voucher{}, err
	}
	if a.Disabled {
		return Voucher{}, a.errDisabled()
	}
	return Voucher{State: VoucherActive, Owner: a.Address, Identity: a.Identity, Currency: currency, Amount: amount, Type: balanceType, Created: now}, nil
}
