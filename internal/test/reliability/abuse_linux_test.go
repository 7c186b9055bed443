package reliability

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

var crowd = flag.Int("crowd", 2000, "how many idle and half-open connections the abuse test holds")

// The kernel fails an allocation beyond memoryCap, which ends the server.
const memoryCap = 512 << 20

// All the abusers are at it at once, and the well-behaved sessions must get on.
func TestAbuseLeavesOthersTheirService(t *testing.T) {
	t.Parallel()
	s := newServer(t, loadLimits+"undelivered_callbacks = 12000\n")
	s.start()
	must(t, unix.Prlimit(s.Process.Pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: memoryCap, Max: memoryCap}, nil))
	l, config := newLoad(s), configOf(s.local.URL)
	holdConnections(t, s)

	deafWatcher, deafWriter := session(t, config, watch(alice)), session(t, config)
	greedy := session(t, config)
	var floods sync.WaitGroup
	t.Cleanup(floods.Wait)
	var answered atomic.Int64
	floods.Go(func() {
		for _, err := greedy.Read(); err == nil; _, err = greedy.Read() {
			answered.Add(1)
		}
	})
	flooders := map[*wstest.Conn]op.Call{
		deafWriter:         debit(alice, 1, strings.Repeat("x", 200)),
		greedy:             query(alice),
		session(t, config): query(slices.Repeat([]string{alice}, 1000)...),
		session(t, config): history(loadAccount(0)),
	}
	for c, call := range flooders {
		floods.Go(func() { flood(c, call) })
		t.Cleanup(func() { c.Close() })
	}

	l.run(s)
	l.progress(100)
	eventually(t, "the deaf sessions to be ended", func() bool {
		return strings.Count(s.log.String(), "ending a session") == 2 || s.hasExited()
	})
	l.progress(100)
	greedy.Close()
	for _, deaf := range []*wstest.Conn{deafWatcher, deafWriter} {
		if err := wstest.Connect(t, config).TryOpen(deaf.Opened.Token, 0); !errors.Is(err, types.ErrSessionEnded) {
			t.Errorf("a session that never read was resumed with %v", err)
		}
	}
	l.audit()
	t.Logf("the flood had %d answers; the server's peak was %d MiB resident", answered.Load(), peakKiB(t, s)>>10)
	s.kill()
}

// holdConnections leaves connections at each stage of opening a session, and of a message.
func holdConnections(t *testing.T, s *server) {
	config := configOf(s.local.URL)
	for i := range *crowd / 5 {
		halfOpen(t, config.URL, "")
		halfOpen(t, config.URL, "GET /osa HTTP/1.1\r\nHost: ")
		wstest.Connect(t, config)
		wstest.Connect(t, config).Write(func(w *pack.Writer) { frame.WriteOpen(w, op.Open{}) })
		// This frame says that it has a megabyte, or far more, and stops after a byte.
		claim := []byte{0x82, 0xff, 0, 0, byte(i % 2), 0, 0, 0x10, 0, 0, 0, 0, 0, 0, 0x92}
		_, err := wstest.Connect(t, config).NetConn().Write(claim)
		must(t, err)
	}
}

func halfOpen(t *testing.T, server, said string) {
	conn, err := net.Dial("tcp", hostOf(t, server))
	must(t, err)
	t.Cleanup(func() { conn.Close() })
	_, err = io.WriteString(conn, said)
	must(t, err)
}

func peakKiB(t *testing.T, s *server) int {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.Process.Pid))
	must(t, err)
	found := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)
	if found == nil {
		t.Fatalf("the server has died:\n%s", &s.log)
	}
	peak, err := strconv.Atoi(string(found[1]))
	must(t, err)
	return peak
}
