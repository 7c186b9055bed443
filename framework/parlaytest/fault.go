package parlaytest

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A faults has what each method is to fail with. Its zero value is ready.
type faults[T any] struct {
	mu       sync.Mutex // guards byMethod
	byMethod map[op.Method]*T
}

func (f *faults[T]) set(method op.Method, fault *T) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.byMethod == nil {
		f.byMethod = make(map[op.Method]*T)
	}
	f.byMethod[method] = fault
}

// get returns nil if the method is to work.
func (f *faults[T]) get(method op.Method) *T {
	f.mu.Lock()
	defer f.mu.Unlock()
	if method == op.MethodDebitReq || method == op.MethodCreditReq {
		return cmp.Or(f.byMethod[method], f.byMethod[op.MethodUpdateBalanceReq])
	}
	return f.byMethod[method]
}

func (g *Gateway) injectFailure(call op.Call) error {
	if reason := g.failures.get(call.Method()); reason != nil {
		return reason.Errorf("the test has made %s fail", call.Method())
	}
	return nil
}

// Fail makes every call of a method, such as "updateBalanceReq", change nothing and get
// its Err callback, until restore is called. The reason decides the standard's
// cause: [types.ErrUnavailable] gives SYSTEM_FAILURE, for example.
//
// "updateBalanceReq" covers every debit and credit. "debitReq" and "creditReq" cover only
// those with a reference, a receipt or a kept expiry date.
func (g *Gateway) Fail(method string, reason types.Reason) (restore func()) {
	m, _ := op.Lookup(method)
	if !m.IsCall() || !m.Asynchronous() || reason == "" {
		panic(fmt.Sprintf(`parlaytest: Fail needs a method such as "updateBalanceReq" and a reason, not %q and %q`, method, reason))
	}
	g.failures.set(m, &reason)
	return func() { g.failures.set(m, nil) }
}

// Raise makes every call of a method change nothing and raise an exception, until restore is
// called. The method is named as for [Gateway.Fail], and need not be a Req. It must declare the
// exception, because any other would crash a CORBA stub. For a TpCommonExceptions, Type is enough:
//
//	g.Raise("createNotification", types.Exception{Type: types.P_RESOURCES_UNAVAILABLE})
//	g.Raise("queryBalanceReq", types.Exception{Name: types.P_UNKNOWN_SUBSCRIBER, Reason: types.ErrUnknownSubscriber})
func (g *Gateway) Raise(method string, exception types.Exception) (restore func()) {
	exception.Name = cmp.Or(exception.Name, types.TpCommonExceptions)
	exception.ExtraInformation = cmp.Or(exception.ExtraInformation, "the test has made "+method+" raise this")
	m, _ := op.Lookup(method)
	switch {
	case !m.IsCall():
		panic(fmt.Sprintf(`parlaytest: Raise needs a method such as "createNotification", not %q`, method))
	case !m.Raises(exception.Name):
		panic(fmt.Sprintf("parlaytest: %s does not declare %s", method, exception.Name))
	case (exception.Name == types.TpCommonExceptions) != (exception.Type != 0):
		panic("parlaytest: Raise needs either a Type, such as P_TASK_REFUSED, or a Name other than TpCommonExceptions")
	}
	g.exceptions.set(m, &exception)
	return func() { g.exceptions.set(m, nil) }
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
