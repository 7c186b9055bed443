package admin_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/admin"
)

func TestALostAnswerIsNotTakenForARefusal(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		status     int // 0 cuts the connection
		body       string
		unanswered bool
	}{
		{0, "", true},
		{200, `[{"serial":`, true},
		{500, `{"reason": "outcome-unknown", "message": "no"}`, true},
		{504, "the proxy has given up", true},
		{503, `{"reason": "unavailable", "message": "no"}`, false},
		{404, "some other server", false},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			if c.status == 0 {
				panic(http.ErrAbortHandler)
			}
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.body)
		}))
		_, err := admin.Send[[]admin.Voucher](t.Context(), admin.NewClient(server.URL, "token", nil), http.MethodPost, "/vouchers", admin.None{})
		if _, unanswered := errors.AsType[*admin.UnansweredError](err); err == nil || unanswered != c.unanswered {
			t.Errorf("%+v: got %#v", c, err)
		}
		server.Close()
	}
}

func TestTheLastYearIsNeverInAnyZone(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Accounts.TimeZone = "Asia/Tokyo" })
	client := admin.NewClient(s.Local.AdminURL, s.Local.Token, nil)
	late := time.Date(9999, 12, 31, 23, 0, 0, 0, time.FixedZone("", -5*3600))
	_, importErr := admin.Send[[]admin.None](t.Context(), client, http.MethodPost, "/import/accounts", admin.Import[admin.ImportedAccount]{
		Items: []admin.ImportedAccount{{Address: "tel:+12345", Currency: "EUR", Balances: []admin.Balance{{Amount: 1, Expires: late}}}},
	})
	_, changeErr := admin.Send[admin.Account](t.Context(), client, http.MethodPatch, "/accounts/+447700900001", admin.AccountChange{Expires: "9999-12-31"})
	page, err := admin.Get[admin.AccountPage](t.Context(), client, "/accounts")
	if err = errors.Join(importErr, changeErr, err); err != nil || len(page.Accounts) != 4 {
		t.Fatalf("got %+v, %v", page, err)
	}
	for _, a := range page.Accounts {
		if expires := a.Balances[0].Expires; !expires.IsZero() {
			t.Errorf("%s expires at %v", a.Address, expires)
		}
	}
}
