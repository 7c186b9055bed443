package gateway

import (
	"context"
	"fmt"
	"net"

	"github.com/osa-am/parlay/app"
)

// ClientConfig returns what [app.Dial] needs to reach this server as an application. An
// embedded server is reached in memory, and any other through its listener.
func (g *Gateway) ClientConfig(application, secret string) app.Config {
	config := app.Config{URL: g.Local.URL, Application: application, Secret: secret, Log: g.options.Log}
	if g.inProcess != nil {
		config.URL = "ws://" + g.inProcess.Addr().String()
		config.DialContext = g.dialInProcess
	}
	return config
}

func (g *Gateway) dialInProcess(ctx context.Context, _, _ string) (net.Conn, error) {
	client, server := net.Pipe()
	if err := g.inProcess.Hand(ctx, server); err != nil {
		return nil, fmt.Errorf("connecting to the server in this process: %w", err)
	}
	return client, nil
}

// inProcessAddr is a host name that never resolves, so that the URL cannot lead a secret
// to any other server.
type inProcessAddr struct{}

func (inProcessAddr) Network() string { return "pipe" }
func (inProcessAddr) String() string  { return "in-process.invalid" }
