package am

import (
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
)

// applyUpdate records a credit or a debit, whose balance type may be spelt in any way.
func (s *Service) applyUpdate(tx store.Tx, a *ledger.Account, update *ledger.Update, now time.Time) (err error) {
	update.Type, err = s.config.Policy.BalanceType(a, update.Type)
	if err != nil {
		return err
	}
	e, err := s.config.Policy.Update(a, update, now)
	if err == nil {
		s.record(tx, a, &e)
	}
	return err
}
