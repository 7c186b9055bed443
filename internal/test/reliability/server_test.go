package reliability

import (
	"encoding/binary"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway"
)

// A server is the real program on one data folder, through all its deaths.
type server struct {
	*process
	t   *testing.T
	dir string
	// settings is the TOML, from the next launch on.
	settings string
	// startup is how long the latest start took.
	startup time.Duration
	local   gateway.Local

	public, private *relay
}

func newServer(t *testing.T, settings string) *server {
	s := &server{t: t, dir: filepath.Join(t.TempDir(), "data"), settings: settings, public: newRelay(t), private: newRelay(t)}
	t.Cleanup(func() {
		if t.Failed() && s.process != nil {
			t.Logf("the latest server's log:\n%.4000s", &s.log)
		}
	})
	return s
}

// unplug comes before a process ends, because anybody may take its ports after that.
func (s *server) unplug() {
	s.public.target.Store(nil)
	s.private.target.Store(nil)
}

// launch starts a process and does not wait for it.
func (s *server) launch() {
	s.t.Helper()
	s.unplug()
	file := filepath.Join(s.t.TempDir(), "parlay.toml")
	must(s.t, os.WriteFile(file, []byte(s.settings), 0o600))
	s.process = spawn(s.t, command(s.t,
		"serve", "--demo", "--data", s.dir, "--config", file, "--listen", "127.0.0.1:0", "--admin", "127.0.0.1:0", "--iiop", "off"))
}

func (s *server) isReady() bool { return s.log.Contains("msg=ready") }

// tryStart reports whether the server came up, and not down.
func (s *server) tryStart() bool {
	s.t.Helper()
	s.launch()
	launched := time.Now()
	eventually(s.t, "the server to start", func() bool { return s.isReady() || s.hasExited() })
	if !s.isReady() {
		return false
	}
	var err error
	s.startup = time.Since(launched)
	s.local, err = gateway.ReadLocal(s.dir)
	must(s.t, err)
	s.public.target.Store(new(hostOf(s.t, s.local.URL)))
	s.private.target.Store(new(hostOf(s.t, s.local.AdminURL)))
	return true
}

func (s *server) start() {
	s.t.Helper()
	if !s.tryStart() {
		s.t.Fatalf("the server did not start: %s", s.ProcessState)
	}
}

func (s *server) kill() {
	s.t.Helper()
	if s.hasExited() {
		s.t.Fatalf("the server has died by itself: %s", s.ProcessState)
	}
	s.unplug()
	s.process.kill()
}

// stop asks the server to shut down.
func (s *server) stop() {
	s.t.Helper()
	if runtime.GOOS == "windows" {
		s.t.Skip("Go cannot interrupt another process on Windows")
	}
	s.unplug()
	must(s.t, s.Process.Signal(os.Interrupt))
	s.succeeds(s.t)
}

// verify kills the server, and has the program check all that it has left.
func (s *server) verify() {
	s.t.Helper()
	s.kill()
	spawn(s.t, command(s.t, "verify", "--data", s.dir)).succeeds(s.t)
}

func (s *server) path(name string) string { return filepath.Join(s.dir, name) }

func configOf(url string) app.Config {
	return app.Config{URL: url, Application: gateway.DemoApplication, Secret: gateway.DemoSecret, Log: slog.New(slog.DiscardHandler)}
}

func (s *server) config() app.Config { return configOf("ws://" + s.public.Addr().String() + "/osa") }

func (s *server) dial() *app.Client {
	s.t.Helper()
	client, err := app.Dial(s.t.Context(), s.config())
	must(s.t, err)
	s.t.Cleanup(func() { _ = client.Detach() }) // its calls have told of any failure
	return client
}

// copy returns another server with what this one, which is not running, has stored.
func (s *server) copy(t *testing.T) *server {
	other := newServer(t, s.settings)
	must(t, os.MkdirAll(other.dir, 0o700))
	for _, name := range storeFiles() {
		must(t, os.WriteFile(other.path(name), readPages(t, s.path(name)), 0o600))
	}
	return other
}

func storeFiles() []string { return []string{"journal.wal", "journal.db", "state.db"} }

const pageSize = 4096

// readPages reads a file of the store, without the room that it has reserved at its end.
func readPages(t *testing.T, path string) []byte {
	content, err := os.ReadFile(path)
	must(t, err)
	if filepath.Ext(path) != ".db" {
		return content
	}
	// Each of bbolt's two headers has the number of pages at this offset.
	const pagesAt = 56
	return content[:pageSize*max(binary.NativeEndian.Uint64(content[pagesAt:]), binary.NativeEndian.Uint64(content[pageSize+pagesAt:]))]
}
