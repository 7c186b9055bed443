package app

import (
	"bufio"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/wire/frame"
)

// tryDial dials, through a proxy if that is not nil, and hangs up.
func tryDial(ctx context.Context, config Config, proxy *url.URL) error {
	var l connector
	if err := l.init(&config); err != nil {
		return err
	}
	l.dialer.Proxy = http.ProxyURL(proxy)
	socket, err := l.dial(ctx)
	if err != nil {
		return err
	}
	return socket.Close()
}

// dialProxied has a proxy do something in the place of connecting.
func dialProxied(ctx context.Context, t *testing.T, answer func(net.Conn)) error {
	proxy, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer proxy.Close()
	go func() {
		if conn, err := proxy.Accept(); err == nil {
			defer conn.Close()
			_, _ = http.ReadRequest(bufio.NewReader(conn))
			answer(conn)
			_, _ = io.Copy(io.Discard, conn)
		}
	}()
	return tryDial(ctx, Config{URL: "ws://" + proxy.Addr().String()}, &url.URL{Scheme: "http", Host: proxy.Addr().String()})
}

func TestAProxyThatRefusesOrHangs(t *testing.T) {
	t.Parallel()
	for status, want := range map[string]string{"403 Forbidden": "Forbidden", "403": "proxy"} {
		err := dialProxied(t.Context(), t, func(conn net.Conn) { _, _ = io.WriteString(conn, "HTTP/1.1 "+status+"\r\n\r\n") })
		if err == nil || permanent(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", status, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := dialProxied(ctx, t, func(net.Conn) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled dial gave %v", err)
	}
}

func upgrading(subprotocols ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if socket, err := (&websocket.Upgrader{Subprotocols: subprotocols}).Upgrade(w, r, nil); err == nil {
			_ = socket.Close()
		}
	}
}

func TestATLSConfigCanBeSharedWithHTTP2(t *testing.T) {
	t.Parallel()
	server := httptest.NewUnstartedServer(upgrading(frame.Subprotocol))
	server.EnableHTTP2, server.TLS = true, &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	server.StartTLS()
	defer server.Close()
	shared := server.Client().Transport.(*http.Transport).TLSClientConfig
	shared.NextProtos = []string{"h2", "http/1.1"}
	if err := tryDial(t.Context(), Config{URL: server.URL, TLS: shared}, nil); err != nil || len(shared.NextProtos) != 2 {
		t.Errorf("got %v, and the config offers %v", err, shared.NextProtos)
	}
}

// Whatever else answers at a URL for a while must not end the session.
func TestAnotherWebSocketServerIsPassedOver(t *testing.T) {
	t.Parallel()
	server := httptest.NewServer(upgrading())
	defer server.Close()
	if err := tryDial(t.Context(), Config{URL: server.URL}, nil); err == nil || permanent(err) {
		t.Errorf("got %v", err)
	}
}
