//go:build interop

package cluster

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/types"
)

// A server moves from bbolt to PostgreSQL, with a session that has mail waiting.
func testRestore(t *testing.T, parlay program, server *pgtest.Server) {
	p := pair{T: t, url: server.Database(t), a: gatewaytest.Start(t)}
	subscriber, events := p.subscribe(p.a, types.P_AM_CHARGING)
	must(t, subscriber.Detach())
	p.debit(p.a.Dial(p.a.Config()), rich)
	backup, scratch := filepath.Join(t.TempDir(), "backup"), filepath.Join(t.TempDir(), "scratch")
	parlay.run(t, "backup", backup, "--data", p.a.Settings.Data)

	restore := []string{"restore", backup, "--store", p.url, "--data", scratch}
	if said := parlay.run(t, restore...); !strings.HasPrefix(said, "Restored 3 accounts, 4 history entries") {
		t.Errorf("restore said %s", said)
	}
	if _, err := os.Stat(scratch); err == nil {
		t.Error("restore has left a folder")
	}
	if said, err := parlay.command(restore...).CombinedOutput(); err == nil || !strings.Contains(string(said), "holds a store already") {
		t.Errorf("a second restore said %s", said)
	}

	p.b = gatewaytest.Start(t, p.join)
	for _, command := range [][]string{{"account", "export"}, {"history", rich, "--json"}, {"voucher", "list", "--json"}, {"app", "list", "--json"}} {
		before, after := parlay.run(t, append(command, "--data", p.a.Settings.Data)...), parlay.run(t, append(command, "--data", p.b.Settings.Data)...)
		if before != after {
			t.Errorf("%v gave\n%s\nand now gives\n%s", command, before, after)
		}
	}
	config := p.b.Config()
	config.Token, config.Handler = subscriber.Token(), reports{events: events}
	p.b.Dial(config)
	if got := receive(t, events).Balance.String(); got != "EUR 99.99" {
		t.Errorf("the subscriber was told of %s", got)
	}
}
