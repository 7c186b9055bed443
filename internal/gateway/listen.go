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
	"net/netip"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/osa-am/parlay/internal/frame"
)

// listen opens a listener, if it is safe to. encrypted says whether what is served
// on it will be.
func (g *Gateway) listen(ctx context.Context, setting, address string, encrypted bool) (net.Listener, error) {
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err == nil && !resolved.IP.IsLoopback() {
		err = g.permitExposure(ctx, encrypted)
	}
	var l net.Listener
	switch {
	case err != nil:
	case g.options.Listen != nil:
		l, err = g.options.Listen(setting, resolved.String())
	default:
		l, err = net.ListenTCP("tcp", resolved)
	}
	if err != nil {
		return nil, fmt.Errorf("--%s %s: %w", setting, address, err)
	}
	// Whatever serves on it closes it too, unless the start fails first.
	g.onShutdown(func(context.Context) error { _ = l.Close(); return nil })
	return l, nil
}

func (g *Gateway) permitExposure(ctx context.Context, encrypted bool) error {
	if g.settings.Demo {
		return errors.New("--demo has a well-known secret, so it listens on loopback only")
	}
	if !encrypted && !g.settings.Insecure {
		return errors.New("off loopback, secrets would cross the network in the clear; set up TLS, or pass --insecure")
	}
	if a, err := g.Framework.Application(ctx, DemoApplication); err == nil && a.Secret == DemoSecret {
		return errors.New(`the application "demo" has its well-known secret; run "parlay app remove demo" on loopback first`)
	}
	return nil
}

// serve opens the two HTTP listeners. Requests are served only once the local file
// is written, so a healthy server is one that the commands can reach.
func (g *Gateway) serve(ctx context.Context, public, private http.Handler) error {
	publicListener, err := g.listen(ctx, "listen", g.settings.Listen, g.tls != nil)
	if err != nil {
		return err
	}
	privateListener, err := g.listen(ctx, "admin", g.settings.Admin, g.tls != nil)
	if err != nil {
		return err
	}
	secure := ""
	if g.tls != nil {
		secure = "s"
	}
	g.Local.URL = "ws" + secure + "://" + reachable(publicListener) + frame.Path
	g.Local.AdminURL = "http" + secure + "://" + reachable(privateListener)
	g.Local.IIOP = g.IIOP
	if err := g.Local.save(g.settings.Data); err != nil {
		return err
	}
	g.serveHTTP(privateListener, private)
	g.serveHTTP(publicListener, public)
	return nil
}

// reachable returns an address at which this machine can reach a listener.
func reachable(l net.Listener) string {
	at, err := netip.ParseAddrPort(l.Addr().String())
	if err == nil && at.Addr().IsUnspecified() {
		return fmt.Sprint("127.0.0.1:", at.Port())
	}
	return l.Addr().String()
}

func (g *Gateway) serveHTTP(l net.Listener, handler http.Handler) {
	server := &http.Server{
		Handler: hearOut(handler), ErrorLog: slog.NewLogLogger(g.options.Log.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 2 * time.Minute, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 16 << 10,
	}
	if g.tls != nil {
		l = tls.NewListener(l, g.tls)
	}
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
			g.fail(fmt.Errorf("serving %s: %w", l.Addr(), err))
		}
	})
	g.onShutdown(func(ctx context.Context) error {
		defer serving.Wait()
		// Half of the time is left for the sessions, which net/http does not count.
		if deadline, ok := ctx.Deadline(); ok {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
			defer cancel()
		}
		if server.Shutdown(ctx) != nil {
			return server.Close()
		}
		return nil
	})
}

// hearOut reads what is left of a large body that has been refused. Many clients write
// all of it before they read, and would get a reset in place of the reason.
func hearOut(handler http.Handler) http.Handler {
	// net/http does this itself for a small body.
	const small, most, within = 256 << 10, 16 << 20, 2 * time.Second
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body := r.Body
		handler.ServeHTTP(w, r)
		sending := r.ContentLength < 0 || small <= r.ContentLength && r.ContentLength <= most
		if sending && r.Header.Get("Expect") == "" && http.NewResponseController(w).SetReadDeadline(time.Now().Add(within)) == nil {
			_, _ = io.CopyN(io.Discard, body, most) // the answer stands, whatever happens here
		}
	})
}

func (g *Gateway) loadTLS() (err error) {
	files := g.settings.TLS
	if files == (TLSSettings{}) {
		return nil
	}
	c := &certificate{files: files, log: g.options.Log}
	if err := c.load(); err != nil {
		return fmt.Errorf("loading tls.certificate and tls.key: %w", err)
	}
	g.tls = &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: c.get}
	g.Local.Certificate, err = filepath.Abs(files.Certificate)
	return err
}

// A certificate follows its files, so that renewing it needs no restart.
type certificate struct {
	files TLSSettings
	log   *slog.Logger

	mu       sync.Mutex // guards the rest
	pair     *tls.Certificate
	modified time.Time
}

func (c *certificate) load() error {
	info, err := os.Stat(c.files.Certificate)
	if err != nil || info.ModTime().Equal(c.modified) {
		return err
	}
	pair, err := tls.LoadX509KeyPair(c.files.Certificate, c.files.Key)
	if err == nil {
		c.pair, c.modified = &pair, info.ModTime()
	}
	return err
}

func (c *certificate) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.load(); err != nil {
		c.log.Warn("keeping the TLS certificate, because its files cannot be loaded", "error", err)
	}
	return c.pair, nil
}
