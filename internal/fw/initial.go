package fw

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"net/netip"
	"regexp"
	"slices"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

const (
	// frameworkID is the Framework's domain, and its name in CHAP packets.
	frameworkID = "parlay"

	maxHandshakes     = 1024
	handshakeLifetime = time.Minute
	// selectionWait is how long a Parlay 3 client can be silent after its first call before
	// the log says that it seems to be in trusted mode.
	selectionWait = 2 * time.Second
)

var knownVersion = regexp.MustCompile(`(?i)^(|NULL|P_PARLAY_[3-6].*|P_(ETSI|3GPP|OSA)_.*)$`)

// initial implements IpInitial.
type initial struct{ *AccessServer }

func (i initial) InitiateAuthentication(ctx context.Context, client TpAuthDomain, authType string) (TpAuthDomain, error) {
	return i.initiate(ctx, client, authType, true)
}

func (i initial) InitiateAuthenticationWithVersion(ctx context.Context, client TpAuthDomain, authType, version string) (TpAuthDomain, error) {
	if !knownVersion.MatchString(version) {
		err := exception(types.P_INVALID_VERSION, "%.64q is not served; use one such as P_PARLAY_5_0", version)
		return i.refuse(ctx, client, err, "set the client's Framework version to Parlay 3, 4 or 5")
	}
	return i.initiate(ctx, client, authType, false)
}

func (i initial) refuse(ctx context.Context, client TpAuthDomain, err error, fix string) (TpAuthDomain, error) {
	i.logRefusedLogin(client.DomainID.Value, i.transport.Source(ctx), err.Error(), fix)
	return TpAuthDomain{}, err
}

// initiate treats an unknown ID like any other, so that callers cannot find out which IDs exist.
func (i initial) initiate(ctx context.Context, client TpAuthDomain, authType string, parlay3 bool) (TpAuthDomain, error) {
	domainID, source := client.DomainID.Value, i.transport.Source(ctx)
	if authType != "P_OSA_AUTHENTICATION" {
		err := exception(types.P_INVALID_AUTH_TYPE, "%.64q is not served; use P_OSA_AUTHENTICATION", authType)
		return i.refuse(ctx, client, err, "set the client's authentication type to P_OSA_AUTHENTICATION")
	}
	if domainID == "" || len(domainID) > appid.MaxDomainID {
		err := exception(types.P_INVALID_DOMAIN_ID, "%.64q cannot be a domain ID, which has 1 to %d bytes", domainID, appid.MaxDomainID)
		return i.refuse(ctx, client, err, "set the client's ClientAppID to its application's ID or --domain-id")
	}
	app, err := i.byDomainID(ctx, domainID)
	if errors.Is(err, types.ErrNotFound) {
		app = &framework.Application{ID: domainID}
	} else if err != nil {
		return TpAuthDomain{}, asException(err)
	}
	rule := handshakeRule(ctx, app, source)
	if err := i.checkCallback(ctx, "clientDomain", rule, client.AuthInterface); err != nil {
		return TpAuthDomain{}, err
	}
	h := &handshake{
		AccessServer: i.AccessServer, key: rand.Text(), claimed: app, source: source, expires: i.now().Add(handshakeLifetime),
		client:      i.transport.Remote("", rule, client.AuthInterface).Authentication,
		clientWaits: make(chan struct{}, 1), decided: make(chan struct{}),
	}
	if parlay3 && mayUse(app, byAddress, source) {
		h.begin(ctx, byAddress)
	} else if parlay3 {
		time.AfterFunc(selectionWait, h.warnIfNothingSelected)
	}
	i.admit(h)
	return TpAuthDomain{
		DomainID:      TpDomainID{Kind: P_FW, Value: frameworkID},
		AuthInterface: i.transport.Refer(ctx, IpAPILevelAuthenticationType, handshakeKind+"/"+h.key),
	}, nil
}

// handshakeRule allows the application's callback hosts only if the caller's address is
// one of them. Anyone else could name the real application's object as their own,
// and have it answer the challenge for them.
func handshakeRule(ctx context.Context, app *framework.Application, source netip.Addr) netguard.Rule {
	if _, err := (netguard.Guard{}).Resolve(ctx, netguard.Rule{Hosts: app.CallbackHosts}, source.String()); err != nil {
		return netguard.Rule{Caller: source}
	}
	return netguard.Rule{Caller: source, Hosts: app.CallbackHosts}
}

func (srv *AccessServer) admit(h *handshake) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	if len(srv.handshakes) >= maxHandshakes {
		victim := netguard.Victim(srv.handshakes, func(h *handshake) netip.Addr { return network(h.source).Addr() })
		srv.handshakes = netguard.Without(srv.handshakes, victim)
		victim.close()
	}
	srv.handshakes = append(srv.handshakes, h)
}

func (srv *AccessServer) findHandshake(key string) (Object, error) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	for _, h := range srv.handshakes {
		if subtle.ConstantTimeCompare([]byte(h.key), []byte(key)) == 1 && srv.now().Before(h.expires) {
			return Object{Type: IpAPILevelAuthenticationType, Impl: h}, nil
		}
	}
	return Object{}, errNoObject
}

// forgetExpired drops the handshakes and the unsigned service tokens that have expired.
func (srv *AccessServer) forgetExpired(now time.Time) {
	srv.mu.Lock()
	defer srv.mu.Unlock()
	srv.handshakes = slices.DeleteFunc(srv.handshakes, func(h *handshake) bool { return now.After(h.expires) })
	for token, t := range srv.unsigned {
		if now.After(t.expires) {
			delete(srv.unsigned, token)
		}
	}
}
