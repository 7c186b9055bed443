//go:build interop

package reliability

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/osa-am/parlay/app"
)

// trace attaches strace to the running server, and returns the file that it writes.
func (s *server) trace(args ...string) (tracer *process, output string) {
	s.t.Helper()
	output = filepath.Join(s.t.TempDir(), "trace")
	tracer = spawn(s.t, exec.Command("strace", append(args, "-f", "-o", output, "-p", strconv.Itoa(s.Process.Pid))...))
	eventually(s.t, "strace", func() bool { return tracer.log.Contains("attached") || tracer.hasExited() })
	if !tracer.log.Contains("attached") {
		s.t.Fatalf("strace: %s", &tracer.log)
	}
	return tracer, output
}

// kill -9 leaves the kernel's cache, so it cannot tell a write from a sync. This test
// reads the system calls: a change may reach a socket only after its record has been
// written to the write-ahead file, and a sync of that file has begun and returned.
func TestNothingIsSentBeforeItsSyncReturns(t *testing.T) {
	t.Parallel()
	const changes = 300
	s := newServer(t, "")
	s.start()
	client := s.dial()
	// A slow sync leaves a send that does not wait for it time to show.
	tracer, output := s.trace("-y", "-s", "1000000", "-e", "trace=write,writev,pwrite64,fdatasync", "-e", "inject=fdatasync:delay_enter=2ms")
	done := make(chan error, changes)
	for caller := range 6 {
		go func() {
			for n := caller; n < changes; n += 6 {
				_, err := client.Debit(t.Context(), alice, cent.Decimal(), "EUR", app.Text(fmt.Sprintf("mark%04d", n)))
				done <- err
			}
		}()
	}
	for range changes {
		must(t, receive(t, done))
	}
	s.stop()
	tracer.succeeds(t)
	calls, err := os.ReadFile(output)
	must(t, err)
	if sent := checkOrder(t, string(calls)); sent != changes {
		t.Errorf("the trace shows %d of %d changes being sent", sent, changes)
	}
}

// The stages that a change passes through on its way to the disk.
const (
	written = iota + 1
	syncing
	durable
)

// checkOrder follows each marked change through a trace, and counts those that are sent.
func checkOrder(t *testing.T, trace string) int {
	var (
		mark         = regexp.MustCompile(`mark\d{4}`)
		stages, sent = make(map[string]int), make(map[string]bool)
		// inSync has the threads that are in a sync of the write-ahead file.
		inSync = make(map[string]bool)
	)
	advance := func(from int) {
		for name, stage := range stages {
			if stage == from {
				stages[name]++
			}
		}
	}
	for line := range strings.Lines(trace) {
		thread, _, _ := strings.Cut(line, " ")
		ahead := strings.Contains(line, "journal.wal>")
		if ahead && strings.Contains(line, "fdatasync(") {
			advance(written)
			inSync[thread] = true
		}
		switch {
		case inSync[thread]:
			inSync[thread] = strings.Contains(line, "<unfinished")
			if strings.Contains(line, "= 0") {
				advance(syncing)
			}
		case ahead:
			// A sector's end may part one mark, but a change has it in its entry and its Res.
			for _, name := range mark.FindAllString(line, -1) {
				stages[name] = max(stages[name], written)
			}
		case strings.Contains(line, "<socket:"):
			for _, name := range mark.FindAllString(line, -1) {
				sent[name] = true
				if stages[name] != durable {
					t.Fatalf("%s was sent at stage %d of %d", name, stages[name], durable)
				}
			}
		}
	}
	return len(sent)
}

func TestAFailingDiskStopsTheServerAndLosesNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t, loadLimits+"checkpoint_bytes = 16000\n")
	s.start()
	l := newLoad(s).run(s)
	// bbolt syncs twice. When the last sync fails, a commit can be read all the same.
	for _, file := range storeFiles() {
		for _, fault := range []string{"fdatasync:error=EIO:when=1", "fdatasync:error=EIO:when=2", "pwrite64:error=EIO:when=3"} {
			l.progress(200)
			s.trace("-P", s.path(file), "-e", "inject="+fault)
			s.refuses(t, file, "input/output error", "start it again")
			s.start()
		}
	}
	l.progress(200)
	l.audit()
	s.verify()
}

// Each write to a bbolt file takes four syncs. A flush is one write, and a checkpoint three or more.
func TestKillsAtEachSync(t *testing.T) {
	t.Parallel()
	s := newServer(t, loadLimits+"checkpoint_bytes = 16000\n")
	s.start()
	l := newLoad(s).run(s)
	for file, syncs := range map[string]int{"journal.wal": 1, "journal.db": 4, "state.db": 12} {
		for sync := range syncs {
			l.progress(200)
			s.trace("-P", s.path(file), "-e", fmt.Sprint("inject=fdatasync:signal=KILL:when=", sync+1))
			eventually(t, "the kill", s.hasExited)
			if s.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGKILL {
				t.Fatalf("the server ended with %s", s.ProcessState)
			}
			s.start()
		}
	}
	l.progress(200)
	l.audit()
	s.verify()
}

func TestAFullDiskStopsTheServerAndLosesNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t, loadLimits)
	must(t, os.Mkdir(s.dir, 0o700))
	if err := syscall.Mount("tmpfs", s.dir, "tmpfs", 0, "size=5m"); err != nil {
		t.Fatalf("mounting a small file system, which needs root: %v", err)
	}
	t.Cleanup(func() { must(t, syscall.Unmount(s.dir, syscall.MNT_DETACH)) })
	s.start()
	l := newLoad(s).run(s)
	s.refuses(t, "no space left on device")
	// It may find room for a little more, but must end in the same way.
	s.tryStart()
	s.refuses(t, "no space left on device")
	must(t, syscall.Mount("tmpfs", s.dir, "tmpfs", syscall.MS_REMOUNT, "size=1g"))
	s.start()
	l.progress(200)
	l.audit()
	s.verify()
}
