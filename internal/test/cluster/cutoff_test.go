//go:build interop

package cluster

import (
	"errors"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/types"
)

// The network goes silent as a commit leaves, and stays so until the clients have their answers.
func TestANodeThatIsCutOffDuringACommitSendsItsClientsAway(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	url := server.Database(t)
	link, linked := server.Link(t, url)
	healthy := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Store = url })
	cutOff := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Store = linked })
	config := cutOff.Config()
	config.Fallbacks = []string{healthy.Local.URL}
	client, idle := cutOff.Dial(config), wstest.Open(t, cutOff.Config())

	const text = "a text to spot in the commit"
	link.Arm(text, pgtest.Partition)
	start := time.Now()
	debited := make(chan error, 1)
	go func() {
		_, err := client.Debit(t.Context(), rich, cent.Decimal(), "EUR", app.Text(text))
		debited <- err
	}()
	if err := idle.Last(); !errors.Is(err, types.ErrUnavailable) {
		t.Errorf("an idle session ended with %v", err)
	}
	t.Logf("sessions were closed after %s", time.Since(start))
	if err := cutOff.Service.Ping(t.Context()); !errors.Is(err, store.ErrUnavailable) {
		t.Errorf("a new call on the node gave %v", err)
	}
	must(t, receive(t, debited))
	t.Logf("the debit was answered after %s", time.Since(start))

	link.Release()
	pgtest.Await(t, "the node to recover", func() bool { return cutOff.Service.Ping(t.Context()) == nil })
	balance, err := cutOff.Dial(cutOff.Config()).Balance(t.Context(), rich)
	must(t, err)
	if balance.String() != "EUR 99.99" {
		t.Errorf("one debit of a cent has left %s", balance)
	}
}
