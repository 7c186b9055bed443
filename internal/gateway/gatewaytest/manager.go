package gatewaytest

import (
	"context"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
)

// AddManager makes a manager without going through the Framework, and returns its token.
func (s *Server) AddManager(spec catalog.ManagerSpec) string {
	s.t.Helper()
	token, err := store.Do(context.Background(), s.Service.Writer(), nil, func(tx store.Tx) (string, error) {
		_, token, err := s.Service.Catalog().AddManager(tx, spec)
		return token, err
	})
	if err != nil {
		s.t.Fatalf("adding a manager: %v", err)
	}
	return token
}
