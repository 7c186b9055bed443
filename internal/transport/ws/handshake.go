package ws

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

// A loginFunc checks the ID and the secret of a handshake.
type loginFunc func(ctx context.Context, id, secret string, from netip.Addr) (*framework.Application, error)

// admit checks a request, and returns who has made it.
func admit(r *http.Request, login loginFunc) (*framework.Application, error) {
	// The library would upgrade without the subprotocol.
	known := func(name string) bool { return slices.Contains(frame.Subprotocols(), name) }
	if !websocket.IsWebSocketUpgrade(r) || !slices.ContainsFunc(websocket.Subprotocols(r), known) {
		return nil, types.ErrProtocol.Errorf("open a WebSocket with the subprotocol %s", frame.Subprotocol)
	}
	// The library checks this too, but only after the login, so any web page could use up the allowed failures.
	if origin := r.Header.Get("Origin"); origin != "" {
		if u, err := url.Parse(origin); err != nil || !strings.EqualFold(u.Host, r.Host) {
			return nil, types.ErrProtocol.Errorf("the Origin %.64q is not at the Host %.64q; send no Origin", origin, r.Host)
		}
	}
	id, secret, ok := r.BasicAuth()
	if !ok {
		return nil, types.ErrUnauthorized.Errorf("send the application's ID and secret with HTTP Basic")
	}
	return login(r.Context(), id, secret, netguard.Source(r.RemoteAddr))
}

// joinSubprotocols puts the subprotocols of r into one header line, because the library
// reads only the first.
func joinSubprotocols(r *http.Request) *http.Request {
	const name = "Sec-WebSocket-Protocol"
	if lines := r.Header.Values(name); len(lines) > 1 {
		r = r.Clone(r.Context())
		r.Header.Set(name, strings.Join(lines, ","))
	}
	return r
}

// explain returns the reason and the text that a client gets for an error. It hides the
// text of a store's error.
func explain(err error) (types.Reason, string) {
	if reason, ok := errors.AsType[types.Reason](err); ok {
		return reason, err.Error()
	}
	return types.ErrUnavailable, "the server cannot reach its store; resume the session later"
}

func refuse(w http.ResponseWriter, err error) {
	reason, text := explain(err)
	status := http.StatusServiceUnavailable
	switch reason {
	case types.ErrProtocol:
		status = http.StatusBadRequest
		w.Header().Set("Sec-WebSocket-Version", "13") // RFC 6455 requires it when the client asked for another version
	case types.ErrUnauthorized:
		status = http.StatusUnauthorized
		w.Header().Set("WWW-Authenticate", `Basic realm="parlay"`)
	case types.ErrRateLimited:
		status = http.StatusTooManyRequests
	}
	http.Error(w, fmt.Sprintf("%s: %s", reason, text), status)
}
