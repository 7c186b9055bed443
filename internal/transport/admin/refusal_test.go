package admin_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

func TestRequestsThatAreRefused(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	const account = "/accounts/+447700900001"
	for _, c := range []struct {
		token, method, path, body string
		status                    int
		reason                    types.Reason
	}{
		{"", "GET", account, "", 401, types.ErrUnauthorized},
		{s.Local.Secret, "GET", "/backup", "", 401, types.ErrUnauthorized},
		{s.Local.Token, "GET", "/accounts/+447700900999", "", 404, types.ErrUnknownSubscriber},
		{s.Local.Token, "GET", "/accounts/ann", "", 400, types.ErrInvalidAddress},
		{s.Local.Token, "GET", "/accounts?limit=1001", "", 400, types.ErrInvalidArgument},
		{s.Local.Token, "POST", "/accounts", `{"address": "+447700900001"}`, 409, types.ErrExists},
		{s.Local.Token, "POST", "/accounts", `{"address": "+447700900010", "balances": [{"amount": 1.5}]}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "POST", "/accounts", `{"address": "+447700900010", "balances": [{"amount": "-1"}]}`, 400, types.ErrInvalidAmount},
		{s.Local.Token, "POST", "/accounts", `{"address": "+447700900010", "balances": [{"amount": "1"}, {"amount": "2"}]}`, 409, types.ErrExists},
		{s.Local.Token, "PATCH", account, `{"blocked": true}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "PATCH", account, `{"disabled": true} {}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "PATCH", account, `{"disabled": true, "low_threshold": "-1"}`, 400, types.ErrInvalidAmount},
		{s.Local.Token, "PATCH", account, `{"disabled": true, "reason": "` + strings.Repeat("x", 2<<20) + `"}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "PATCH", "/applications/demo", `{"secret": "sneaked in"}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "PATCH", "/applications/demo", `{"agreement": {"ranges": [null]}}`, 400, types.ErrInvalidAddress},
		{s.Local.Token, "PATCH", account, `{"low_threshold": "1", "default_low_threshold": true}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "POST", "/vouchers", `{"amount": "1", "count": 0}`, 400, types.ErrInvalidArgument},
		{s.Local.Token, "POST", "/import/vouchers", `{"items": [{"serial": 1, "pin": "1234", "currency": "EUR", "amount": "1", "expires": "0000-01-01T00:00:00+01:00"}]}`, 400, types.ErrInvalidTime},
		{s.Local.Token, "GET", "/account", "", 404, types.ErrNotFound},
		{s.Local.Token, "PUT", account, "{}", 404, types.ErrNotFound},
		{s.Local.Token, "DELETE", "/notifications/x", "", 404, types.ErrNotFound},
	} {
		request, _ := http.NewRequest(c.method, s.Local.AdminURL+admin.Prefix+c.path, strings.NewReader(c.body))
		request.Header.Set("Authorization", "Bearer "+c.token)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		var problem admin.Problem
		if err := json.NewDecoder(response.Body).Decode(&problem); err != nil || response.StatusCode != c.status || problem.Reason != c.reason {
			t.Errorf("%s %s %.80s: %s %+v, %v", c.method, c.path, c.body, response.Status, problem, err)
		}
		response.Body.Close()
	}
	if accounts, err := s.Operator.Accounts(t.Context(), "", 9); err != nil || len(accounts) != 3 || accounts[0].Entries != 1 {
		t.Errorf("the refusals have left %+v, %v", accounts, err)
	}
}
