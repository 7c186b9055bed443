//go:build interop

package reliability

import (
	"bytes"
	"context"
	"encoding/json"
	"sync/atomic"
	"testing"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/tools/bench"
)

// It needs no other tool, but takes too long for the quick tests.
func TestBenchRidesOutKills(t *testing.T) {
	t.Parallel()
	s := newServer(t, "")
	s.start()
	// The debits of a few of its accounts show that the bench is measuring.
	var debits atomic.Int64
	_, err := s.dial().Watch(t.Context(), func(context.Context, app.Event) error { debits.Add(1); return nil }, "+9990000000??")
	must(t, err)
	var report bytes.Buffer
	config := s.config()
	cmd := command(t, "bench", "--duration", "15s", "--json", "--url", config.URL, "--app", config.Application, "--secret", config.Secret,
		"--admin-url", "http://"+s.private.Addr().String(), "--admin-token", s.local.Token)
	cmd.Stdout = &report
	run, killed := spawn(t, cmd), 0
	for ; killed < 3; killed++ {
		goal := debits.Load() + 20
		eventually(t, "debits", func() bool { return debits.Load() > goal || run.hasExited() })
		if run.hasExited() {
			break
		}
		s.kill()
		s.start()
	}
	run.succeeds(t)
	var result bench.Result
	must(t, json.Unmarshal(report.Bytes(), &result))
	t.Logf("%d kills: %+v", killed, result)
	if killed == 0 || result.Errors != 0 || result.Acknowledged == 0 || result.Audit != "clean" {
		t.Fail()
	}
	s.verify()
}
