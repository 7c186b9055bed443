package operator

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// keyLifetime is how long the key of an adjustment is remembered.
const keyLifetime = 48 * time.Hour

// An Adjustment is a change that a person makes to an account.
type Adjustment struct {
	// Key is random, and the same if the adjustment is sent again.
	Key     string
	Address types.Address
	// Update's Kind may also be KindDisable or KindEnable, which need only the Text.
	ledger.Update
}

// Adjust applies an adjustment. If its key has been applied in the last two
// days, it changes nothing and fails with [types.ErrAlreadyAnswered].
func (o Operator) Adjust(ctx context.Context, in Adjustment) error {
	if err := o.checkText("reason", in.Text); err != nil {
		return err
	}
	command := am.Command{Caller: o.caller, Reference: am.Reference{Code: in.Key, Lifetime: keyLifetime, Unlisted: true}}
	switch in.Kind {
	case types.KindDisable, types.KindEnable:
		amendment := o.amendment(in.Address, Amendment{Disabled: new(in.Kind == types.KindDisable), Reason: in.Text})
		amendment.Content = []string{string(in.Kind), string(in.Address)}
		command.Operation = amendment
	case types.KindCredit, types.KindDebit:
		command.Operation = &am.Update{
			User: am.User{Address: in.Address, BalanceType: in.Type}, Money: am.Money{Amount: in.Amount, Currency: in.Currency},
			Debit: in.Kind == types.KindDebit, Days: in.Days, KeepExpiry: in.KeepExpiry, Text: in.Text,
		}
	default:
		return types.ErrInvalidArgument.Errorf("choose a credit or a debit, not %.32q", in.Kind)
	}
	result, err := o.service.Do(ctx, command)
	if result.Repeat || errors.Is(err, types.ErrReferenceReused) {
		return types.ErrAlreadyAnswered.Errorf("this change has been applied already")
	}
	return err
}
