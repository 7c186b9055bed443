package admin

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"log/slog"
	"net/http"
	"slices"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/types"
)

// A NewSecret replaces an application's secret. If it is empty the server makes one.
type NewSecret struct {
	Secret string `json:"secret,omitempty"`
}

// applicationRoutes return a secret only in the answer to the request that sets it.
func (s *Server) applicationRoutes() []route {
	return []route{
		{http.MethodGet, "/applications", query(s.listApplications)},
		{http.MethodPost, "/applications", action(s.addApplication)},
		{http.MethodPatch, "/applications/{id}", action(s.changeApplication)},
		{http.MethodPost, "/applications/{id}/secret", action(s.rotateSecret)},
		{http.MethodDelete, "/applications/{id}", query(s.removeApplication)},
		{http.MethodGet, "/sessions", query(s.listSessions)},
	}
}

func (s *Server) listApplications(r *http.Request) ([]framework.Application, error) {
	all, err := s.framework.Applications(r.Context())
	for i := range all {
		all[i].Secret = ""
	}
	return append([]framework.Application{}, all...), err
}

func (s *Server) addApplication(r *http.Request, in framework.Application) (*framework.Application, error) {
	a, err := s.framework.Add(r.Context(), in)
	if err != nil {
		return nil, err
	}
	addToLog(r, slog.String("application", a.ID))
	return a, s.config.SecretChanged(a)
}

// changeApplication changes the fields that the body names. null removes a list.
func (s *Server) changeApplication(r *http.Request, patch json.RawMessage) (*framework.Application, error) {
	a, err := s.framework.Update(r.Context(), r.PathValue("id"), func(a *framework.Application) error {
		id, secret := a.ID, a.Secret
		if err := decode(bytes.NewReader(patch), a); err != nil {
			return err
		}
		if a.ID != id || a.Secret != secret {
			return types.ErrInvalidArgument.Errorf("the ID cannot change, and the secret has a route of its own")
		}
		return nil
	})
	if err == nil {
		a.Secret = ""
	}
	return a, err
}

func (s *Server) rotateSecret(r *http.Request, in NewSecret) (*framework.Application, error) {
	secret := cmp.Or(in.Secret, rand.Text())
	a, err := s.framework.Update(r.Context(), r.PathValue("id"), func(a *framework.Application) error {
		a.Secret = secret
		return nil
	})
	if err != nil {
		return nil, err
	}
	return a, s.config.SecretChanged(a)
}

func (s *Server) removeApplication(r *http.Request) (None, error) {
	return None{}, s.framework.Remove(r.Context(), r.PathValue("id"))
}

func (s *Server) listSessions(r *http.Request) ([]operator.ManagerState, error) {
	all, err := s.operator.Managers(r.Context())
	slices.SortFunc(all, func(a, b operator.ManagerState) int { return cmp.Compare(a.ID, b.ID) })
	return append([]operator.ManagerState{}, all...), err
}
