package am

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Operator works on the service with no agreement to hold it back. Its changes
// follow the same rules, appear in the history and raise notifications.
type Operator struct{ s *Service }

// Operator returns the operator's view of the service.
func (s *Service) Operator() Operator { return Operator{s} }

// Account returns an account.
func (o Operator) Account(ctx context.Context, address types.Address) (ledger.Account, error) {
	return store.Do(ctx, o.s.writer, o.s.touching(address), func(tx store.Tx) (ledger.Account, error) {
		return o.s.account(tx, address, o.s.now())
	})
}

// Accounts returns up to limit accounts whose addresses sort after the given one.
func (o Operator) Accounts(ctx context.Context, after types.Address, limit int) ([]ledger.Account, error) {
	addresses, err := store.Do(ctx, o.s.writer, nothing, func(tx store.Tx) ([]types.Address, error) {
		return tx.Addresses(after, limit), nil
	})
	if err != nil {
		return nil, err
	}
	return store.Do(ctx, o.s.writer, o.s.touching(addresses...), func(tx store.Tx) (accounts []ledger.Account, err error) {
		accounts = make([]ledger.Account, len(addresses))
		for i := 0; i < len(addresses) && err == nil; i++ {
			accounts[i], err = o.s.account(tx, addresses[i], o.s.now())
		}
		return accounts, err
	})
}

// History returns entries of an account that the operator has read.
func (o Operator) History(ctx context.Context, q store.HistoryQuery) ([]ledger.Entry, error) {
	return o.s.store.History(ctx, q)
}

// A ManagerState is what an operator sees of a session or an agreement.
type ManagerState struct {
	ID          uint64  `json:"id"`
	Application string  `json:"application"`
	Carrier     Carrier `json:"carrier"`
	Name        string  `json:"name,omitempty"`
	// Connected says that a session is attached to this node.
	Connected     bool      `json:"connected"`
	Created       time.Time `json:"created"`
	Notifications int       `json:"notifications"`
	Undelivered   uint64    `json:"undelivered"`
}

// Managers lists the live managers, in no order.
func (o Operator) Managers(ctx context.Context) ([]ManagerState, error) {
	s := o.s
	return store.Do(ctx, s.writer, nothing, func(tx store.Tx) (states []ManagerState, _ error) {
		waiting := make(map[store.MailboxID]uint64)
		for _, box := range tx.Backlog() {
			waiting[box.ID] = box.Waiting()
		}
		s.post.mu.Lock()
		defer s.post.mu.Unlock()
		for id, m := range s.catalog.managers {
			if m.live() {
				states = append(states, ManagerState{
					uint64(id), m.Application, m.Carrier, m.Name, s.post.attachments[id] != nil, m.Created, len(m.notifications), waiting[id],
				})
			}
		}
		return states, nil
	})
}
