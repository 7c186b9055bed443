package gateway_test

import (
	"bufio"
	"cmp"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// issue writes a new certificate for 127.0.0.1, and returns a client that trusts it alone.
func issue(t *testing.T, files gateway.TLSSettings, modified time.Time) *tls.Config {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	der, certErr := x509.CreateCertificate(rand.Reader, template, template, public, private)
	key, keyErr := x509.MarshalPKCS8PrivateKey(private)
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
	if err := errors.Join(certErr, keyErr,
		os.WriteFile(files.Key, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600),
		os.WriteFile(files.Certificate, certificate, 0o600), os.Chtimes(files.Certificate, modified, modified),
	); err != nil {
		t.Fatal(err)
	}
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(certificate)
	return &tls.Config{RootCAs: roots}
}

func tlsFiles(t *testing.T) gateway.TLSSettings {
	dir := t.TempDir()
	return gateway.TLSSettings{Certificate: filepath.Join(dir, "cert.pem"), Key: filepath.Join(dir, "key.pem")}
}

func TestTLSFollowsItsFiles(t *testing.T) {
	t.Parallel()
	files := tlsFiles(t)
	first := issue(t, files, time.Now().Add(-time.Hour))
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.TLS = files })
	config := s.Config()
	config.TLS = first
	if balance, err := s.Dial(config).Balance(t.Context(), "+447700900001"); err != nil || !strings.HasPrefix(config.URL, "wss://") {
		t.Errorf("at %s: %v, %v", config.URL, balance, err)
	}
	renewed := issue(t, files, time.Now())
	if _, err := app.Dial(t.Context(), config); err == nil {
		t.Error("the old certificate is still served")
	}
	config.TLS = renewed
	s.Dial(config)
}

// TestListeningOffLoopback never does so: its listeners are on loopback whatever is asked.
func TestListeningOffLoopback(t *testing.T) {
	t.Parallel()
	files, demoData, refusedDemo := tlsFiles(t), "", t.TempDir()
	issue(t, files, time.Now())
	gatewaytest.Start(t, func(s *gatewaytest.Server) { demoData = s.Settings.Data }).Stop()
	for _, c := range []struct {
		settings gateway.Settings
		refusal  string
	}{
		{gateway.Settings{Listen: ":8640"}, "--insecure"},
		{gateway.Settings{Admin: "192.0.2.1:8641"}, "--insecure"},
		{gateway.Settings{Listen: ":8640", Insecure: true, Demo: true, Data: refusedDemo}, "loopback only"},
		{gateway.Settings{Listen: ":8640", Insecure: true, Data: refusedDemo}, ""},
		{gateway.Settings{Listen: "8640"}, "a host and a port"},
		{gateway.Settings{Admin: "127.0.0.1:"}, "a host and a port"},
		{gateway.Settings{Listen: ":8640", Insecure: true, Data: demoData}, "well-known secret"},
		{gateway.Settings{Listen: ":8640", Insecure: true}, ""},
		{gateway.Settings{Listen: ":8640", TLS: files}, ""},
	} {
		s := c.settings
		s.Data, s.Listen, s.Admin, s.IIOP = cmp.Or(s.Data, t.TempDir()), cmp.Or(s.Listen, "127.0.0.1:0"), cmp.Or(s.Admin, "127.0.0.1:0"), "off"
		g, err := gateway.Start(t.Context(), s, gateway.Options{Listen: func(string, string) (net.Listener, error) { return net.Listen("tcp", "127.0.0.1:0") }})
		if err == nil {
			err = g.Shutdown(t.Context())
		}
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%+v: got %v, want %q", c.settings, err, c.refusal)
		}
	}
}

func TestAClientThatWritesBeforeItReadsHearsWhyItIsRefused(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	conn, err := net.Dial("tcp", strings.TrimSuffix(strings.TrimPrefix(s.Local.URL, "ws://"), "/osa"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	// More than the sockets' buffers hold.
	request, _ := http.NewRequest(http.MethodPost, "http://parlay/parlayx/3/AccountManagement", strings.NewReader(strings.Repeat(" ", 12<<20)))
	if err := request.Write(conn); err != nil {
		t.Fatal(err)
	}
	response, err := http.ReadResponse(bufio.NewReader(conn), request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if fault, _ := io.ReadAll(response.Body); !strings.Contains(string(fault), "larger than 1048576 bytes") {
		t.Errorf("got %s", fault)
	}
}

func TestAHealthyServerHasLeftPrivateFiles(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Data = filepath.Join(s.Settings.Data, "new") })
	response, err := http.Get(strings.NewReplacer("ws:", "http:", "/osa", "/healthz").Replace(s.Local.URL))
	if err != nil || response.StatusCode != http.StatusOK {
		t.Fatal(response, err)
	}
	response.Body.Close()
	if local, err := gateway.ReadLocal(s.Settings.Data); local != s.Local {
		t.Errorf("read %+v, %v", local, err)
	}
	err = filepath.Walk(s.Settings.Data, func(path string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %v", path, info.Mode())
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}
