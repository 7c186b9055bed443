package frontend

import (
	"context"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/wire/op"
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

// ErrNoVouchers refuses a redemption under the policy NoVouchers.
const ErrNoVouchers types.Reason = "vouchers-not-accepted"

// A Redemption spends a voucher. Voucher, which is its serial or its code, and PIN are as the
// user entered them.
type Redemption struct {
	Reference    string
	Voucher, PIN string
}

// Redeem credits a voucher to a user and spends it in one commit, once for each reference code.
func (f *FrontEnd) Redeem(ctx context.Context, u EndUser, r Redemption) error {
	redeem := &am.Redeem{Address: u.Address, Serial: r.Voucher, PIN: r.PIN, Code: r.Voucher}
	if f.spec.NoVouchers {
		return f.topUp(ctx, u, r.Reference, refusedRedeem{redeem})
	}
	return f.topUp(ctx, u, r.Reference, redeem)
}

// A refusedRedeem is never applied, but is still recognised as the retry of one that was.
type refusedRedeem struct{ *am.Redeem }

func (refusedRedeem) Apply(*am.Tx) error { return ErrNoVouchers }

func (f *FrontEnd) topUp(ctx context.Context, u EndUser, code string, operation am.Operation) error {
	if code == "" && !f.spec.RepeatsReferences {
		return types.ErrInvalidReference.Errorf("it must have 1 to %d bytes", f.service.Config().Limits.Text)
	}
	result, err := f.service.Do(ctx, am.Command{
		Caller: f.caller(u), Method: op.MethodUpdateBalanceReq, Operation: operation,
		Reference: am.Reference{Code: code, Lifetime: f.spec.ReferenceLifetime, HistoryOnly: f.spec.RepeatsReferences},
	})
	// The answer has no parts, so a retry succeeds even if its entry is no longer kept.
	if result.Repeat {
		return nil
	}
	return err
}
