package reliability

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/test/logtest"
)

// patience ends a wait that hangs. No test measures speed with it.
const patience = 2 * time.Minute

// program builds the real program once, and returns its path.
var program func() (string, error)

func TestMain(m *testing.M) {
	if os.Getenv(childVariable) != "" {
		if err := runChild(os.Stdin, os.Stdout); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	dir, err := os.MkdirTemp("", "proof")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	program = sync.OnceValues(func() (string, error) {
		path := filepath.Join(dir, "parlay.exe")
		build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", path, "github.com/osa-am/parlay/cmd/parlay")
		if output, err := build.CombinedOutput(); err != nil {
			return "", fmt.Errorf("building the program: %w\n%s", err, output)
		}
		return path, nil
	})
	m.Run()
}

// command returns a run of the program. It inherits no setting that could point it at
// another server.
func command(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	path, err := program()
	must(t, err)
	cmd := exec.CommandContext(t.Context(), path, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "PARLAY_") })
	return cmd
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func patient(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return ctx
}

// eventually waits for something that gives no signal.
func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(500 * time.Microsecond) {
		if t.Failed() || time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// A process is one that a test has started, and that ends with the test at the latest.
type process struct {
	*exec.Cmd
	log    logtest.Buffer
	exited chan struct{}
}

func spawn(t *testing.T, cmd *exec.Cmd) *process {
	t.Helper()
	p := &process{Cmd: cmd, exited: make(chan struct{})}
	cmd.Stderr = &p.log
	must(t, cmd.Start())
	go func() {
		_ = cmd.Wait() // ProcessState has the result
		close(p.exited)
	}()
	t.Cleanup(p.kill)
	return p
}

func (p *process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// kill is kill -9.
func (p *process) kill() {
	_ = p.Process.Kill() // it may have exited
	<-p.exited
}

func (p *process) succeeds(t *testing.T) {
	t.Helper()
	eventually(t, "a process to end", p.hasExited)
	if !p.ProcessState.Success() {
		t.Fatalf("%s: %s\n%s", p.Args, p.ProcessState, &p.log)
	}
}

// refuses expects an orderly failure, whose message has all the words.
func (p *process) refuses(t *testing.T, words ...string) {
	t.Helper()
	eventually(t, "a process to give up", p.hasExited)
	if p.ProcessState.ExitCode() != 1 || slices.ContainsFunc(words, func(w string) bool { return !p.log.Contains(w) }) {
		t.Fatalf("want exit status 1 and the words %q, got %s:\n%s", words, p.ProcessState, &p.log)
	}
}
