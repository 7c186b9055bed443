package am

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// appliedTable has the keys of the interventions of the last keepApplied.
const (
	appliedTable store.Expiring[bool] = "interventions"
	keepApplied                       = 48 * time.Hour
)

// An Intervention is a change that a person makes to an account.
type Intervention struct {
	// Key is random, and the same if the intervention is sent again.
	Key     string
	Address types.Address
	// Update's Kind may also be KindDisable or KindEnable, which need only the Text.
	ledger.Update
}

// Intervene applies an intervention. If its key has been applied in the last two
// days, it changes nothing and fails with [types.ErrAlreadyAnswered].
func (o Operator) Intervene(ctx context.Context, in Intervention) error {
	s := o.s
	if err := about("reason", s.checkText(in.Text)); err != nil {
		return err
	}
	touches := func(f *store.LockSet) {
		s.touchAccount(f, in.Address)
		f.Rows = append(f.Rows, appliedTable.Row(in.Key))
	}
	return s.exec(ctx, touches, func(tx store.Tx) error {
		now := s.now()
		if _, applied := appliedTable.Get(tx, in.Key, now); applied {
			return types.ErrAlreadyAnswered.Errorf("this change has been applied already")
		}
		a, err := s.account(tx, in.Address, now)
		if err == nil {
			err = s.intervene(tx, &a, in.Update, now)
		}
		if err == nil {
			appliedTable.Put(tx, in.Key, true, now.Add(keepApplied))
		}
		return err
	})
}

func (s *Service) intervene(tx store.Tx, a *ledger.Account, u ledger.Update, now time.Time) error {
	switch u.Kind {
	case types.KindDisable, types.KindEnable:
		s.amend(tx, a, &Amendment{Disabled: new(u.Kind == types.KindDisable), Type: types.MainBalance, Reason: u.Text}, now)
		return nil
	case types.KindCredit, types.KindDebit:
	default:
		return types.ErrInvalidArgument.Errorf("choose a credit or a debit, not %.32q", u.Kind)
	}
	u.Application = appid.Operator
	return s.applyUpdate(tx, a, &u, now)
}
