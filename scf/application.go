package scf

import (
	"cmp"
	"context"
	"errors"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/types"
)

// Register adds an application, or replaces the registration with its ID, so a program can
// call it at each start. An empty Secret keeps the stored one, or makes one if there is none.
//
// It returns the application's secret, in a Config with which [app.Dial] reaches this server
// in memory. Use that instead of [Server.Dial] to set a handler or to resume a session.
func (s *Server) Register(ctx context.Context, a framework.Application) (app.Config, error) {
	saved, err := s.gateway.Framework.Add(ctx, a)
	if errors.Is(err, types.ErrExists) {
		saved, err = s.gateway.Framework.Update(ctx, a.ID, func(stored *framework.Application) error {
			secret := cmp.Or(a.Secret, stored.Secret)
			*stored = a
			stored.Secret = secret
			return nil
		})
	}
	if err != nil {
		return app.Config{}, err
	}
	return s.gateway.ClientConfig(saved.ID, saved.Secret), s.gateway.SecretChanged(saved)
}

// Dial opens a session for a registered application. It needs no listener, and the
// application's agreement applies as it does over the network. The client runs until it is
// closed or the server is shut down.
func (s *Server) Dial(ctx context.Context, applicationID string) (*app.Client, error) {
	a, err := s.gateway.Framework.Application(ctx, applicationID)
	if err != nil {
		return nil, err
	}
	client, err := app.Dial(ctx, s.gateway.ClientConfig(a.ID, a.Secret))
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.clients.Go(func() {
		select {
		case <-client.Done():
		case <-s.stopping:
			_ = client.Close() // its calls and its Err report any failure
		}
	})
	return client, nil
}
