package frontend

import (
	"context"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A Recharge credits an amount in the account's currency.
type Recharge struct {
	Reference   string
	BalanceType string
	Amount      types.Amount
	Days        int32
}

// Recharge credits the account of a user, once for each reference code.
func (f *FrontEnd) Recharge(ctx context.Context, u EndUser, r Recharge) error {
	// A wrong amount is refused before it can cost the user an attempt at the PIN.
	if err := ledger.CheckAmount(r.Amount); err != nil {
		return err
	}
	return f.topUp(ctx, u, r.Reference, &am.Update{
		User: am.User{Address: u.Address, BalanceType: r.BalanceType}, Money: am.Money{Amount: r.Amount}, Days: r.Days,
	})
}

// A Redemption spends a voucher. Voucher and PIN are as the user entered them.
type Redemption struct {
	Reference    string
	Voucher, PIN string
}

// Redeem credits a voucher to a user and spends it in one commit, once for each reference code.
func (f *FrontEnd) Redeem(ctx context.Context, u EndUser, r Redemption) error {
	return f.topUp(ctx, u, r.Reference, &am.Redeem{
		Address: u.Address, Serial: voucher.ParseSerial(r.Voucher), PIN: r.PIN,
		Policy: am.VoucherPolicy{Disabled: f.spec.NoVouchers, Attempts: f.spec.VoucherAttempts, Lockout: f.spec.Lockout},
	})
}

func (f *FrontEnd) topUp(ctx context.Context, u EndUser, code string, operation am.Operation) error {
	reference := am.Reference{Code: code}
	if !f.spec.RepeatsReferences {
		reference.Lifetime = f.spec.ReferenceLifetime
	}
	_, err := f.service.Do(ctx, am.Command{Caller: f.caller(u), Reference: reference, Operation: operation})
	return err
}
