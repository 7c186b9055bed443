package iiop_test

import (
	"context"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/fw/chap"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/types"
)

// An answerer answers the Framework's challenges as the test says.
type answerer func(packet []byte) ([]byte, error)

func (f answerer) Challenge(_ context.Context, b []byte) ([]byte, error)    { return f(b) }
func (f answerer) Authenticate(_ context.Context, b []byte) ([]byte, error) { return f(b) }
func (answerer) AbortAuthentication(context.Context) error                  { return nil }
func (answerer) AuthenticationSucceeded(context.Context) error              { return nil }

func honest(packet []byte) ([]byte, error) {
	c, err := chap.ParseChallenge(packet)
	return c.Answer(chap.Standard, gateway.DemoSecret, ""), err
}

func (g *rig) initiate(o iioptest.Options, answer answerer) csapi.IpAPILevelAuthenticationStub {
	g.t.Helper()
	a := g.application(o)
	return must(a.Initiate(g.ctx, a.Serve("auth", csapi.ServeIpClientAPILevelAuthentication(answer))))(g.t)
}

// selected returns a handshake in which CHAP has been chosen.
func (g *rig) selected(answer answerer) csapi.IpAPILevelAuthenticationStub {
	g.t.Helper()
	h := g.initiate(iioptest.Options{}, answer)
	must(h.SelectAuthenticationMechanism(g.ctx, "P_OSA_HMAC_SHA1_96, P_OSA_MD5"))(g.t)
	return h
}

func (g *rig) access(h csapi.IpAPILevelAuthenticationStub) error {
	return failure(h.RequestAccess(g.ctx, "P_OSA_ACCESS", ""))
}

func TestFirstContactIsChecked(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a := g.application(iioptest.Options{})
	initial := csapi.IpInitialStub{Object: a.Corbaloc("IpInitial")}
	good := fw.TpAuthDomain{DomainID: fw.TpDomainID{Kind: fw.P_CLIENT_APPLICATION, Value: "demo"}, AuthInterface: a.HeartBeat()}
	for _, c := range []struct {
		domain            fw.TpAuthDomain
		authType, version string
		want              error
	}{
		{good, "P_OSA_AUTHENTICATION", "P_PARLAY_4_1", nil},
		{good, "P_OSA_AUTHENTICATION", "P_3GPP_6_1", nil},
		{good, "P_OSA_AUTHENTICATION", "P_PARLAY_2_1", types.P_INVALID_VERSION},
		{good, "P_AUTHENTICATION", "P_PARLAY_5_0", types.P_INVALID_AUTH_TYPE},
		{fw.TpAuthDomain{AuthInterface: good.AuthInterface}, "P_OSA_AUTHENTICATION", "P_PARLAY_5_0", types.P_INVALID_DOMAIN_ID},
		{fw.TpAuthDomain{DomainID: good.DomainID}, "P_OSA_AUTHENTICATION", "P_PARLAY_5_0", types.P_INVALID_INTERFACE_TYPE},
	} {
		check(t, failure(initial.InitiateAuthenticationWithVersion(g.ctx, c.domain, c.authType, c.version)), c.want)
	}
}

func TestNoStepCanBeSkippedOrRepeated(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	h, challenge := g.initiate(iioptest.Options{}, honest), chap.NewChallenge(16).Packet("")
	check(t, g.access(h), types.P_ACCESS_DENIED)
	check(t, h.AuthenticationSucceeded(g.ctx), types.P_ACCESS_DENIED)
	check(t, failure(h.Challenge(g.ctx, challenge)), types.P_ACCESS_DENIED)
	check(t, failure(h.SelectAuthenticationMechanism(g.ctx, "P_OSA_HMAC_MD5_96")), types.P_NO_ACCEPTABLE_AUTHENTICATION_MECHANISM)
	must(h.SelectAuthenticationMechanism(g.ctx, "P_OSA_MD5"))(t)
	check(t, failure(h.SelectAuthenticationMechanism(g.ctx, "P_OSA_MD5")), types.P_ACCESS_DENIED)
	check(t, failure(h.Authenticate(g.ctx, challenge)), types.P_ACCESS_DENIED)
	check(t, failure(h.Challenge(g.ctx, challenge[:10])), types.P_TASK_REFUSED)
	check(t, failure(h.RequestAccess(g.ctx, "SP_OTHER", "")), types.P_INVALID_ACCESS_TYPE)
	check(t, g.access(h), nil)
	check(t, g.access(h), types.P_ACCESS_DENIED)
	check(t, failure(h.Challenge(g.ctx, challenge)), types.P_ACCESS_DENIED)

	aborted := g.selected(honest)
	check(t, aborted.AbortAuthentication(g.ctx), nil)
	check(t, g.access(aborted), types.P_ACCESS_DENIED)
}

func TestAStoreThatIsDownIsNotAWrongSecret(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	h := g.initiate(iioptest.Options{}, honest)
	g.Stop()
	must(h.SelectAuthenticationMechanism(g.ctx, "P_OSA_MD5"))(t)
	check(t, g.access(h), types.P_RESOURCES_UNAVAILABLE)
}

func TestAnAnswerCannotBeReplayed(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	overheard := make(chan []byte, 1)
	check(t, g.access(g.selected(func(packet []byte) ([]byte, error) {
		answer, err := honest(packet)
		overheard <- answer
		return answer, err
	})), nil)
	check(t, g.access(g.selected(func(packet []byte) ([]byte, error) {
		answer := <-overheard
		answer[1] = packet[1]
		return answer, nil
	})), types.P_ACCESS_DENIED)
}

func TestAChallengeCannotBeReflected(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	mirror := g.selected(func(packet []byte) ([]byte, error) { return packet, nil })
	check(t, g.access(g.selected(func(packet []byte) ([]byte, error) { return mirror.Challenge(g.ctx, packet) })), types.P_ACCESS_DENIED)

	seen := make(chan []byte, 1)
	h := g.selected(func(packet []byte) ([]byte, error) { seen <- packet; return honest(packet) })
	check(t, failure(h.Challenge(g.ctx, receive(t, seen))), types.P_ACCESS_DENIED)
}

func TestWrongSecretsAreThrottledAndRevealNothing(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	wrong := g.application(iioptest.Options{ID: "demo", Secret: "a guess"})
	unknown := g.application(iioptest.Options{ID: "nobody", Secret: "a guess"}).Authenticate(g.ctx)
	check(t, unknown, types.P_ACCESS_DENIED)
	check(t, g.application(iioptest.Options{ID: "demo", Secret: "a guess", Passive: true}).Authenticate(g.ctx), iioptest.ErrAborted)
	for range 9 {
		if err := wrong.Authenticate(g.ctx); err == nil || err.Error() != unknown.Error() {
			t.Fatalf("a wrong secret gets %v, and an unknown ID %v", err, unknown)
		}
	}
	right := g.application(iioptest.Options{})
	if err := right.Authenticate(g.ctx); err == nil || !strings.Contains(err.Error(), "too many") {
		t.Fatalf("after ten guesses: %v", err)
	}
	g.Skip(2 * time.Minute)
	check(t, g.application(iioptest.Options{}).Authenticate(g.ctx), nil)
}

func TestParlay3NeedsTheOperatorsLeave(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	elsewhere := []netip.Prefix{netip.MustParsePrefix("192.0.2.0/24")}
	g.Add(framework.Application{ID: "far", NullAuthenticationFrom: elsewhere, TrustedFrom: elsewhere})
	g.Add(framework.Application{ID: "near", NullAuthenticationFrom: loopback()})
	echo := func(b []byte) ([]byte, error) { return b, nil }
	for _, id := range []string{"demo", "far", "nobody"} {
		h := g.initiate(iioptest.Options{ID: id, Handshake: iioptest.Null}, echo)
		check(t, failure(h.SelectEncryptionMethod(g.ctx, "NULL")), types.P_NO_ACCEPTABLE_ENCRYPTION_CAPABILITY)
		check(t, g.access(h), types.P_ACCESS_DENIED)
	}
	h := g.initiate(iioptest.Options{ID: "near", Handshake: iioptest.Null}, func([]byte) ([]byte, error) { return []byte("no echo"), nil })
	check(t, g.access(h), types.P_ACCESS_DENIED)
	check(t, failure(h.SelectEncryptionMethod(g.ctx, "P_RSA_512,P_RSA_1024,")), types.P_NO_ACCEPTABLE_ENCRYPTION_CAPABILITY)
	must(h.SelectEncryptionMethod(g.ctx, "NULL"))(t)
	check(t, g.access(h), types.P_ACCESS_DENIED)

	// Passing an echo must not buy a CHAP digest of the secret.
	h = g.initiate(iioptest.Options{ID: "near", Handshake: iioptest.Null}, echo)
	must(h.SelectEncryptionMethod(g.ctx, "NULL"))(t)
	check(t, h.AuthenticationSucceeded(g.ctx), nil)
	check(t, failure(h.Challenge(g.ctx, chap.NewChallenge(16).Packet(""))), types.P_ACCESS_DENIED)
}

func TestHandshakesAreBoundedInNumberAndTime(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	patient := g.initiate(iioptest.Options{}, honest)
	g.callFrom("127.0.0.2")
	flood := g.application(iioptest.Options{})
	own := flood.HeartBeat()
	first := must(flood.Initiate(g.ctx, own))(t)
	for range 1024 {
		must(flood.Initiate(g.ctx, own))(t)
	}
	check(t, first.AbortAuthentication(g.ctx), orb.ObjectNotExist)
	must(patient.SelectAuthenticationMechanism(g.ctx, "P_OSA_MD5"))(t)
	g.Skip(61 * time.Second)
	check(t, g.access(patient), orb.ObjectNotExist)
}
