package iioptest

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"

	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/fw/chap"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/wire/op"
)

// A Handshake is a way to authenticate.
type Handshake int

const (
	// CHAP is Parlay 4's.
	CHAP Handshake = iota
	// Null is Parlay 3's echo.
	Null
	// Trusted is Parlay 3's first call and nothing more.
	Trusted
)

// ErrAborted says that the Framework gave a handshake up.
var ErrAborted = errors.New("the Framework aborted the authentication")

// Initiate makes first contact, as the owner of the given authentication object.
func (a *Application) Initiate(ctx context.Context, own op.Ref) (csapi.IpAPILevelAuthenticationStub, error) {
	initial := csapi.IpInitialStub{Object: a.Corbaloc("IpInitial")}
	domain := fw.TpAuthDomain{DomainID: fw.TpDomainID{Kind: fw.P_CLIENT_APPLICATION, Value: a.ID}, AuthInterface: own}
	var err error
	if a.Handshake == CHAP {
		domain, err = initial.InitiateAuthenticationWithVersion(ctx, domain, "P_OSA_AUTHENTICATION", "P_PARLAY_4")
	} else {
		domain, err = initial.InitiateAuthentication(ctx, domain, "P_OSA_AUTHENTICATION")
	}
	return csapi.IpAPILevelAuthenticationStub{Object: a.Object(domain.AuthInterface)}, err
}

// Authenticate goes from corbaloc to Access.
func (a *Application) Authenticate(ctx context.Context) error {
	own := &authentication{app: a, verdict: make(chan error, 2)}
	// The verdict on an earlier handshake may still be on its way, so each has its own key.
	framework, err := a.Initiate(ctx, a.Serve("authentication/"+rand.Text(), csapi.ServeIpClientAPILevelAuthentication(own)))
	if err == nil && a.Handshake != Trusted {
		err = a.negotiate(ctx, framework)
	}
	if err == nil {
		err = await(ctx, own.verdict)
	}
	if err != nil {
		return err
	}
	access, err := framework.RequestAccess(ctx, "P_OSA_ACCESS", a.Serve("access", csapi.ServeIpClientAccess(listener{a})))
	a.Access = csapi.IpAccessStub{Object: a.Object(access)}
	if err == nil && a.Handshake == CHAP {
		_, err = a.Access.SelectSigningAlgorithm(ctx, "NULL")
	}
	return err
}

func await(ctx context.Context, verdict <-chan error) error {
	select {
	case err := <-verdict:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (a *Application) negotiate(ctx context.Context, framework csapi.IpAPILevelAuthenticationStub) error {
	choose, offer, want := framework.SelectAuthenticationMechanism, "P_OSA_MD5", "P_OSA_MD5"
	if a.Handshake == Null {
		choose, offer, want = framework.SelectEncryptionMethod, "NULL,P_RSA_512,P_RSA_1024", "NULL"
		if a.Passive {
			offer, want = "", ""
		}
	}
	a.monitor.Lock()
	chosen, err := choose(ctx, offer)
	a.monitor.Unlock()
	switch {
	case err != nil:
		return err
	case chosen != want:
		return fmt.Errorf("the Framework chose %q from %q", chosen, offer)
	case a.Passive:
		return nil
	}
	if err := a.challenge(ctx, framework); err != nil {
		return err
	}
	return framework.AuthenticationSucceeded(ctx)
}

func (a *Application) challenge(ctx context.Context, framework csapi.IpAPILevelAuthenticationStub) (err error) {
	c := chap.NewChallenge(50)
	var answer []byte
	var right bool
	if a.Handshake == Null {
		answer, err = framework.Authenticate(ctx, c.Value)
		right = bytes.Equal(answer, c.Value)
	} else {
		answer, err = framework.Challenge(ctx, c.Packet(""))
		dialect, ok := c.Verify(answer, a.Secret)
		right = ok && dialect == a.Dialect
	}
	if err == nil && !right {
		return fmt.Errorf("the Framework's answer %x is wrong", answer)
	}
	return err
}

type authentication struct {
	app     *Application
	verdict chan error
}

func (o *authentication) Authenticate(_ context.Context, challenge []byte) ([]byte, error) {
	o.app.monitor.Lock()
	defer o.app.monitor.Unlock()
	if o.app.Dummy != nil {
		return o.app.Dummy, nil
	}
	return challenge, nil
}

func (o *authentication) Challenge(_ context.Context, packet []byte) ([]byte, error) {
	o.app.monitor.Lock()
	defer o.app.monitor.Unlock()
	c, err := chap.ParseChallenge(packet)
	if len(c.Value) > 127 {
		err = errors.New("the value's size is negative as a Java byte")
	}
	return c.Answer(o.app.Dialect, o.app.Secret, o.app.ID), err
}

func (o *authentication) AbortAuthentication(context.Context) error {
	o.verdict <- ErrAborted
	return nil
}

func (o *authentication) AuthenticationSucceeded(context.Context) error {
	o.verdict <- nil
	return nil
}
