//go:build interop

// Package cluster runs several nodes on PostgreSQL: within the test where it
// needs their clocks, and as processes where it kills them.
package cluster

import (
	"bytes"
	"context"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A program is the path of the parlay command.
type program string

func build(t testing.TB) program {
	t.Helper()
	path := filepath.Join(t.TempDir(), "parlay")
	if output, err := exec.Command("go", "build", "-o", path, "github.com/osa-am/parlay/cmd/parlay").CombinedOutput(); err != nil {
		t.Fatalf("building: %v\n%s", err, output)
	}
	return program(path)
}

func (p program) command(args ...string) *exec.Cmd {
	c := exec.Command(string(p), args...)
	c.Env, c.SysProcAttr = []string{}, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return c
}

// run returns the output of a command that must succeed.
func (p program) run(t testing.TB, args ...string) string {
	t.Helper()
	var problems bytes.Buffer
	c := p.command(args...)
	c.Stderr = &problems
	output, err := c.Output()
	if err != nil {
		t.Fatalf("parlay %s: %v\n%s%s", args[0], err, output, &problems)
	}
	return string(output)
}

// A node is a server process, which keeps its address across restarts.
type node struct {
	t            testing.TB
	program      program
	store        string
	data, listen string
	process      *exec.Cmd
}

// serve starts a node, which is killed with the test.
func (p program) serve(t testing.TB, store string) *node {
	n := &node{t: t, program: p, store: store, data: t.TempDir(), listen: pgtest.FreeAddress(t)}
	t.Cleanup(func() {
		n.kill()
		if t.Failed() {
			t.Logf("the node at %s logged:\n%s", n.listen, n.log())
		}
	})
	n.start()
	return n
}

func (n *node) start() {
	n.t.Helper()
	log, err := os.OpenFile(filepath.Join(n.data, "log"), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	must(n.t, err)
	defer log.Close()
	n.process = n.program.command("serve", "--demo", "--store", n.store, "--data", n.data, "--listen", n.listen, "--admin", "127.0.0.1:0", "--iiop", "off")
	n.process.Stdout, n.process.Stderr = log, log
	must(n.t, n.process.Start())
}

func (n *node) kill() {
	if n.process != nil {
		_ = n.process.Process.Kill() // it may have exited
		_ = n.process.Wait()
		n.process = nil
	}
}

func (n *node) log() []byte {
	content, err := os.ReadFile(filepath.Join(n.data, "log"))
	must(n.t, err)
	return content
}

func (n *node) url() string { return "ws://" + n.listen }

// awaitHealth waits until /healthz gives a status.
func (n *node) awaitHealth(status int) {
	n.t.Helper()
	pgtest.Await(n.t, "/healthz to give "+http.StatusText(status), func() bool {
		ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
		defer cancel()
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+n.listen+"/healthz", nil)
		must(n.t, err)
		response, err := http.DefaultClient.Do(request)
		return err == nil && response.Body.Close() == nil && response.StatusCode == status
	})
}
