//go:build interop

package ws_test

import (
	"context"
	"os/exec"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

func TestThePythonExampleResumesAndDebitsOnce(t *testing.T) {
	s := gatewaytest.Start(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()

	output, err := exec.CommandContext(ctx, "/usr/bin/python3", "../../../testdata/client.py", s.Local.URL).CombinedOutput()
	if err != nil {
		t.Fatalf("client.py: %v\n%s", err, output)
	}
	const want = `balance: EUR 99.90
notification: tel:+447700900001 changed by -0.10 to EUR 99.90
connection dropped; resuming
balance: EUR 99.80
notification: tel:+447700900001 changed by -0.10 to EUR 99.80
session ended
`
	if string(output) != want {
		t.Errorf("client.py printed\n%swant\n%s", output, want)
	}

	balance, err := s.Dial(s.Config()).Balance(ctx, "+447700900001")
	if err != nil {
		t.Fatal(err)
	}
	if got := balance.String(); got != "EUR 99.80" {
		t.Errorf("the balance is %s, want EUR 99.80", got)
	}
}
