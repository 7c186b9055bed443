package fw

import (
	"context"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// The kinds of object in an access session. The P_ names are the ones that
// obtainInterface takes.
const (
	accessKind    = "access"
	pulseKind     = "pulse"
	discoveryName = "P_DISCOVERY"
	signingName   = "P_SERVICE_AGREEMENT_MANAGEMENT"
	heartbeatName = "P_HEARTBEAT_MANAGEMENT"
	oamName       = "P_OAM"
	eventsName    = "P_EVENT_NOTIFICATION"
	faultName     = "P_FAULT_MANAGER"
	loadName      = "P_LOAD_MANAGER"
	lifecycleName = "P_SERVICE_INSTANCE_LIFECYCLE_MANAGER"
)

// object returns the session's object of the given kind. An unknown kind gives the zero Object.
func (s *accessSession) object(kind string) Object {
	o := func(typeID string, impl types.IpInterface) Object {
		return Object{Type: typeID, Impl: impl, Private: true}
	}
	switch kind {
	case accessKind:
		return o(IpAccessType, access{s})
	case discoveryName:
		return o(IpServiceDiscoveryType, discovery{s})
	case signingName:
		return o(IpServiceAgreementManagementType, signing{s})
	case heartbeatName:
		return o(IpHeartBeatMgmtType, heartbeat{s})
	case pulseKind:
		return o(IpHeartBeatType, heartbeat{s})
	case oamName:
		return o(IpOAMType, oam{s})
	case eventsName:
		return o(IpEventNotificationType, events{s})
	case faultName:
		return o(IpFaultManagerType, faults{s})
	case loadName:
		return o(IpLoadManagerType, loadManager{s})
	case lifecycleName:
		return s.lifecycleObject(s.row.Application)
	}
	return Object{}
}

func (srv *AccessServer) findInSession(ctx context.Context, kind, name string) (Object, error) {
	s := srv.sessionNamed(name)
	if id, _, _ := strings.Cut(name, "/"); s.object(kind).Type == "" || !appid.WellFormed(id) {
		return Object{}, errNoObject
	}
	return store.Do(ctx, srv.service.Writer(), unlocked, func(tx store.Tx) (Object, error) {
		var live bool
		s.row, s.app, live = s.read(tx)
		if _, obtained := s.row.Obtained[kind]; !live || !obtained && kind != accessKind && kind != pulseKind {
			return Object{}, errNoObject
		}
		return s.object(kind), nil
	})
}

// access implements IpAccess.
type access struct{ *accessSession }

func (a access) ListInterfaces(context.Context) ([]string, error) { return a.names(), nil }

func (a access) names() []string {
	names := []string{discoveryName, signingName, heartbeatName, oamName, eventsName, faultName, loadName}
	if a.app.FrameworkRole {
		names = append(names, lifecycleName)
	}
	return names
}

func needsCallback(name string) bool {
	return name == signingName || name == eventsName || name == faultName || name == loadName
}

func (a access) ObtainInterface(ctx context.Context, name string) (op.Ref, error) {
	if needsCallback(name) {
		return "", exception(types.P_INVALID_INTERFACE_NAME, "%s calls back; use obtainInterfaceWithCallback", name)
	}
	return a.ObtainInterfaceWithCallback(ctx, name, "")
}

func (a access) ObtainInterfaceWithCallback(ctx context.Context, name string, client op.Ref) (op.Ref, error) {
	if name == lifecycleName && !a.app.FrameworkRole {
		return "", exception(types.P_ACCESS_DENIED, "%s needs the framework role", name)
	}
	if !slices.Contains(a.names(), name) {
		return "", exception(types.P_INVALID_INTERFACE_NAME, "%.64q is not served; these are: %s", name, strings.Join(a.names(), ", "))
	}
	if client != "" || needsCallback(name) {
		if err := a.checkCallback(ctx, "clientInterface", a.row.rule(a.app), client); err != nil {
			return "", err
		}
	}
	err := a.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		if row.Obtained == nil {
			row.Obtained = map[string]op.Ref{}
		}
		row.Obtained[name] = client
		return nil
	})
	if err != nil {
		return "", err
	}
	if name == heartbeatName && client != "" {
		a.supervise(ctx, client)
	}
	return a.refer(ctx, a.object(name).Type, name), nil
}

func (a access) ReleaseInterface(ctx context.Context, name string) error {
	err := a.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		if _, obtained := row.Obtained[name]; !obtained {
			return exception(types.P_INVALID_INTERFACE_NAME, "%.64q has not been obtained", name)
		}
		delete(row.Obtained, name)
		switch name {
		case heartbeatName:
			row.Pulse, row.Supervised = pulse{}, 0
		case eventsName:
			row.Events = nil
		}
		return nil
	})
	if err == nil && name == heartbeatName {
		a.setPulse(pulse{})
	}
	return err
}

func (a access) RelinquishInterface(ctx context.Context, name, _ string, _ []byte) error {
	return a.ReleaseInterface(ctx, name)
}

func (a access) SelectSigningAlgorithm(ctx context.Context, list string) (string, error) {
	algorithm, ok := choose(list, isNull)
	if !ok && a.app.AnySignature {
		algorithm, ok = choose(list, func(name string) bool { return len(name) <= maxAlgorithmName })
	}
	if !ok {
		a.warnOfAlgorithm(list)
		return "", exception(types.P_NO_ACCEPTABLE_SIGNING_ALGORITHM, "only NULL signing is served")
	}
	return algorithm, a.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		row.Signing = &algorithm
		return nil
	})
}

func (a access) EndAccess(ctx context.Context, _ []TpProperty) error {
	defer a.setPulse(pulse{})
	_, err := a.end(ctx, "its application asked for that")
	return err
}

func (a access) TerminateAccess(ctx context.Context, _ string, _ []byte) error {
	return a.EndAccess(ctx, nil)
}
