//go:build interop

package cluster

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
)

func TestProcesses(t *testing.T) {
	t.Parallel()
	parlay, server := build(t), pgtest.Start(t)
	t.Run("restore", func(t *testing.T) { testRestore(t, parlay, server) })
	testFailuresUnderLoad(t, parlay, server)
}

func testFailuresUnderLoad(t *testing.T, parlay program, primary *pgtest.Server) {
	standby := primary.Standby()
	url := primary.URL("postgres", primary.Address, standby.Address)
	a, b := parlay.serve(t, url), parlay.serve(t, url)
	healthy := func(status int) {
		a.awaitHealth(status)
		b.awaitHealth(status)
	}
	healthy(http.StatusOK)
	openAccounts(t, a)
	l := startLoad(t, a, b)
	l.progress(0, 1)

	// At first each session is on a node of its own.
	t.Log("freezing a node")
	must(t, a.process.Process.Signal(syscall.SIGSTOP))
	l.progress(1)
	must(t, a.process.Process.Signal(syscall.SIGCONT))
	l.progress(0, 1)

	t.Log("killing each node")
	for _, n := range []*node{a, b} {
		n.kill()
		l.progress(0, 1)
		n.start()
		healthy(http.StatusOK)
	}
	// Both sessions have ended up on a, so b gets one of its own.
	l.add(dial(t, []*node{a, b}, 1))

	t.Log("restarting PostgreSQL, in good order and after a crash")
	for _, end := range []func(){primary.Stop, primary.Crash} {
		l.progress(0, 1, 2)
		end()
		primary.Start()
	}
	l.progress(0, 1, 2)

	t.Log("promoting the standby")
	primary.Crash()
	healthy(http.StatusServiceUnavailable)
	standby.Promote()
	healthy(http.StatusOK)
	l.progress(0, 1, 2)

	if said := parlay.run(t, "verify", "--store", url); !strings.HasPrefix(said, "All is well") {
		t.Errorf("verify under load said %s", said)
	}
	l.audit(standby.URL("postgres"))
	logs := append(a.log(), b.log()...)
	t.Logf("commits looked up: %d had happened, %d had not", bytes.Count(logs, []byte("committed=true")), bytes.Count(logs, []byte("committed=false")))
	if bytes.Contains(logs, []byte(primary.Password)) {
		t.Error("the log has the database's password")
	}
}

func openAccounts(t *testing.T, n *node) {
	table := "address,currency,amount\n"
	for i := range accounts {
		table += subscriber(i) + ",EUR,0\n"
	}
	file := filepath.Join(t.TempDir(), "accounts.csv")
	must(t, os.WriteFile(file, []byte(table), 0o600))
	n.program.run(t, "account", "import", file, "--data", n.data)
}
