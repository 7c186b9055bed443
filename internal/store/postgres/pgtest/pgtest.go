//go:build interop

// Package pgtest runs PostgreSQL for a test: on loopback, in a temporary folder,
// from the programs of Debian's package or those on the PATH.
package pgtest

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

const user = "parlay"

// A Server is one instance of PostgreSQL, which keeps its port across restarts.
type Server struct {
	// Address is its host and port.
	Address  string
	Password string

	t         testing.TB
	folder    string
	process   *exec.Cmd
	exited    chan struct{}
	databases atomic.Int32
}

// Start starts a new server, which is removed with the test.
func Start(t testing.TB) *Server {
	t.Helper()
	s := newServer(t, rand.Text())
	passwordFile := filepath.Join(s.folder, "password")
	s.must(os.WriteFile(passwordFile, []byte(s.Password), 0o644)) // the folder is private
	s.run("initdb", "--pgdata", s.data(), "--username", user, "--pwfile", passwordFile, "--auth", "scram-sha-256",
		"--encoding", "UTF8", "--no-locale", "--no-sync")
	s.Start()
	return s
}

func newServer(t testing.TB, password string) *Server {
	t.Helper()
	s := &Server{t: t, Password: password, folder: privateFolder(t), Address: FreeAddress(t)}
	t.Cleanup(s.Crash)
	return s
}

// FreeAddress returns a loopback address for a program that cannot listen on port 0,
// or has to come back on the same port.
func FreeAddress(t testing.TB) string {
	t.Helper()
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	return l.Addr().String()
}

func (s *Server) data() string { return filepath.Join(s.folder, "data") }

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// Start starts a server that is not running, and waits until it takes connections.
func (s *Server) Start() {
	s.t.Helper()
	host, port, _ := net.SplitHostPort(s.Address)
	log, err := os.Create(filepath.Join(s.folder, "log"))
	s.must(err)
	defer log.Close()
	// The shared memory is in the folder, so that none outlives a crash.
	process, exited := s.Command("postgres", "-D", s.data(), "-h", host, "-p", port, "-k", "", "-c", "dynamic_shared_memory_type=mmap"), make(chan struct{})
	process.Stderr = log
	s.must(process.Start())
	s.process, s.exited = process, exited
	go func() {
		defer close(exited)
		_ = process.Wait() // the log says why
	}()
	Await(s.t, "PostgreSQL to start", func() bool {
		select {
		case <-exited:
			said, _ := os.ReadFile(log.Name())
			s.t.Fatalf("PostgreSQL has stopped:\n%s", said)
		default:
		}
		c, err := pgx.Connect(context.Background(), s.URL("postgres"))
		return err == nil && c.Close(context.Background()) == nil
	})
}

// Stop shuts the server down in good order.
func (s *Server) Stop() { s.end(syscall.SIGINT) }

// Crash ends the server at once, so that its next start has to recover.
func (s *Server) Crash() { s.end(syscall.SIGQUIT) }

func (s *Server) end(signal syscall.Signal) {
	if s.process != nil {
		_ = s.process.Process.Signal(signal) // it may have exited
		<-s.exited
		s.process = nil
	}
}

// URL returns the URL of a database, at the server's address or at the given ones.
func (s *Server) URL(database string, addresses ...string) string {
	if len(addresses) == 0 {
		addresses = []string{s.Address}
	}
	return fmt.Sprintf("postgres://%s:%s@%s/%s?sslmode=disable", user, s.Password, strings.Join(addresses, ","), database)
}

// Database creates an empty database, and returns its URL.
func (s *Server) Database(t testing.TB) string {
	t.Helper()
	name := fmt.Sprint("test", s.databases.Add(1))
	Exec(t, s.URL("postgres"), "create database "+name)
	return s.URL(name)
}

// Standby starts a copy of the server, and returns once commits wait for it.
func (s *Server) Standby() *Server {
	s.t.Helper()
	standby, url := newServer(s.t, s.Password), s.URL("postgres")
	standby.run("pg_basebackup", "--dbname", url, "--pgdata", standby.data(), "--write-recovery-conf", "--checkpoint", "fast", "--no-sync")
	standby.Start()
	Exec(s.t, url, "alter system set synchronous_standby_names = '*'")
	Exec(s.t, url, "select pg_reload_conf()")
	Await(s.t, "the standby to be synchronous", func() bool {
		return Value[bool](s.t, url, "select exists (select from pg_stat_replication where sync_state = 'sync')")
	})
	return standby
}

// Promote makes a standby a primary.
func (s *Server) Promote() {
	s.t.Helper()
	if !Value[bool](s.t, s.URL("postgres"), "select pg_promote()") {
		s.t.Fatal("the standby was not promoted")
	}
}

// Await polls until a condition is true, and fails the test after a minute.
func Await(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
