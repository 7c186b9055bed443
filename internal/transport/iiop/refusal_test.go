package iiop_test

import (
	"strings"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
)

func TestEachRefusalLogsOneWarningWithItsFix(t *testing.T) {
	t.Parallel()
	connect := func(o iioptest.Options) func(*rig) error {
		return func(g *rig) error { return g.application(o).Connect(g.ctx) }
	}
	initiate := func(id, authType, version string) func(*rig) error {
		return func(g *rig) error {
			a := g.application(iioptest.Options{})
			domain := fw.TpAuthDomain{DomainID: fw.TpDomainID{Value: id}, AuthInterface: a.HeartBeat()}
			return failure(csapi.IpInitialStub{Object: a.Corbaloc("IpInitial")}.InitiateAuthenticationWithVersion(g.ctx, domain, authType, version))
		}
	}
	parlay3 := iioptest.Options{Handshake: iioptest.Null}
	for fix, refused := range map[string]func(*rig) error{
		"Framework version":               initiate("demo", "P_OSA_AUTHENTICATION", "P_PARLAY_2_1"),
		"type to P_OSA_AUTHENTICATION":    initiate("demo", "P_AUTHENTICATION", "P_PARLAY_4"),
		"ClientAppID":                     initiate("", "P_OSA_AUTHENTICATION", "P_PARLAY_4"),
		"--domain-id":                     connect(iioptest.Options{ID: `ACME\ivr`, Secret: "a secret"}),
		"parlay app rotate --secret":      connect(iioptest.Options{ID: "demo", Secret: "a guess"}),
		"--callback-host":                 connect(iioptest.Options{Host: "unknown.example.org"}),
		"demo --null-authentication-from": connect(parlay3),
		"null --any-signature":            connect(iioptest.Options{ID: "null", Handshake: iioptest.Null, Dummy: make([]byte, 10)}),
		"demo --any-signature":            connect(iioptest.Options{Algorithm: "P_MD5_RSA_512"}),
		"add P_OSA_MD5": func(g *rig) error {
			return failure(g.initiate(iioptest.Options{}, honest).SelectAuthenticationMechanism(g.ctx, "P_OSA_HMAC_MD5_96"))
		},
		"to NULL encryption": func(g *rig) error {
			return failure(g.initiate(parlay3, honest).SelectEncryptionMethod(g.ctx, "P_RSA_512"))
		},
		"let the server reach": func(g *rig) error {
			return g.access(g.selected(func([]byte) ([]byte, error) { return nil, orb.Transient.Because(nil) }))
		},
		"select one method": func(g *rig) error {
			return failure(g.selected(honest).SelectAuthenticationMechanism(g.ctx, "P_OSA_MD5"))
		},
		"demo --framework-role": func(g *rig) error {
			return g.application(iioptest.Options{}).Corbaloc("LifecycleManager/demo").Call(g.ctx, "destroyServiceManager", nil, nil)
		},
		"to P_OSA_ACCESS": func(g *rig) error { return failure(g.selected(honest).RequestAccess(g.ctx, "SP_OTHER", "")) },
		"to NULL signing": func(g *rig) error {
			a, _ := g.connect(iioptest.Options{})
			return failure(a.Access.SelectSigningAlgorithm(g.ctx, "P_MD5_RSA_1024"))
		},
		"demo --trusted-from 127.0.0.1": func(g *rig) error {
			h := g.initiate(iioptest.Options{Handshake: iioptest.Trusted}, honest)
			// Such a client only waits, so the warning must come unprompted.
			eventually(g.t, func() bool { return g.log.Contains("level=WARN") })
			return g.access(h)
		},
	} {
		t.Run(fix, func(t *testing.T) {
			g := newRig(t, iiop.Settings{})
			g.Add(framework.Application{ID: "null", NullAuthenticationFrom: loopback()})
			if refused(g) == nil {
				t.Fatal("it was not refused")
			}
			warnings := g.logged("level=WARN")
			_, advice, _ := strings.Cut(strings.Join(warnings, ""), " fix=")
			if len(warnings) != 1 || !strings.Contains(advice, fix) {
				t.Errorf("the warnings are %q", warnings)
			}
		})
	}
}
