//go:build interop

package app_test

import (
	"context"
	"net"
	"net/url"
	"sync/atomic"
	"testing"
	"time"
)

// freezable relays to an address. While frozen is set it still accepts connections, but
// passes nothing on, as a stopped process would.
func freezable(t *testing.T, address string, frozen *atomic.Bool) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { listener.Close() })
	relay := func(to, from net.Conn) {
		defer to.Close()
		buffer := make([]byte, 4096)
		for {
			n, err := from.Read(buffer)
			if err != nil {
				return
			}
			if !frozen.Load() {
				_, _ = to.Write(buffer[:n])
			}
		}
	}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial("tcp", address)
			if err != nil {
				client.Close()
				continue
			}
			go relay(client, server)
			go relay(server, client)
		}
	}()
	return listener.Addr().String()
}

func TestAClientWithCallsWaitingLeavesAFrozenNode(t *testing.T) {
	s, _ := start(t)
	config := s.Config()
	healthy, err := url.Parse(config.URL)
	must(t, err)
	var frozen atomic.Bool
	config.URL, config.Fallbacks = "ws://"+freezable(t, healthy.Host, &frozen), []string{config.URL}
	c := s.Dial(config)
	wantBalance(t, c, "EUR 100.00")

	frozen.Store(true)
	// That is less than the 12 s of the watchdog and one more try at the frozen node.
	ctx, cancel := context.WithTimeout(t.Context(), 19*time.Second)
	defer cancel()
	start := time.Now()
	_, err = c.Debit(ctx, rich, cents(1), "EUR")
	must(t, err)
	t.Log("the debit took", time.Since(start))
	wantBalance(t, c, "EUR 99.99")
}
