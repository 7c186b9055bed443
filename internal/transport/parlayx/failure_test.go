package parlayx_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/parlayx"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
)

// A failingStore can be away, or fail a batch that changes an account after committing it.
type failingStore struct {
	store.Store
	away, failAfter *atomic.Bool
}

func (f failingStore) Apply(ctx context.Context, batch []store.Command) ([]store.Mailbox, error) {
	if f.away.Load() {
		return nil, store.ErrUnavailable
	}
	var footprint store.LockSet
	for _, command := range batch {
		command.Locks(&footprint)
	}
	posted, err := f.Store.Apply(ctx, batch)
	if len(footprint.Accounts) > 0 && f.failAfter.Swap(false) {
		return nil, errors.New("the disk did not say whether it has written")
	}
	return posted, err
}

func TestAFailureIsNeverShownAsARefusal(t *testing.T) {
	var away, failAfter atomic.Bool
	s, c := start(t, func(s *gatewaytest.Server) {
		s.Options.WrapStore = func(inner store.Store) store.Store { return failingStore{inner, &away, &failAfter} }
	})
	away.Store(true)
	c.is(c.topUp(ann, "r", "main", "5"), "SVC0001 unavailable")
	away.Store(false)
	failAfter.Store(true)
	c.is(c.topUp(ann, "r", "main", "5"), "SVC0001 outcome-unknown")

	if s.Shutdown(t.Context()) == nil {
		t.Error("the gateway has not noticed the failure")
	}
	s.Restart()
	c.is(c.call("getBalance", ann), "main 105.00")
	c.is(c.topUp(ann, "r", "main", "5"), "ok")
	c.is(c.call("getBalance", ann), "main 105.00")
}

func TestOnlyASafeRetryIsAdvised(t *testing.T) {
	for repeats, want := range map[bool]string{false: "send it again, with the same referenceCode", true: "sending it again is not safe"} {
		var away, failAfter atomic.Bool
		s, c := start(t, func(s *gatewaytest.Server) {
			s.Options.WrapStore = func(inner store.Store) store.Store { return failingStore{inner, &away, &failAfter} }
		})
		c = c.as(s, framework.Application{ID: "portal", RepeatsReferences: repeats})
		failAfter.Store(true)
		_, _, body := c.send(http.MethodPost, c.envelope("balanceUpdate", "endUserIdentifier", ann, "referenceCode", "r", "balanceType", "main", "amount", "5"))
		if summary(body) != "SVC0001 outcome-unknown" || !strings.Contains(body, want) {
			t.Errorf("got %s, want %q", body, want)
		}
		if s.Shutdown(t.Context()) == nil {
			t.Error("the gateway has not noticed the failure")
		}
		s.Restart()
	}
}

// FuzzCall checks that any request gets a response, or a fault that does not blame the server.
func FuzzCall(f *testing.F) {
	s, c := start(f, func(s *gatewaytest.Server) { s.Settings.ParlayX.Lockout.Duration = time.Nanosecond })
	nowhere := func(context.Context, string) ([]netip.Addr, error) { return nil, errors.New("there is no network") }
	server := parlayx.New(s.Framework, parlayx.Config{
		Limits: soap.Limits{Bytes: 1 << 20, Depth: 32}, Policy: frontend.Policy{PINAttempts: 1 << 30},
		Guard: netguard.Guard{Lookup: nowhere, Dial: func(context.Context, netip.AddrPort) (net.Conn, error) { return nil, net.ErrClosed }},
	})
	for _, seed := range [][]string{
		{"balanceUpdate", "referenceCode", "r", "balanceType", "SMS", "amount", "1E+2", "period", "30"},
		{"voucherUpdate", "referenceCode", "v", "voucherIdentifier", serial, "voucherPin", "1"},
		{"getHistory", "date", "2027-03-04T12:00:00Z", "maxEntries", "1", "endUserPin", bobsPIN},
		{"startNotification", "reference", elements("endpoint", "http://127.0.0.1/", "correlator", "c"), "criteria", "Charge", "balanceTypes", "main"},
		{"endNotification", "correlator", "c"},
	} {
		f.Add(c.envelope(seed[0], append(seed[1:], "endUserIdentifier", ann)...))
	}
	for _, c.headers = range []string{digest("other", "secret", "nonce", "2027-03-04T12:00:00Z"), huawei("other", "secret", "20270304120000")} {
		f.Add(c.envelope("getBalance", "endUserIdentifier", ann))
	}
	f.Fuzz(func(t *testing.T, request string) {
		r, w := httptest.NewRequest(http.MethodPost, c.path, strings.NewReader(request)), httptest.NewRecorder()
		r.RemoteAddr = "127.0.0.1:4000"
		r.SetBasicAuth(c.id, c.secret)
		server.ServeHTTP(w, r)
		m, err := soap.Parse(w.Body.Bytes(), "", 32)
		if err != nil && strings.Contains(err.Error(), "4096 elements") {
			return // a long history
		}
		if reason, isFault := m.FaultReason(); err != nil || isFault != (w.Code == 500) || strings.HasPrefix(reason, "SVC0001") {
			t.Errorf("got %d %s, %v", w.Code, w.Body, err)
		}
	})
}
