package am

import (
	"context"

	"github.com/osa-am/parlay/internal/store"
)

// AddManager makes a manager, within a command that touches everything, and returns the
// token that stands for it. Whoever has the token can use the manager.
func (s *Service) AddManager(tx store.Tx, spec ManagerSpec) (token string, err error) {
	_, token, err = s.createManager(tx, spec)
	return token, err
}

func (s *Service) namedManager(application, name string) *manager {
	if app, err := s.catalog.agreed(application); err == nil {
		return app.named[name]
	}
	return nil
}

// RemoveManager removes a named manager, if it is there, with its notifications and
// messages, within a command that touches everything. It returns the number of
// messages that went undelivered.
func (s *Service) RemoveManager(tx store.Tx, application, name string) (undelivered uint64) {
	if m := s.namedManager(application, name); m != nil {
		undelivered = tx.Mailbox(m.id).Waiting()
		s.removeManager(tx, m)
	}
	return undelivered
}

// Delivered returns how many messages a named manager has delivered, within a
// command, and whether the manager is live.
func (s *Service) Delivered(tx store.Tx, application, name string) (messages uint64, live bool) {
	m := s.namedManager(application, name)
	if m == nil {
		return 0, false
	}
	return tx.Mailbox(m.id).Acknowledged, true
}

// Describe returns the spec of the live manager that a token stands for.
func (s *Service) Describe(ctx context.Context, token string) (ManagerSpec, error) {
	return store.Do(ctx, s.writer, nothing, func(store.Tx) (ManagerSpec, error) {
		m, err := s.catalog.find(handleOf(token))
		if err != nil {
			return ManagerSpec{}, err
		}
		return m.ManagerSpec, nil
	})
}
