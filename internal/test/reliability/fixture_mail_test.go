package reliability

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/parlayx"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (f *fixture) checkSession() {
	_, err := f.service.Attach(f.ctx, "demo", op.Open{Token: f.Ended})
	f.is("the session that had ended", err, types.ErrSessionEnded)
	token, err := createInstance(f.ctx, f.framework)
	must(f.t, err)
	f.same("the instance's manager", token, f.Session)
	session, err := f.service.Attach(f.ctx, shop().ID, op.Open{Token: f.Session})
	must(f.t, err)
	defer session.Detach()
	// Call 4 is a repeat. The others meet the manager's terms, callbacks and notifications.
	pounds := &op.UpdateBalanceReq{User: carol.TpAddress(), Amount: cent.Info("GBP")}
	credit := &op.UpdateBalanceReq{User: bob.TpAddress(), Amount: cent.Info("EUR")}
	must(f.t, session.Submit(f.ctx, 0, []op.Request{
		{Number: 4, Call: debit(alice, 30*cent, "ringtone")}, {Number: 7, Call: pounds}, {Number: 8, Call: debit(alice, cent, "")}, {Number: 9, Call: credit},
	}))
	session.Drain(io.EOF)
	var text strings.Builder
	for err == nil {
		err = session.Receive(f.ctx, func(m *op.Message) error {
			_, err := fmt.Fprintf(&text, "%d %d %d %v %s\n", m.Sequence, m.Call, m.ID, m.Refs, gist(m))
			return err
		})
	}
	f.is("the session's end", err, io.EOF)
	f.same("the session's messages", text.String(), `
2 2 1000000001 [] return
3 3 1000000000 [] return
4 4 4 [1] updateBalanceRes 99.00 "ringtone"
5 0 0 [1] P_AM_CHARGING 99.00 for 1000000001
6 5 5 [1] updateBalanceErr insufficient-funds
7 6 0 [] P_UNKNOWN_SUBSCRIBER unknown-subscriber
8 0 0 [1] P_AM_RECHARGING 100.00 for 1000000000
9 7 0 [] P_UNAUTHORIZED_APPLICATION unauthorized
10 8 8 [1] updateBalanceRes 99.99 ""
11 0 0 [1] P_AM_CHARGING 99.99 for 1000000001
12 9 9 [1] updateBalanceRes 2.51 ""
13 0 0 [1] P_AM_RECHARGING 2.51 for 1000000000`)
}

func gist(m *op.Message) string {
	amount := func(info types.TpBalanceInfo) types.Amount { a, _ := info.Amount(); return a }
	switch c := m.Result.(type) {
	case *op.UpdateBalanceRes:
		return fmt.Sprintf("updateBalanceRes %s %q", amount(c.Balance.BalanceInfo), c.Balance.BalanceInfo.AdditionalInfo)
	case *op.ReportNotification:
		return fmt.Sprintf("%s %s for %d", c.ChargingEventInfo.ChargingEventName, amount(c.ChargingEventInfo.CurrentBalanceInfo), c.AssignmentID)
	case *op.RetrieveTransactionHistoryRes:
		return fmt.Sprint("a history of ", len(c.TransactionHistory))
	}
	switch {
	case m.Exception != nil:
		return fmt.Sprintf("%s %s", m.Exception.Name, m.Exception.Reason)
	case m.Failure != nil:
		return fmt.Sprintf("%s %s", m.Failure.Method(), m.Reason)
	}
	return "return"
}

// present is a transport on which every application seems to be there.
type present struct{ fw.Transport }

func (present) Remote(string, netguard.Rule, op.Ref) fw.Remote {
	return fw.Remote{Exists: func(context.Context) bool { return true }}
}

func (f *fixture) checkCORBA() {
	access := f.framework.ServeAccess(present{}, fw.Settings{Transport: iiop.Transport})
	defer access.Close()
	_, err := access.Find(f.ctx, f.DiscoveryKey)
	f.is("the access session", err, nil)
	carried := make(chan string, 1)
	f.service.Dispatcher().Register(iiop.Transport, func(_ context.Context, _ *catalog.ManagerSpec, to op.Ref, callback op.Callback) error {
		carried <- fmt.Sprintf("%s to %.14s", gist(&op.Message{Result: callback}), to)
		return nil
	})
	f.same("the CORBA callback", receive(f.t, carried), "a history of 9 to 127.0.0.1 IOR:")
}

func (f *fixture) checkSOAP() {
	posted := make(chan string, 3)
	endpoint := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body) // a short one fails below
		posted <- string(body)
	}))
	defer endpoint.Close()
	redirected := netguard.Guard{Dial: func(context.Context, netip.AddrPort) (net.Conn, error) {
		return net.Dial("tcp", endpoint.Listener.Addr().String())
	}}
	defer parlayx.New(f.framework, parlayx.Config{Guard: redirected}).Close()
	for _, operation := range []string{"accountCharged", "accountRecharged", "accountCharged"} {
		if body := receive(f.t, posted); !strings.Contains(body, operation) || !strings.Contains(body, "portal-1") || !strings.Contains(body, "v4_0") {
			f.t.Errorf("want %s, got %s", operation, body)
		}
	}
}
