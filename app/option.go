package app

import (
	"math"
	"math/bits"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/types"
)

// An Option adds something to a helper's request. A helper ignores [BalanceType], [Text]
// and [ExpireAfter] if its request has no place for them. It refuses any other option
// that it cannot honour, with [types.ErrInvalidArgument].
type Option interface{ apply(*options) }

type option func(*options)

func (f option) apply(o *options) { f(o) }

type options struct {
	balanceType, text string
	days              int32

	// given says which of the fields below have been set.
	given         optionSet
	reference     string
	receipt       *Receipt
	amount        Money
	toBalanceType string
	holdFor       time.Duration
}

// An optionSet has a bit for each option that a helper must honour or refuse.
type optionSet uint8

const (
	withReference optionSet = 1 << iota
	withKeepExpiry
	withReceipt
	withAmount
	withToBalanceType
	withHoldFor

	withNothing optionSet = 0
)

// firstName returns the name of one option in s.
func (s optionSet) firstName() string {
	return [...]string{"Reference", "KeepExpiry", "ReceiptTo", "Amount", "ToBalanceType", "HoldFor"}[bits.TrailingZeros8(uint8(s))]
}

// strict returns an option that must be honoured or refused.
func strict(bit optionSet, set func(*options)) Option {
	return option(func(o *options) {
		o.given |= bit
		set(o)
	})
}

// BalanceType picks a balance other than the main one, such as "Voice". Without it
// [Client.History] and [Client.Vouchers] cover all types.
func BalanceType(name string) Option { return option(func(o *options) { o.balanceType = name }) }

// ExpireAfter has a credit or a debit make the balance expire in this many days, as far as
// the operator's policy allows.
func ExpireAfter(days int32) Option { return option(func(o *options) { o.days = days }) }

// Text says what a change or a voucher is for. It is kept with that.
func Text(text string) Option { return option(func(o *options) { o.text = text }) }

// Reference gives a debit, a credit, a refund or a transfer your own name for it, such as an
// order number. The server applies it once, from however many sessions and processes of the
// application it comes, and gives each repeat the first outcome. It remembers a reference
// for 30 days, unless its operator has set another time.
//
// Another change under the same reference fails with [types.ErrReferenceReused]. A change
// that was refused leaves its reference free. If the history has been trimmed of the first
// outcome, a repeat fails with both [ErrOutcomeUnknown] and [types.ErrAlreadyAnswered]: the
// change was applied, so do not send it again.
func Reference(reference string) Option {
	return strict(withReference, func(o *options) { o.reference = reference })
}

// KeepExpiry has a credit leave the balance's expiry date alone. Without it, the operator's
// policy may move the date.
func KeepExpiry() Option { return strict(withKeepExpiry, func(*options) {}) }

// ReceiptTo has a debit or a credit that succeeds fill in a receipt, which has its
// transaction ID and says whether it was a repeat. After [Client.StartDebit] or
// [Client.StartCredit], it is [Pending.Wait] that fills it in.
func ReceiptTo(receipt *Receipt) Option {
	return strict(withReceipt, func(o *options) { o.receipt = receipt })
}

// Amount is how much [Client.Refund] gives back or [Client.CaptureHold] charges, if that is
// not all of it; or the new total for [Client.ExtendHold].
func Amount(amount decimal.Decimal, currency string) Option {
	return strict(withAmount, func(o *options) { o.amount = Money{amount, currency} })
}

// ToBalanceType picks the balance that receives a [Client.Transfer]. Without it, that has
// the same type as the sender's.
func ToBalanceType(name string) Option {
	return strict(withToBalanceType, func(o *options) { o.toBalanceType = name })
}

// HoldFor sets a hold's deadline to d from now, rounded up to a second. It can be 30 days at most.
func HoldFor(d time.Duration) Option {
	return strict(withHoldFor, func(o *options) { o.holdFor = d })
}

// optionsOf applies the options of a helper, which can honour those in accepted.
func optionsOf(helper string, accepted optionSet, given []Option) (options, error) {
	if len(given) == 0 {
		return options{}, nil // without the allocation below
	}
	var o options
	for _, each := range given {
		each.apply(&o)
	}
	// On the wire an empty reference, an empty currency and 0 seconds each mean "not given".
	switch {
	case o.given&^accepted != 0:
		return o, types.ErrInvalidArgument.Errorf("%s cannot honour the option %s", helper, (o.given &^ accepted).firstName())
	case o.has(withReference) && o.reference == "":
		return o, types.ErrInvalidArgument.Errorf("the reference is empty; leave the option out for a change that has none")
	case o.has(withAmount) && o.amount.Currency == "":
		return o, types.ErrInvalidCurrency.Errorf("the option Amount needs a currency, such as EUR")
	case o.has(withHoldFor) && o.holdFor <= 0:
		return o, types.ErrInvalidArgument.Errorf("a hold cannot last for %s", o.holdFor)
	}
	return o, nil
}

func (o *options) has(bit optionSet) bool { return o.given&bit != 0 }

func (o *options) user(address string) types.TpAddress {
	user := types.NewTpAddress(address)
	user.SubAddressString = o.balanceType
	return user
}

// info returns an amount, with the text, as the wire carries it.
func (o *options) info(amount decimal.Decimal, currency string) (types.TpBalanceInfo, error) {
	exact, err := types.AmountOf(amount)
	info := exact.Info(currency)
	info.AdditionalInfo = o.text
	return info, err
}

// optionalInfo is info for the option Amount, which may not have been given.
func (o *options) optionalInfo() (types.TpBalanceInfo, error) {
	return o.info(o.amount.Amount, o.amount.Currency)
}

func (o *options) holdSeconds() int32 {
	return int32(min(math.Ceil(o.holdFor.Seconds()), math.MaxInt32))
}
