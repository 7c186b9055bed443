package fw

import (
	"bytes"
	"context"
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw/chap"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An authMethod is how an application authenticates. The values are stored.
type authMethod string

const (
	bySecret  authMethod = "chap"
	byEcho    authMethod = "null"    // Parlay 3's NULL encryption
	byAddress authMethod = "trusted" // Parlay 3 with no challenge at all
)

// mayUse reports whether the application may use a method from an address.
func mayUse(a *framework.Application, method authMethod, source netip.Addr) bool {
	from := map[authMethod][]netip.Prefix{byEcho: a.NullAuthenticationFrom, byAddress: a.TrustedFrom}[method]
	return method == bySecret || slices.ContainsFunc(from, func(prefix netip.Prefix) bool { return prefix.Contains(source) })
}

// A handshake implements IpAPILevelAuthentication for one login. The client selects a method
// and the Framework challenges it. Only a client that has passed gets an answer to its own
// challenge, and an access session. No step but the client's challenge can be repeated.
type handshake struct {
	*AccessServer
	key string
	// claimed is the application that the client says it is. For an unknown one it has only the ID.
	claimed *framework.Application
	source  netip.Addr
	expires time.Time
	client  IpClientAPILevelAuthentication
	warned  atomic.Bool // a refusal has been logged

	clientWaits chan struct{} // tells the challenger that the client is waiting
	decided     chan struct{} // closed once verdict is set
	verdict     verdict

	state  sync.Mutex // guards what follows
	method authMethod // "" until the client has chosen
	closed bool
	cancel context.CancelFunc // of the challenger
}

func (h *handshake) SelectAuthenticationMechanism(ctx context.Context, list string) (string, error) {
	mechanism, ok := choose(list, func(name string) bool { return name == "P_OSA_MD5" })
	if !ok {
		h.warn(fmt.Sprintf("it asks for the mechanisms %.128q", list), "add P_OSA_MD5 to the client's authentication mechanisms")
		return "", exception(types.P_NO_ACCEPTABLE_AUTHENTICATION_MECHANISM, "only P_OSA_MD5 is served")
	}
	if !h.begin(ctx, bySecret) {
		return "", h.refuseSelection()
	}
	return mechanism, nil
}

func (h *handshake) SelectEncryptionMethod(ctx context.Context, list string) (string, error) {
	encryption, ok := choose(list, isNull)
	switch {
	case ok && h.chosen() == byAddress:
	case !ok:
		h.warn(fmt.Sprintf("it asks for the encryption methods %.128q", list), "switch the client to NULL encryption, or to Parlay 4's P_OSA_MD5")
		return "", errNoEncryption()
	case !mayUse(h.claimed, byEcho, h.source):
		h.warn("NULL encryption is not allowed from its address", h.allowAddress("--null-authentication-from"))
		return "", errNoEncryption()
	case !h.begin(ctx, byEcho):
		return "", h.refuseSelection()
	}
	return encryption, nil
}

func errNoEncryption() error {
	return exception(types.P_NO_ACCEPTABLE_ENCRYPTION_CAPABILITY,
		"RSA is not served, and NULL only from addresses that the operator has named; use Parlay 4's P_OSA_MD5")
}

// warn logs a refusal.
func (h *handshake) warn(reason, fix string) {
	h.warned.Store(true)
	h.logRefusedLogin(h.claimed.ID, h.source, reason, fix)
}

// warnIfNothingSelected logs a client that seems to be in trusted mode, which it may not use.
// Such a client selects no method, and waits for a success that never comes.
func (h *handshake) warnIfNothingSelected() {
	h.state.Lock()
	waiting := h.method == "" && !h.closed
	h.state.Unlock()
	if waiting && h.running.Err() == nil && !h.warned.Swap(true) {
		h.warn("it selects no method, as in trusted mode, which is not allowed from its address", h.allowAddress("--trusted-from"))
	}
}

// allowAddress returns the fix for a client whose address is missing from the list that flag sets.
func (h *handshake) allowAddress(flag string) string {
	if h.claimed.Secret == "" {
		return fmt.Sprintf("no application has this ID or --domain-id; use parlay app add with %s %s", flag, h.source)
	}
	return fmt.Sprintf("parlay app set %s %s %s, with any addresses that it has already", h.claimed.ID, flag, h.source)
}

// refuseSelection refuses a selection that comes too late.
func (h *handshake) refuseSelection() error {
	fix := "have the client select one method in each handshake"
	if h.chosen() == byAddress {
		fix = "take its address out of --trusted-from, or have the client call initiateAuthenticationWithVersion"
	}
	h.warn("it selects a method after the handshake has settled on one", fix)
	return exception(types.P_ACCESS_DENIED, "this handshake is past its choice of method; start another")
}

// begin records the method and starts the challenger. It reports false if it is too late to select one.
func (h *handshake) begin(ctx context.Context, method authMethod) bool {
	h.state.Lock()
	defer h.state.Unlock()
	if h.method != "" || h.closed {
		return false
	}
	challenging, cancel := context.WithCancel(h.running)
	h.method, h.cancel = method, cancel
	h.afterReply(ctx, func() {
		defer cancel()
		h.challengeClient(challenging, method)
	})
	return true
}

func (h *handshake) chosen() authMethod {
	h.state.Lock()
	defer h.state.Unlock()
	if h.closed {
		return ""
	}
	return h.method
}

// close ends the handshake, and reports whether it was still open.
func (h *handshake) close() bool {
	h.state.Lock()
	defer h.state.Unlock()
	if h.cancel != nil {
		h.cancel()
	}
	wasOpen := !h.closed
	h.closed = true
	return wasOpen
}

// passed waits until the client has answered the Framework's challenge, and
// fails unless the answer was right and the client selected one of methods.
func (h *handshake) passed(ctx context.Context, methods ...authMethod) error {
	if !slices.Contains(methods, h.chosen()) {
		h.warnIfNothingSelected()
		return exception(types.P_ACCESS_DENIED, "the handshake has ended, or no method that fits this call has been selected")
	}
	select {
	case h.clientWaits <- struct{}{}:
	default:
	}
	select {
	case <-h.decided:
	case <-ctx.Done():
		return commonException(types.P_TASK_CANCELLED, "the connection is closing")
	case <-h.running.Done():
		return commonException(types.P_TASK_CANCELLED, "the server is stopping")
	}
	return h.verdict.refusal
}

func (h *handshake) Challenge(ctx context.Context, packet []byte) ([]byte, error) {
	c, err := chap.ParseChallenge(packet)
	if err != nil {
		h.warn("its challenge is malformed: "+err.Error(), "have the client send whole RFC 1994 packets")
		return nil, commonException(types.P_TASK_REFUSED, "challenge: %v", err)
	}
	if err := h.passed(ctx, bySecret); err != nil {
		return nil, err
	}
	if bytes.Equal(c.Value, h.verdict.challenge.Value) {
		return nil, exception(types.P_ACCESS_DENIED, "that is the Framework's own challenge")
	}
	return c.Answer(h.verdict.dialect, h.verdict.app.Secret, frameworkID), nil
}

func (h *handshake) Authenticate(ctx context.Context, challenge []byte) ([]byte, error) {
	if err := h.passed(ctx, byEcho, byAddress); err != nil {
		return nil, err
	}
	return challenge, nil
}

func (h *handshake) AuthenticationSucceeded(ctx context.Context) error {
	return h.passed(ctx, bySecret, byEcho, byAddress)
}

func (h *handshake) AbortAuthentication(context.Context) error {
	h.close()
	return nil
}

func (h *handshake) RequestAccess(ctx context.Context, accessType string, client op.Ref) (op.Ref, error) {
	if err := h.passed(ctx, bySecret, byEcho, byAddress); err != nil {
		return "", err
	}
	if accessType != "P_OSA_ACCESS" {
		h.warn(fmt.Sprintf("it asks for the access type %.64q", accessType), "set the client's access type to P_OSA_ACCESS")
		return "", exception(types.P_INVALID_ACCESS_TYPE, "%.64q is not served; use P_OSA_ACCESS", accessType)
	}
	row := accessRow{Application: h.claimed.ID, Source: h.source, Method: h.chosen(), Secret: fingerprint(h.verdict.app.Secret), Client: client}
	if client != "" {
		if err := h.checkCallback(ctx, "clientAccessInterface", row.rule(h.verdict.app), client); err != nil {
			return "", err
		}
	}
	if !h.complete() {
		return "", exception(types.P_ACCESS_DENIED, "the handshake has ended; start another")
	}
	return h.openAccess(ctx, row)
}

// complete closes a handshake that has succeeded. It leaves the challenger running, since
// the client may still be waiting for its authenticationSucceeded.
func (h *handshake) complete() bool {
	h.state.Lock()
	h.cancel = nil
	h.state.Unlock()
	return h.close()
}
