package main

import (
	"context"
	"fmt"
	"testing"

	"github.com/osa-am/parlay/scf"
)

func TestCommandsReachAServerInAGoProgram(t *testing.T) {
	t.Parallel()
	s := shell{T: t}
	start := func(config scf.Config) (dataFlag string) {
		config.Data = t.TempDir()
		server, err := scf.Start(t.Context(), config)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() {
			if err := server.Shutdown(context.Background()); err != nil {
				t.Error(err)
			}
		})
		return fmt.Sprintf(" --data '%s'", config.Data)
	}

	listening := start(scf.Config{Listen: "127.0.0.1:0", Admin: "127.0.0.1:0"})
	s.ok("account add +447700900001 5 EUR" + listening)
	s.prints("debit +447700900001 1 EUR"+listening, "+447700900001 EUR 4.00")

	portless := start(scf.Config{})
	s.fails("account list"+portless, exitFailed, "must set Admin in scf.Config")
	s.fails("balance +447700900001"+portless, exitFailed, "must set Listen in scf.Config")
}
