package admin

import (
	"net/http"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/types"
)

// A NewNotification provisions a notification for an application.
type NewNotification struct {
	Application string                      `json:"application"`
	Events      []types.TpChargingEventName `json:"events"`
	// Users are addresses and ranges.
	Users []string `json:"users"`
	// Type is a balance type, or "*" for all. Empty is the main one.
	Type string `json:"type,omitempty"`
}

func (s *Server) notificationRoutes() []route {
	return []route{
		{http.MethodGet, "/notifications", query(s.listNotifications)},
		{http.MethodPost, "/notifications", action(s.addNotification)},
		{http.MethodDelete, "/notifications/{id}", query(s.removeNotification)},
	}
}

func (s *Server) listNotifications(r *http.Request) ([]catalog.Provision, error) {
	return s.operator.Provisions(r.Context())
}

func (s *Server) addNotification(r *http.Request, in NewNotification) (catalog.Provision, error) {
	p := catalog.Provision{Application: in.Application, Criteria: catalog.Criteria{Events: in.Events}}
	for _, user := range in.Users {
		users, err := s.service.Numbering.Range(types.NewTpAddress(user))
		if err != nil {
			return p, err
		}
		p.Users = append(p.Users, catalog.Watch{Range: users, Type: in.Type})
	}
	return s.operator.Provide(r.Context(), p)
}

func (s *Server) removeNotification(r *http.Request) (None, error) {
	id, err := pathNumber(r, "id")
	if err != nil {
		return None{}, err
	}
	return None{}, s.operator.Withdraw(r.Context(), id)
}
