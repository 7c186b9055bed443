package admin

import (
	"log/slog"
	"net/http"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/types"
)

// A Member is a member of staff as the API shows them. Password and Token are only in the
// answer to the request that makes them.
type Member struct {
	Name     string        `json:"name"`
	Role     staff.Role    `json:"role"`
	Limit    *types.Amount `json:"limit,omitempty"`
	HasToken bool          `json:"has_token"`
	Password string        `json:"password,omitempty"`
	Token    string        `json:"token,omitempty"`
}

// A NewMember asks for a login.
type NewMember struct {
	Name string `json:"name"`
	fw.StaffChange
}

func (s *Server) staffRoutes() []route {
	return []route{
		{http.MethodGet, "/staff", query(s.listStaff)},
		{http.MethodPost, "/staff", action(s.addStaff)},
		{http.MethodPatch, "/staff/{name}", action(s.changeStaff)},
		{http.MethodDelete, "/staff/{name}", query(s.removeStaff)},
	}
}

func memberView(login fw.StaffLogin) Member {
	return Member{Name: login.Name, Role: login.Role, Limit: login.Limit, HasToken: login.TokenHash != "", Password: login.Password, Token: login.Token}
}

func (s *Server) listStaff(r *http.Request) ([]Member, error) {
	all, err := s.framework.Staff(r.Context())
	views := make([]Member, len(all))
	for i, m := range all {
		views[i] = memberView(fw.StaffLogin{Member: m})
	}
	return views, err
}

func (s *Server) addStaff(r *http.Request, in NewMember) (Member, error) {
	login, err := s.framework.AddStaff(r.Context(), in.Name, in.StaffChange)
	addToLog(r, slog.Any("login", login.Member))
	return memberView(login), err
}

func (s *Server) changeStaff(r *http.Request, in fw.StaffChange) (Member, error) {
	login, err := s.framework.ChangeStaff(r.Context(), r.PathValue("name"), in)
	addToLog(r, slog.Any("login", login.Member))
	return memberView(login), err
}

func (s *Server) removeStaff(r *http.Request) (None, error) {
	return None{}, s.framework.RemoveStaff(r.Context(), r.PathValue("name"))
}
