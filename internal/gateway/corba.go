package gateway

import (
	"context"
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
	CallbackTimeout            Duration `toml:"callback_timeout"`
	CallbackBytes              uint32   `toml:"callback_bytes"`
	Heartbeat                  Duration `toml:"heartbeat"`
	Connections                uint32   `toml:"connections"`
	UnauthenticatedConnections uint32   `toml:"unauthenticated_connections"`
}

// serveIIOP does nothing without a listener.
func (g *Gateway) serveIIOP(listener net.Listener) error {
	if listener == nil {
		return nil
	}
	c := &g.settings.CORBA
	server, err := iiop.Serve(listener, g.Framework, iiop.Settings{
		Advertise: c.Advertise, Names: c.Names, Heartbeat: c.Heartbeat.Duration,
		CallbackTimeout: c.CallbackTimeout.Duration, CallbackBytes: int(c.CallbackBytes),
		Limits: orb.Limits{
			Message: int(g.settings.Limits.MessageBytes), Connections: int(c.Connections), Unauthenticated: int(c.UnauthenticatedConnections),
		},
	}, netguard.Guard{})
	if err != nil {
		return fmt.Errorf("the settings under [corba]: %w", err)
	}
	g.onShutdown(func(ctx context.Context) error { server.Shutdown(ctx); return nil })
	if g.settings.Data == "" {
		return nil
	}
	if err := os.MkdirAll(g.settings.Data, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(g.settings.Data, iorFile), []byte(server.InitialRef()+"\n"), 0o600)
}
