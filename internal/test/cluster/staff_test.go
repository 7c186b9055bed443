//go:build interop

package cluster

import (
	"crypto/rand"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// testStaff changes a login on one node, and uses it on the other.
func testStaff(p pair) {
	ctx := p.Context()
	login, err := p.a.Framework.AddStaff(ctx, "maria", fw.StaffChange{Role: staff.Agent, Limit: new(3 * types.Unit), NewToken: true})
	must(p, err)
	jar, _ := cookiejar.New(nil)
	browser := &http.Client{Jar: jar, Transport: &http.Transport{DisableKeepAlives: true}}
	shows := func(path string, form url.Values, want string) {
		p.Helper()
		response, err := browser.PostForm(p.b.Local.AdminURL+path, form)
		must(p, err)
		defer response.Body.Close()
		if page, _ := io.ReadAll(response.Body); !strings.Contains(string(page), want) {
			p.Fatalf("%s does not show %q:\n%s", path, want, page)
		}
	}
	shows("/sign-in", url.Values{"name": {"maria"}, "password": {login.Password}}, "Outstanding credit")
	api := admin.NewClient(p.b.Local.AdminURL, login.Token, nil)
	_, err = admin.Get[admin.Account](ctx, api, "/accounts/"+rich)
	must(p, err)
	session := p.b.Dial(app.Config{URL: p.b.Local.AdminURL, Application: "operator", Secret: login.Token})
	p.debit(session, rich)

	asMaria := staff.NewContext(ctx, login.Member)
	closure := operator.Closure{Settlement: types.KindPayout, Reason: "left"}
	_, err = p.b.Operator.CloseAccount(asMaria, "tel:"+rich, closure)
	p.expect(err, staff.ErrForbidden)
	key := rand.Text()
	for turn := range 2 {
		o := p.node(turn).Operator
		result, err := o.Submit(asMaria, operator.Submission{Key: key, Operation: o.Closing("tel:"+poor, closure)})
		if err != nil || result.Repeat != (turn == 1) || result.Changes[0].Entry.Actor != "maria" {
			p.Fatalf("closing, on turn %d: %+v, %v", turn, result, err)
		}
	}

	must(p, p.a.Framework.RemoveStaff(ctx, "maria"))
	shows("/sign-out", nil, "You were signed out")
	_, err = admin.Get[admin.Account](ctx, api, "/accounts/"+rich)
	p.expect(err, types.ErrUnauthorized)
	_, err = session.Balance(ctx, rich)
	p.expect(err, types.ErrSessionEnded)
}
