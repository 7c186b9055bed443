package iiop_test

import (
	"context"
	"errors"
	"net/netip"
	"slices"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/fw/chap"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func loopback() []netip.Prefix { return []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")} }

// Each of these is big-endian, asks for a vendor's service, and deadlocks if it is
// called back inside a selection or initiateSignServiceAgreement.
func TestLegacyApplications(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	g.Add(framework.Application{ID: "null", NullAuthenticationFrom: loopback()})
	g.Add(framework.Application{ID: "trusted", TrustedFrom: loopback()})
	user := types.NewTpAddress(rich)
	user.Name = "Zoë"
	for name, o := range map[string]iioptest.Options{
		"RFC 1994":                     {},
		"Mobicents 4, on JacORB":       {Dialect: chap.Mobicents, Latin1: true},
		"JDK fragments":                {Fragment: 1024},
		"never challenges":             {Passive: true},
		"Mobicents 3":                  {ID: "null", Handshake: iioptest.Null},
		"Parlay 3, never challenges":   {ID: "null", Handshake: iioptest.Null, Passive: true},
		"trusted":                      {ID: "trusted", Handshake: iioptest.Trusted},
		"trusted, but challenges NULL": {ID: "trusted", Handshake: iioptest.Null},
	} {
		t.Log(name)
		a, heard := g.connect(o)
		id := must(a.Manager.QueryBalanceReq(g.ctx, slices.Repeat([]types.TpAddress{user}, 100)))(t)
		if res := next[*op.QueryBalanceRes](t, heard); res.QueryID != id || len(res.Balances) != 100 || res.Balances[99].UserID != user {
			t.Errorf("got %+v", res)
		}
		// It ends access without ending the agreement.
		if o.Handshake == iioptest.CHAP {
			check(t, a.Access.TerminateAccess(g.ctx, "bye", []byte("NULL")), nil)
		} else {
			check(t, a.Access.EndAccess(g.ctx, nil), nil)
		}
		check(t, failure(a.Manager.GetNotification(g.ctx)), orb.ObjectNotExist)
	}
}

func TestNameServiceAndAdvertisedHosts(t *testing.T) {
	g := newRig(t, iiop.Settings{Names: []string{"osa/fw/IpInitial"}, Advertise: []string{"gw.example.org", "[2001:db8::1]:900"}})
	root := g.application(iioptest.Options{}).Corbaloc("NameService")
	text := func(s string) func(*cdr.Encoder) { return func(e *cdr.Encoder) { e.String(s) } }
	var isExt bool
	check(t, root.Call(g.ctx, "_is_a", text("IDL:omg.org/CosNaming/NamingContextExt:1.0"), func(d *cdr.Decoder) { isExt = d.Bool() }), nil)
	for _, name := range []string{"IpInitial", "osa/fw/IpInitial"} {
		var ref op.Ref
		check(t, root.Call(g.ctx, "resolve_str", text(name), func(d *cdr.Decoder) { ref = d.Ref() }), nil)
		want := []giop.Endpoint{{Host: "gw.example.org", Port: netip.MustParseAddrPort(g.addr).Port()}, {Host: "2001:db8::1", Port: 900}}
		if p := must(giop.ParseRef(ref))(t); !isExt || p.Key != "IpInitial" || !slices.Equal(p.Endpoints, want) || string(ref) != g.iiop.InitialRef() {
			t.Errorf("%s: got %+v", name, p)
		}
	}
}

// A slowSigner has the Framework's signature asked for before it gives its own.
type slowSigner struct {
	fw.IpAppServiceAgreementManagement
	asked  chan struct{}
	answer chan error
}

func (s slowSigner) SignServiceAgreement(context.Context, string, string, string) ([]byte, error) {
	s.asked <- struct{}{}
	return nil, <-s.answer
}

func TestSigningWaitsForTheApplicationsAnswer(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	a := g.application(iioptest.Options{})
	check(t, a.Authenticate(g.ctx), nil)
	for answer, want := range map[error]error{nil: nil, &types.Exception{Name: types.P_INVALID_AGREEMENT_TEXT}: types.P_SERVICE_ACCESS_DENIED} {
		must(a.Select(g.ctx))(t)
		signer := slowSigner{asked: make(chan struct{}), answer: make(chan error)}
		a.Serve("agreements", csapi.ServeIpAppServiceAgreementManagement(signer))
		check(t, a.Agreements.InitiateSignServiceAgreement(g.ctx, a.Token), nil)
		receive(t, signer.asked)
		signed := make(chan error)
		go func() { signed <- failure(a.Agreements.SignServiceAgreement(g.ctx, a.Token, "", "")) }()
		// The token is spent once that call is in and waiting.
		eventually(t, func() bool {
			return errors.Is(a.Agreements.InitiateSignServiceAgreement(g.ctx, a.Token), types.P_INVALID_SERVICE_TOKEN)
		})
		signer.answer <- answer
		check(t, receive(t, signed), want)
	}
}

func TestDummySignatures(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	dummy := make([]byte, 10)
	a, _ := g.connect(iioptest.Options{Dummy: dummy})
	check(t, a.Agreements.TerminateServiceAgreement(g.ctx, a.Token, "", dummy), nil)
	check(t, a.Access.RelinquishInterface(g.ctx, "P_DISCOVERY", "", dummy), nil)
	check(t, a.Access.TerminateAccess(g.ctx, "", dummy), nil)

	// This client answers a challenge with its dummy too, and insists on RSA.
	g.Add(framework.Application{ID: "dummy", NullAuthenticationFrom: loopback(), AnySignature: true})
	a, heard := g.connect(iioptest.Options{ID: "dummy", Handshake: iioptest.Null, Passive: true, Dummy: dummy, Algorithm: "P_MD5_RSA_512"})
	g.expectBalance(heard, g.debit(a, rich, 1), 9999)
	for list, want := range map[string]string{"P_MD5_RSA_512,NULL": "NULL", "SP_VENDOR, P_MD5_RSA_512": "SP_VENDOR"} {
		if got := must(a.Access.SelectSigningAlgorithm(g.ctx, list))(t); got != want {
			t.Errorf("from %q it chose %q, want %q", list, got, want)
		}
	}

	// The setting opens no way around CHAP, or around the list of addresses.
	check(t, g.application(iioptest.Options{ID: "dummy", Secret: "a guess"}).Authenticate(g.ctx), types.P_ACCESS_DENIED)
	g.update("dummy", func(a *framework.Application) { a.NullAuthenticationFrom = nil })
	check(t, g.application(a.Options).Authenticate(g.ctx), types.P_NO_ACCEPTABLE_ENCRYPTION_CAPABILITY)
}

func TestAnApplicationKeepsItsDomainIDAndShortSecret(t *testing.T) {
	g := newRig(t, iiop.Settings{})
	const domainID = `ACME\gw/ivr: Zoë 1`
	login := func(id string) error { return g.application(iioptest.Options{ID: id, Secret: "1234"}).Connect(g.ctx) }
	add := func(id, domainID string) error {
		return failure(g.Framework.Add(g.ctx, framework.Application{ID: id, DomainID: domainID, Secret: "1234", ShortSecret: true}))
	}
	check(t, add("ivr", domainID), nil)
	g.restart()
	check(t, login(domainID), nil)
	check(t, login("ivr"), nil)

	// No name leads to two applications.
	check(t, add("second", domainID), types.ErrExists)
	check(t, add("second", "ivr"), types.ErrExists)
	g.update("ivr", func(a *framework.Application) { a.DomainID = "renamed" })
	check(t, add("renamed", ""), types.ErrExists)

	// A name that is given up is free, and lets nobody in.
	check(t, login(domainID), types.P_ACCESS_DENIED)
	check(t, add("second", domainID), nil)
	check(t, g.Framework.Remove(g.ctx, "ivr"), nil)
	check(t, add("ivr", ""), nil)
	check(t, login("renamed"), types.P_ACCESS_DENIED)
}
