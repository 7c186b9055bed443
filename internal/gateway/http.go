package gateway

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"
)

// serveHTTP does nothing without a listener. It uses TLS unless encryption is nil.
func (g *Gateway) serveHTTP(l net.Listener, encryption *tls.Config, handler http.Handler) (stop func(context.Context) error) {
	if l == nil {
		return stopNothing
	}
	server := &http.Server{
		Handler: drainBody(handler), ErrorLog: slog.NewLogLogger(g.options.Log.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 2 * time.Minute, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 16 << 10,
	}
	if encryption != nil {
		l = tls.NewListener(l, encryption)
	}
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
			g.fail(fmt.Errorf("serving %s: %w", l.Addr(), err))
		}
	})
	return func(ctx context.Context) error {
		defer serving.Wait()
		// Half of the time is left for WebSocket sessions, which net/http does not count.
		if deadline, ok := ctx.Deadline(); ok {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
			defer cancel()
		}
		if server.Shutdown(ctx) != nil {
			return server.Close()
		}
		return nil
	}
}

func stopNothing(context.Context) error { return nil }

// drainBody reads the rest of a large request body after a refusal. Many clients send all
// of it before they read, and would otherwise get a connection reset instead of the error.
func drainBody(handler http.Handler) http.Handler {
	// net/http does this itself for a small body.
	const small, most, within = 256 << 10, 16 << 20, 2 * time.Second
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := r.Body
		handler.ServeHTTP(w, r)
		sending := r.ContentLength < 0 || small <= r.ContentLength && r.ContentLength <= most
		if sending && r.Header.Get("Expect") == "" && http.NewResponseController(w).SetReadDeadline(time.Now().Add(within)) == nil {
			_, _ = io.CopyN(io.Discard, body, most) // an error here does not change the response
		}
	})
}
