package iiop

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"os"

	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/iiop/csapi"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
)

// Source implements [fw.Transport].
func (s *Server) Source(ctx context.Context) netip.Addr { return orb.RequestOf(ctx).Remote.Addr() }

// AfterReply implements [fw.Transport].
func (s *Server) AfterReply(ctx context.Context, f func()) { orb.RequestOf(ctx).AfterReply(f) }

// Refer implements [fw.Transport].
func (s *Server) Refer(ctx context.Context, typeID, key string) op.Ref {
	return s.refer(orb.RequestOf(ctx).Local.Addr().WithZone("").String(), typeID, key)
}

// ReferToManager implements [fw.Transport].
func (s *Server) ReferToManager(ctx context.Context, token string) op.Ref {
	return s.Refer(ctx, fw.IpAccountManagerType, managerPrefix+token)
}

// InitialRef returns the stringified IOR of IpInitial.
func (s *Server) InitialRef() string {
	host := s.listening.IP.String()
	if name, err := os.Hostname(); err == nil && s.listening.IP.IsUnspecified() {
		host = name
	}
	return string(s.refer(host, fw.IpInitialType, fw.InitialKey))
}

// refer writes host into the reference, unless others are advertised.
func (s *Server) refer(host, typeID, key string) op.Ref {
	p := giop.Profile{Version: giop.V12, Endpoints: s.advertised, Key: key, CodeSet: giop.UTF8}
	if p.Endpoints == nil {
		p.Endpoints = []giop.Endpoint{{Host: host, Port: uint16(s.listening.Port)}}
	}
	return p.Ref(typeID)
}

// Check implements [fw.Transport]. One endpoint within the rule is enough, because
// a host with several addresses lists them all, and the others are never dialled.
func (s *Server) Check(ctx context.Context, rule netguard.Rule, ref op.Ref) error {
	p, err := giop.ParseRef(ref)
	if err != nil {
		s.log.Warn("callback object refused", "from", rule.Caller, "error", err, "fix", "have the client pass an object that has an IIOP profile")
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, s.settings.CallbackTimeout)
	defer cancel()
	for _, endpoint := range p.Endpoints {
		if _, err = s.guard.Resolve(ctx, rule, endpoint.Host); err == nil {
			return nil
		}
	}
	// The cause stays in the log, or anyone could ask which names resolve here.
	s.log.Warn("callback object refused", "from", rule.Caller, "error", fmt.Sprintf("%.256v", err),
		"fix", "add its host and the caller's address to the application's --callback-host, or have its ORB publish the address that it calls from")
	return fmt.Errorf("its host, %.64q, is not known as the caller's own or as one of the application's callback hosts", p.Endpoints[0].Host)
}

// Remote implements [fw.Transport].
func (s *Server) Remote(application string, rule netguard.Rule, ref op.Ref) fw.Remote {
	route := orb.Route{Dial: func(ctx context.Context, to giop.Endpoint) (net.Conn, error) {
		return s.guard.Connect(ctx, rule, to.Host, to.Port)
	}}
	if application != "" {
		route.Name = fmt.Sprint(application, rule)
	}
	o := s.client.Object(ref, route)
	return fw.Remote{
		Authentication: csapi.IpClientAPILevelAuthenticationStub{Object: o},
		Access:         csapi.IpClientAccessStub{Object: o},
		Agreements:     csapi.IpAppServiceAgreementManagementStub{Object: o},
		HeartBeat:      csapi.IpAppHeartBeatStub{Object: o},
		HeartBeatMgmt:  csapi.IpAppHeartBeatMgmtStub{Object: o},
		Events:         csapi.IpAppEventNotificationStub{Object: o},
		Faults:         csapi.IpAppFaultManagerStub{Object: o},
		Exists:         o.Exists,
	}
}
