//go:build interop

package cluster

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/types"
)

// A server moves from bbolt to PostgreSQL: most of it while it runs, and the rest once it has stopped.
func testRestore(t *testing.T, parlay program, server *pgtest.Server) {
	p := pair{T: t, url: server.Database(t), a: gatewaytest.Start(t)}
	subscriber, events := p.subscribe(p.a, types.P_AM_CHARGING)
	must(t, subscriber.Detach())
	p.debit(p.a.Dial(p.a.Config()), rich)
	data, archive, scratch := p.a.Settings.Data, filepath.Join(t.TempDir(), "archive"), filepath.Join(t.TempDir(), "scratch")
	var log logtest.Buffer
	follower := parlay.command("backup", "--follow", archive, "--data", data)
	follower.Stderr = &log
	must(t, follower.Start())
	defer func() { must(t, errors.Join(follower.Process.Signal(os.Interrupt), follower.Wait())) }()
	for deadline := time.Now().Add(time.Minute); !log.Contains("is current"); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the follower said %s", &log)
		}
	}

	restore := []string{"restore", archive, "--store", p.url, "--data", scratch}
	if said := parlay.run(t, restore...); !strings.Contains(said, "Restored 3 accounts, 4 history entries") {
		t.Errorf("restore said %s", said)
	}
	if _, err := os.Stat(scratch); err == nil {
		t.Error("restore has left a folder")
	}

	for _, command := range []string{
		"debit " + rich + " 1 EUR --reference order-1", "account add +15550001 5 EUR --pin 1234", "account set +15550001 --low-threshold 1",
		"transfer " + rich + " +15550001 2 EUR", "hold place +15550001 1 EUR --reference call-1 --for 24h",
		"account renumber +15550001 +15550002 --reason moved", "account add +15550001 3 EUR", "voucher issue 1 EUR --count 2 --batch spring", "app add shop",
	} {
		parlay.run(t, append(strings.Fields(command), "--data", data)...)
	}
	show := func(data string) (shown string) {
		for _, command := range []string{
			"account export", "history " + rich + " --json", "history +15550002 --json", "hold list +15550002", "transaction show order-1",
			"voucher list --json", "app list --json",
		} {
			shown += parlay.run(t, append(strings.Fields(command), "--data", data)...)
		}
		return shown
	}
	before := show(data)
	p.a.Stop()
	if said := parlay.run(t, restore...); !strings.Contains(said, "Restored 5 accounts") {
		t.Errorf("catching up said %s", said)
	}

	p.b = gatewaytest.Start(t, p.join)
	if after := show(p.b.Settings.Data); before != after {
		t.Errorf("the store had\n%s\nand now has\n%s", before, after)
	}
	if said, err := parlay.command(restore...).CombinedOutput(); err == nil || !strings.Contains(string(said), "holds a store already") {
		t.Errorf("with a server started, restore said %s", said)
	}
	config := p.b.Config()
	config.Token, config.Handler = subscriber.Token(), reports{events: events}
	if _, err := app.Dial(t.Context(), config); !errors.Is(err, types.ErrSessionEnded) || !strings.Contains(err.Error(), "restored from a backup") {
		t.Errorf("resuming an old session: %v", err)
	}
}
