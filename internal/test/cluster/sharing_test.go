//go:build interop

package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const rich, poor = "+447700900001", "+447700900002"

// A pair is two nodes within the test, on one database.
type pair struct {
	*testing.T
	url  string
	a, b *gatewaytest.Server
}

func TestTwoNodes(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	for name, test := range map[string]func(pair){
		"applications and throttles": testApplications, "PINs and references": testFrontEnd, "a session moves": testSessionMoves,
		"expiry": testExpiry, "old messages": testOldMessages, "sealed secrets": testSealed, "one owner": testOneOwner, "reply before callback": testReplyFirst, "CORBA": testCORBA, "database away": testDatabaseAway,
		"voucher codes": testVoucherCodes, "staff": testStaff,
		"crossing transfers": testCrossingTransfers, "racing orders": testRacingOrders,
	} {
		t.Run(name, func(t *testing.T) {
			p := pair{T: t, url: server.Database(t)}
			p.a, p.b = gatewaytest.Start(t, p.join), gatewaytest.Start(t, p.join)
			test(p)
		})
	}
}

func (p pair) join(s *gatewaytest.Server) { s.Settings.Store = p.url }

// node returns each of the two in turn.
func (p pair) node(turn int) *gatewaytest.Server { return [...]*gatewaytest.Server{p.a, p.b}[turn%2] }

func (p pair) expect(err, want error) {
	p.Helper()
	if !errors.Is(err, want) {
		p.Fatalf("got %v, want %v", err, want)
	}
}

func (p pair) debit(client *app.Client, user string) {
	p.Helper()
	_, err := client.Debit(p.Context(), user, cent.Decimal(), "EUR")
	must(p, err)
}

func receive[T any](t testing.TB, c <-chan T) (v T) {
	t.Helper()
	select {
	case v = <-c:
	case <-time.After(time.Minute):
		t.Fatalf("no %T came", v)
	}
	return v
}

func testApplications(p pair) {
	shop := p.a.Add(framework.Application{ID: "shop"})
	shop.URL = p.b.Local.URL
	client := p.b.Dial(shop)
	p.debit(client, rich)
	must(p, p.a.Framework.Remove(p.Context(), "shop"))
	receive(p, client.Done())
	p.expect(client.Err(), types.ErrSessionEnded)

	from := netip.MustParseAddr("192.0.2.1")
	for turn := range 10 {
		_, err := p.node(turn).Framework.Login(p.Context(), gateway.DemoApplication, "guess", from)
		p.expect(err, types.ErrUnauthorized)
	}
	_, err := p.a.Framework.Login(p.Context(), gateway.DemoApplication, gateway.DemoSecret, from)
	p.expect(err, types.ErrRateLimited)
}

func testFrontEnd(p pair) {
	caller := frontend.Spec{Application: gateway.DemoApplication}
	caller.PINAttempts, caller.Lockout, caller.ReferenceLifetime = 4, time.Hour, time.Hour
	user := frontend.EndUser{Address: "tel:" + poor, PIN: "1234"}
	redeemed := make(chan error)
	for turn := range 8 {
		go func() {
			service := frontend.New(p.node(turn).Service, caller)
			redeemed <- errors.Join(
				service.Recharge(p.Context(), user, frontend.Recharge{Reference: "same", Amount: types.Unit}),
				service.Redeem(p.Context(), user, frontend.Redemption{Reference: string(rune('a' + turn)), Voucher: "1000001", PIN: "123456789012"}))
		}()
	}
	for range 8 {
		if err := receive(p, redeemed); err != nil {
			p.expect(err, types.ErrUnknownVoucher)
		}
	}
	a, err := frontend.New(p.b.Service, caller).Account(p.Context(), op.MethodQueryBalanceReq, user)
	must(p, err)
	if a.Balances[0].Amount != 1350*cent {
		p.Errorf("2.50, one recharge of 1.00 and one voucher of 10.00 make %s", a.Balances[0].Amount)
	}
	for turn, pin := range []string{"0", "1", "2", "3", "1234"} {
		_, err := frontend.New(p.node(turn).Service, caller).Account(p.Context(), op.MethodQueryBalanceReq, frontend.EndUser{Address: user.Address, PIN: pin})
		p.expect(err, frontend.ErrWrongPIN)
	}
}

func testVoucherCodes(p pair) {
	issue := operator.Issue{Like: ledger.Voucher{Currency: "EUR", Amount: types.Unit}, Count: 3, Code: "letters", Reference: "order"}
	first, err := p.a.Operator.IssueVouchers(p.Context(), issue)
	must(p, err)
	again, err := p.b.Operator.IssueVouchers(p.Context(), issue)
	must(p, err)
	if !again.Repeat || again.Vouchers[2].PIN != first.Vouchers[2].PIN {
		p.Fatalf("the other node issued %+v", again)
	}
	_, err = p.a.Operator.BlockVouchers(p.Context(), operator.VoucherChange{Serials: []string{"1000000000..2147483647"}, Reason: "not on sale"})
	must(p, err)
	card := first.Vouchers[0]
	_, err = p.b.Operator.RedeemVoucher(p.Context(), am.Redeem{Address: "tel:" + poor, Code: card.PIN})
	p.expect(err, types.ErrUnknownVoucher)
	_, err = p.b.Operator.UnblockVouchers(p.Context(), operator.VoucherChange{Serials: []string{card.Serial()}})
	must(p, err)

	// Two accounts race for it on two nodes, one by its code and one by its serial.
	redeemed := make(chan error)
	for turn := range 8 {
		go func() {
			redeem := [...]am.Redeem{{Address: "tel:" + poor, Code: card.PIN}, {Address: "tel:" + rich, Serial: card.Serial()}}[turn%2]
			_, err := p.node(turn).Operator.RedeemVoucher(p.Context(), redeem)
			redeemed <- err
		}()
	}
	winners := 0
	for range 8 {
		if err := receive(p, redeemed); err != nil {
			p.expect(err, types.ErrUnknownVoucher)
		} else {
			winners++
		}
	}
	if winners != 1 {
		p.Errorf("the voucher was redeemed %d times", winners)
	}
}

// reports is a handler that passes events on.
type reports struct {
	app.NopHandler
	events chan app.Event
}

func (r reports) ReportNotification(_ context.Context, info types.TpChargingEventInfo, _ int32) error {
	event, err := app.ParseEvent(info)
	r.events <- event
	return err
}

func criteria(user string, event types.TpChargingEventName) types.TpChargingEventCriteria {
	return types.TpChargingEventCriteria{ChargingEvents: []types.TpChargingEventName{event}, Users: []types.TpAddress{types.NewTpAddress(user)}}
}

func (p pair) subscribe(on *gatewaytest.Server, event types.TpChargingEventName) (*app.Client, chan app.Event) {
	config, events := on.Config(), make(chan app.Event, 16)
	config.Handler = reports{events: events}
	client := on.Dial(config)
	_, err := client.CreateNotification(p.Context(), nil, criteria(rich, event))
	must(p, err)
	return client, events
}

func testSessionMoves(p pair) {
	old, events := p.subscribe(p.a, types.P_AM_CHARGING)
	config := p.b.Config()
	config.Token, config.Handler = old.Token(), reports{events: events}
	moved := p.b.Dial(config)
	// Nothing happens on a, and yet it lets go.
	receive(p, old.Done())
	p.expect(old.Err(), types.ErrSessionReplaced)

	p.debit(p.a.Dial(p.a.Config()), rich)
	p.debit(moved, rich)
	for _, want := range []string{"EUR 99.99", "EUR 99.98"} {
		if got := receive(p, events).Balance.String(); got != want {
			p.Errorf("the subscriber was told of %s, want %s", got, want)
		}
	}
}

func testExpiry(p pair) {
	subscriber, events := p.subscribe(p.b, types.P_AM_ACCOUNT_ZERO)
	const rounds = 5
	for range rounds {
		_, err := subscriber.Credit(p.Context(), rich, cent.Decimal(), "EUR", app.ExpireAfter(1))
		must(p, err)
		p.a.Skip(25 * time.Hour)
		p.b.Skip(25 * time.Hour)
		swept := make(chan error)
		go func() { swept <- p.a.Service.Sweep(p.Context()) }()
		must(p, errors.Join(p.b.Service.Sweep(p.Context()), receive(p, swept)))
		receive(p, events)
	}
	_, err := subscriber.Balance(p.Context(), rich)
	must(p, errors.Join(err, subscriber.Drain(p.Context())))
	if n := pgtest.Value[int](p, p.url, "select count(*) from parlay.history where kind = 'expiry'"); n != rounds || len(events) > 0 {
		p.Errorf("%d balances expired %d times, with %d events too many", rounds, n, len(events))
	}
}

func testSealed(p pair) {
	key := filepath.Join(p.TempDir(), "key")
	must(p, os.WriteFile(key, []byte(rand.Text()), 0o600))
	p.a.Settings.KeyFile, p.b.Settings.KeyFile = key, key
	p.a.Restart()
	rows := pgtest.Value[string](p, p.url, "select string_agg(value::text, ' ') from parlay.rows")
	if strings.Contains(rows, gateway.DemoSecret) || strings.Contains(rows, p.a.Local.Token) {
		p.Errorf("the rows give up a secret: %s", rows)
	}

	// A node that lacks the key lets nobody in, and says why it stops.
	if _, err := p.b.Framework.Login(p.Context(), gateway.DemoApplication, "", netip.MustParseAddr("127.0.0.1")); err == nil {
		p.Error("an empty secret was accepted")
	}
	if err := p.b.Shutdown(p.Context()); err == nil || !strings.Contains(err.Error(), "restart this one with the same --key-file") {
		p.Errorf("the node without the key stopped with %v", err)
	}
	p.b.Restart()
	p.debit(p.b.Dial(p.b.Config()), rich)
}
