package app

import (
	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/types"
)

// An Option adds something to a helper's request. A helper passes over one that its
// request has no place for.
type Option interface{ apply(*options) }

type option func(*options)

func (f option) apply(o *options) { f(o) }

type options struct {
	balanceType, text string
	days              int32
}

// BalanceType picks a balance other than the main one, such as "Voice". Without it
// [Client.History] and [Client.Vouchers] cover all types.
func BalanceType(name string) Option { return option(func(o *options) { o.balanceType = name }) }

// ExpireAfter has a credit or a debit make the balance expire in this many days, as far as
// the operator's policy allows.
func ExpireAfter(days int32) Option { return option(func(o *options) { o.days = days }) }

// Text says what a credit, a debit or a voucher is for. It is kept with that.
func Text(text string) Option { return option(func(o *options) { o.text = text }) }

func optionsOf(given []Option) options {
	if len(given) == 0 {
		return options{} // without the allocation below
	}
	var o options
	for _, each := range given {
		each.apply(&o)
	}
	return o
}

func (o options) user(address string) types.TpAddress {
	user := types.NewTpAddress(address)
	user.SubAddressString = o.balanceType
	return user
}

func (o options) amount(amount decimal.Decimal, currency string) (types.TpBalanceInfo, error) {
	exact, err := types.AmountOf(amount)
	info := exact.Info(currency)
	info.AdditionalInfo = o.text
	return info, err
}
