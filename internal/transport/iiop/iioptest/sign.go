package iioptest

import (
	"cmp"
	"context"
	"fmt"

	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// Select goes from Access to a Token, and returns the channel on which the
// Framework's request for a signature is announced.
func (a *Application) Select(ctx context.Context) (asked <-chan error, err error) {
	ref, err := a.Access.ObtainInterface(ctx, "P_DISCOVERY")
	if err != nil {
		return nil, err
	}
	vendors := []types.TpServiceProperty{{ServicePropertyName: "Service Name", ServicePropertyValueList: []string{"Prepaid"}}}
	services, err := csapi.IpServiceDiscoveryStub{Object: a.Object(ref)}.DiscoverService(ctx, "P_ACCOUNT_MANAGEMENT", vendors, 1)
	if err != nil {
		return nil, err
	}
	if len(services) != 1 {
		return nil, fmt.Errorf("discovered %d services", len(services))
	}
	own := &signer{listener{a}, make(chan error, 16)}
	ref, err = a.Access.ObtainInterfaceWithCallback(ctx, "P_SERVICE_AGREEMENT_MANAGEMENT",
		a.Serve("agreements", csapi.ServeIpAppServiceAgreementManagement(own)))
	if err != nil {
		return nil, err
	}
	a.Agreements = csapi.IpServiceAgreementManagementStub{Object: a.Object(ref)}
	a.Token, err = a.Agreements.SelectService(ctx, services[0].ServiceID)
	return own.asked, err
}

// Sign goes from Access to Manager. It signs in turn as soon as it is asked to
// sign, which may be before its own answer has reached the Framework.
func (a *Application) Sign(ctx context.Context) error {
	asked, err := a.Select(ctx)
	if err != nil {
		return err
	}
	a.monitor.Lock()
	err = a.Agreements.InitiateSignServiceAgreement(ctx, a.Token)
	a.monitor.Unlock()
	if err == nil {
		err = await(ctx, asked)
	}
	if err != nil {
		return err
	}
	signed, err := a.Agreements.SignServiceAgreement(ctx, a.Token, "a text of the application's own", cmp.Or(a.Algorithm, "NULL"))
	a.ManagerRef = signed.ServiceMgrInterface
	a.Manager = csapi.IpAccountManagerStub{Object: a.Object(signed.ServiceMgrInterface)}
	return err
}

// HeartBeat serves an IpAppHeartBeat.
func (a *Application) HeartBeat() op.Ref {
	return a.Serve("heart", csapi.ServeIpAppHeartBeat(listener{a}))
}

// A listener passes what the Framework says on to Heard.
type listener struct{ app *Application }

func (l listener) hear(ctx context.Context, what string) error {
	select {
	case l.app.Heard <- what:
	case <-ctx.Done():
	}
	return nil
}

func (l listener) Pulse(ctx context.Context) error { return l.hear(ctx, "pulse") }

func (l listener) TerminateAccess(ctx context.Context, _, _ string, _ []byte) error {
	return l.hear(ctx, "terminateAccess")
}

type signer struct {
	listener
	asked chan error
}

func (s *signer) SignServiceAgreement(context.Context, string, string, string) ([]byte, error) {
	s.app.monitor.Lock()
	defer s.app.monitor.Unlock()
	s.asked <- nil
	return s.app.Dummy, nil
}

// TerminateServiceAgreement protests, as Mobicents does whatever the signature.
func (s *signer) TerminateServiceAgreement(ctx context.Context, _, _ string, _ []byte) error {
	_ = s.hear(ctx, "terminateServiceAgreement") // cannot fail
	return &types.Exception{Name: types.P_INVALID_SIGNATURE}
}
