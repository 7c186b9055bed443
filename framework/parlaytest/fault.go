package parlaytest

import (
	"fmt"
	"sync"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

type faults struct {
	mu      sync.Mutex // guards reasons
	reasons map[op.Method]types.Reason
}

func (f *faults) set(method op.Method, reason types.Reason) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.reasons[method] = reason
}

func (f *faults) inject(call op.Call) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if reason := f.reasons[call.Method()]; reason != "" {
		return reason.Errorf("the test has made %s fail", call.Method())
	}
	return nil
}

// Fail makes every call of a method, such as "updateBalanceReq", change nothing and get
// its Err callback, until restore is called. The reason decides the standard's
// cause: [types.ErrUnavailable] gives SYSTEM_FAILURE, for example.
func (g *Gateway) Fail(method string, reason types.Reason) (restore func()) {
	m, _ := op.Lookup(method)
	if !m.IsCall() || !m.Asynchronous() || reason == "" {
		panic(fmt.Sprintf(`parlaytest: Fail needs a method such as "updateBalanceReq" and a reason, not %q and %q`, method, reason))
	}
	g.faults.set(m, reason)
	return func() { g.faults.set(m, "") }
}

// Hold delays all that the gateway sends over WebSocket and HTTP until release is
// called; calls are still applied. For a delay of d, use time.AfterFunc(d, g.Hold()).
// If the connection is dropped meanwhile, the delayed data is lost.
func (g *Gateway) Hold() (release func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	release = g.server.Hold()
	g.scope.Cleanup(release)
	return release
}

// Drop cuts every connection, as a network failure would.
func (g *Gateway) Drop() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.server.Drop()
}

// Restart crashes the gateway, and recovers it from its files at the same addresses.
func (g *Gateway) Restart() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.server.Crash()
	g.server.Restart()
}
