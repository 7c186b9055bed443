package gateway

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"
)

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

// A certificate is reloaded when its file changes, so that renewing it needs no restart.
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
