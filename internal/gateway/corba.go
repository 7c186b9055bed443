package gateway

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/iiop"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
)

// iorFile, in the data folder, holds the stringified IOR of IpInitial.
const iorFile = "IpInitial.ior"

// CORBASettings are the section [corba] of the settings file. docs/corba.md describes each.
type CORBASettings struct {
	Advertise                  []string `toml:"advertise"`
	Names                      []string `toml:"names"`
	PublishNaming              string   `toml:"publish_naming"`
	PublishInitial             string   `toml:"publish_initial"`
	CallbackTimeout            Duration `toml:"callback_timeout"`
	CallbackBytes              uint32   `toml:"callback_bytes"`
	Heartbeat                  Duration `toml:"heartbeat"`
	Connections                uint32   `toml:"connections"`
	UnauthenticatedConnections uint32   `toml:"unauthenticated_connections"`
}

// corbaListeners are the IIOP port, and the two that publish a reference. One that is off is nil.
type corbaListeners struct{ iiop, naming, initial net.Listener }

func (g *Gateway) openCORBAListeners(ctx context.Context) (l corbaListeners, err error) {
	c := &g.settings.CORBA
	if isOff(g.settings.IIOP) {
		if !isOff(c.PublishNaming) || !isOff(c.PublishInitial) {
			return l, errors.New("corba.publish_naming and corba.publish_initial refer clients to the IIOP listener, which is off; set --iiop")
		}
		return l, nil
	}
	l.iiop, err = g.listen(ctx, "iiop", g.settings.IIOP, false)
	if err != nil {
		return l, fmt.Errorf("%w (IIOP never uses TLS, and --iiop off does without it)", err)
	}
	g.IIOP = reachable(l.iiop)
	g.Local.IIOP = g.IIOP
	if !isOff(c.PublishNaming) {
		l.naming, err = g.listen(ctx, "corba.publish_naming", c.PublishNaming, false)
	}
	if err == nil && !isOff(c.PublishInitial) {
		l.initial, err = g.listen(ctx, "corba.publish_initial", c.PublishInitial, false)
	}
	return l, err
}

func isOff(address string) bool { return address == "" || address == "off" }

// serveIIOP does nothing without an IIOP listener.
func (g *Gateway) serveIIOP(l corbaListeners) error {
	if l.iiop == nil {
		return nil
	}
	c := &g.settings.CORBA
	server, err := iiop.Serve(l.iiop, g.Framework, iiop.Settings{
		Advertise: c.Advertise, Names: c.Names, Heartbeat: c.Heartbeat.Duration, OtherNodes: g.otherNodes,
		CallbackTimeout: c.CallbackTimeout.Duration, CallbackBytes: int(c.CallbackBytes),
		Limits: orb.Limits{
			Message: int(g.settings.Limits.MessageBytes), Connections: int(c.Connections), Unauthenticated: int(c.UnauthenticatedConnections),
		},
	}, netguard.Guard{})
	if err != nil {
		return fmt.Errorf("the settings under [corba]: %w", err)
	}
	g.onShutdown(func(ctx context.Context) error { server.Shutdown(ctx); return nil })
	if l.naming != nil {
		server.PublishNaming(l.naming)
	}
	if l.initial != nil {
		server.PublishInitial(l.initial)
	}
	if g.settings.Data == "" {
		return nil
	}
	if err := os.MkdirAll(g.settings.Data, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(g.settings.Data, iorFile), []byte(server.InitialRef()+"\n"), 0o600)
}
