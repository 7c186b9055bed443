package admin_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/admin"
)

func TestEveryRouteRefusesALowerRole(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	admitted := map[string]staff.Role{}
	// The lowest role comes last, and so is the one that stays in the map.
	for _, role := range []staff.Role{staff.Agent, staff.Viewer} {
		login, err := s.Framework.AddStaff(t.Context(), string(role), fw.StaffChange{Role: role, NewToken: true})
		if err != nil {
			t.Fatal(err)
		}
		client := admin.NewClient(s.Local.AdminURL, login.Token, nil)
		for _, route := range admin.Routes() {
			method, path, _ := strings.Cut(regexp.MustCompile(`\{\w+\}`).ReplaceAllString(route, "1"), " ")
			body, err := client.Open(t.Context(), method, path, nil)
			if err == nil {
				body.Close()
			}
			if !errors.Is(err, staff.ErrForbidden) {
				admitted[route] = role
			}
		}
	}
	if diff := cmp.Diff(admin.Roles(), admitted); diff != "" {
		t.Errorf("-declared +admitted:\n%s", diff)
	}
}
