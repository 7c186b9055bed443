package rest_test

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

const day = 24 * time.Hour

func TestADebitIsAppliedOnce(t *testing.T) {
	t.Parallel()
	c := start(t)
	first := c.post(rich+"/debits", "order-1", eur("0.10")).fresh().is(200,
		"transaction=2", "account=tel:+447700900001", "kind=debit", "amount=-0.10", "currency=EUR", "balance=99.90", "reference=order-1", "time="+c.in(0))
	c.post(rich+"/debits", "order-2", eur("1")).is(200, "balance=98.90")
	c.post(rich+"/transactions/2/refunds", "refund-1", eur("0.05")).is(200)
	c.restart()

	// The spelling of the key, the address and the amount makes no other request.
	again := c.post("/v1/accounts/tel:+44-7700-900001/debits", `"order-1"`, `{"currency": "eur", "amount": "0.1"}`).is(200).replayed()
	if !bytes.Equal(again.body, first.body) {
		t.Errorf("the repeat got %s after %s", again.body, first.body)
	}
	c.post(rich+"/debits", "order-1", eur("0.20")).refused(422, "reference-reused")
	c.post(rich+"/credits", "order-1", eur("0.10")).refused(422, "reference-reused")
	c.get(rich).is(200, "balances.0.balance=98.95", "status=active")

	c.post(rich+"/debits", "order-3", eur("1000")).refused(402, "insufficient-funds", "98.95")
	c.get("/v1/references/order-3").refused(404, "unknown-reference")
	c.post(rich+"/debits", "order-3", eur("1")).is(200).fresh()

	// A reference is its application's own.
	c.as(framework.Application{ID: "shop"}).post(rich+"/debits", "order-1", eur("0.10")).is(200).fresh()
}

func TestAReferenceIsTheSameOverWebSocket(t *testing.T) {
	t.Parallel()
	c := start(t)
	session, one := c.server.Dial(c.server.Config()), decimal.NewFromInt(1)
	c.post(rich+"/debits", "by HTTP", eur("1")).is(200, "balance=99.00")
	for _, reference := range []string{"by HTTP", "by WebSocket"} {
		_, err := session.Debit(t.Context(), "+447700900001", one, "EUR", app.Reference(reference))
		c.must(err)
	}
	c.post(rich+"/debits", "by WebSocket", eur("1")).is(200, "transaction=3", "balance=98.00").replayed()
	if _, err := session.Debit(t.Context(), "+447700900002", one, "EUR", app.Reference("by HTTP")); !errors.Is(err, types.ErrReferenceReused) {
		t.Errorf("another debit under the reference gave %v", err)
	}

	c.post(rich+"/holds", "ride", eur("8")).is(200)
	_, err := session.CaptureHold(t.Context(), "ride")
	c.must(err)
	c.post("/v1/holds/ride/capture", "", "").is(200, "balance=90.00").replayed()
}

func TestSimultaneousCopiesChargeOnce(t *testing.T) {
	t.Parallel()
	c := start(t)
	var (
		copies sync.WaitGroup
		fresh  atomic.Int32
	)
	for range 100 {
		copies.Go(func() {
			a := c.post(rich+"/debits", "order-1", eur("1")).is(200, "transaction=2", "balance=99.00")
			if a.header.Get("Idempotent-Replayed") == "" {
				fresh.Add(1)
			}
		})
	}
	copies.Wait()
	if fresh.Load() != 1 {
		t.Errorf("%d copies were not marked as repeats", fresh.Load())
	}
	c.get(rich).is(200, "balances.0.balance=99.00")
}

func TestCreditsShowAMovedExpiryDate(t *testing.T) {
	t.Parallel()
	c := start(t)
	expires := c.post(rich+"/credits", "a", `{"amount": "5", "currency": "EUR", "balance_type": "sms", "days": 30, "text": "<b>é</b>"}`).
		is(200, "balance=5.00", "balance_type=SMS", "expiry_moved=true", "text=<b>é</b>").member("expires")
	c.post(rich+"/credits", "b", `{"amount": "1", "currency": "EUR", "balance_type": "SMS", "keep_expiry": true}`).
		is(200, "balance=6.00", "expiry_moved=-", "expires="+expires)
	c.get(rich).is(200, "balances.0.expires=-", "balances.1.balance_type=SMS", "balances.1.expires="+expires)
	c.get(rich+"/transactions").is(200, "transactions.1.expiry_moved=true")
	c.get(disabled).is(200, "status=disabled")
}

func TestRefunds(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.post(rich+"/debits", "order-1", eur("10")).is(200, "transaction=2")
	const refunds = rich + "/transactions/2/refunds"
	for _, body := range []string{eur("0"), `{"amount": 0}`, `{"amount": null}`, `{"amount": ""}`, `{"currency": "EUR"}`} {
		c.post(refunds, "r1", body).refused(400, "invalid-amount")
	}
	c.post(refunds, "r1", `{"amount": "4"}`).is(200, "kind=refund", "related_transaction=2", "balance=94.00")
	c.post(refunds, "r2", eur("7")).refused(409, "refund-too-large")
	c.post(refunds, "r2", "").is(200, "amount=6.00", "balance=100.00")
	c.post(refunds, "r2", "{}").is(200, "amount=6.00").replayed()
	c.get(rich+"/transactions").is(200, "transactions.2.refunded=10.00", "transactions.2.refunds=[3 4]", "transactions.1.refunded=-")
	c.get("/v1/references/order-1").is(200, "account=tel:+447700900001", "transactions.0.refunded=10.00", "hold=-")

	c.post(rich+"/transactions/1/refunds", "r3", "").refused(409, "not-refundable")
	c.post(rich+"/transactions/99/refunds", "r3", "").refused(404, "unknown-transaction")
	c.post(rich+"/transactions/order-1/refunds", "r3", "").refused(400, "invalid-argument", "order-1")
}

func TestTransfers(t *testing.T) {
	t.Parallel()
	c := start(t)
	const gift = `{"from": "+447700900001", "to": "+44 7700 900002", "amount": "5", "currency": "EUR"}`
	for range 2 {
		c.post("/v1/transfers", "gift", gift).is(200, "kind=transfer-out", "balance=95.00", "related_account=tel:+447700900002",
			"related_transaction=2", "to.kind=transfer-in", "to.balance=7.50", "to.account=tel:+447700900002")
	}
	c.get("/v1/references/gift").is(200, "account=tel:+447700900001", "transactions.1.kind=transfer-in")
	c.post("/v1/transfers", "sms", `{"from": "+447700900001", "to": "+447700900001", "to_balance_type": "SMS", "amount": "1", "currency": "EUR"}`).
		is(200, "balance=94.00", "to.balance=1.00", "to.balance_type=SMS")
	c.post("/v1/transfers", "share", `{"from": "+447700900001", "to": "+447700900002", "from_balance_type": "SMS", "amount": "1", "currency": "EUR"}`).
		is(200, "balance=0.00", "to.balance_type=SMS")
	c.post("/v1/transfers", "x", eur("1")).refused(400, "invalid-address", `"from"`)
}

func TestHolds(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.post(rich+"/holds", "ride", `{"amount": "20", "currency": "EUR", "seconds": 60}`).
		is(200, "kind=hold", "balance=80.00", "deadline="+c.in(time.Minute), "hold.state=open", "hold.amount=20.00")
	c.get(rich).is(200, "balances.0.balance=80.00", "balances.0.held=20.00")

	const ride = "/v1/holds/ride"
	c.post(ride+"/extend", "ignored", `{"amount": "30", "seconds": 600}`).fresh().
		is(200, "transaction=3", "balance=70.00", "hold.amount=30.00", "hold.deadline="+c.in(10*time.Minute))
	c.post(ride+"/extend", "", `{"amount": "30"}`).replayed().is(200, "transaction=-", "balance=70.00")
	c.post(ride+"/extend", "", `{"amount": "40", "seconds": 0}`).refused(400, "invalid-argument")
	c.post(ride+"/capture", "", eur("0")).refused(400, "invalid-amount")
	c.get(ride).is(200, "state=open", "amount=30.00", "transactions.0.kind=hold")

	captured := []string{"transaction=5", "kind=capture", "amount=-12.00", "balance=88.00", "hold.state=captured"}
	c.post(ride+"/capture", "ignored", eur("12")).fresh().is(200, captured...)
	c.post(ride+"/capture", "", eur("12")).replayed().is(200, captured...)
	c.post(ride+"/release", "", "").refused(409, "hold-ended", "captured")
	c.get(ride).is(200, "state=captured", "transactions.2.transaction=5")
	c.post(rich+"/transactions/5/refunds", "sorry", "").is(200, "balance=100.00")

	c.post(rich+"/holds", "cancelled", eur("1")).is(200, "hold.deadline="+c.in(5*time.Minute))
	c.post("/v1/holds/cancelled/release", "", "").is(200, "kind=release", "balance=100.00", "hold.state=released")
	c.post(rich+"/holds", "forgotten", eur("1")).is(200)
	c.server.Advance(5 * time.Minute)
	c.get("/v1/holds/forgotten").is(200, "state=lapsed")

	c.get("/v1/holds/sorry").refused(404, "unknown-hold")
	c.get("/v1/holds/none").refused(404, "unknown-hold")
	c.post("/v1/holds/none/capture", "", "").refused(404, "unknown-hold")
	c.post(disabled+"/holds", "x", eur("1")).refused(409, "account-disabled")
}

func TestACaptureTellsWhatIsForfeited(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.post(rich+"/credits", "a", `{"amount": "5", "currency": "EUR", "balance_type": "SMS", "days": 1}`).is(200)
	c.post(rich+"/holds", "h", `{"amount": "3", "currency": "EUR", "balance_type": "SMS", "seconds": 604800}`).is(200)
	c.server.Advance(3 * day)
	c.post("/v1/holds/h/capture", "", eur("1")).is(200, "kind=capture", "amount=-1.00", "forfeited=2.00", "balance=0.00")
}

func TestRedemptions(t *testing.T) {
	t.Parallel()
	c := start(t)
	const voucher = `{"serial": "1000001", "pin": "1234 5678 9012"}`
	c.post(poor+"/redemptions", "v", voucher).is(200, "kind=voucher", "balance=12.50")
	c.post(poor+"/redemptions", "v", voucher).is(200, "balance=12.50").replayed()
	c.post(poor+"/redemptions", "w", voucher).refused(404, "unknown-voucher")
	c.post(poor+"/redemptions", "w", "{}").refused(400, "invalid-argument", `"code"`)
	for i := range 10 {
		c.post(rich+"/redemptions", "w", fmt.Sprintf(`{"code": "%016d"}`, i)).refused(404, "unknown-voucher")
	}
	c.post(rich+"/redemptions", "w", voucher).refused(429, "too-many-attempts").has("Retry-After", "900")
}

func TestPagesDoNotMove(t *testing.T) {
	t.Parallel()
	c := start(t)
	for i := range 5 {
		c.post(rich+"/debits", strconv.Itoa(i), eur("1")).is(200)
	}
	cursor := c.get(rich+"/transactions?limit=3").is(200, "transactions.0.transaction=6", "transactions.2.transaction=4", "transactions.3=-").member("next_cursor")
	c.post(rich+"/debits", "meanwhile", eur("1")).is(200)
	c.get(rich+"/transactions?limit=3&cursor="+cursor).is(200, "transactions.0.transaction=3", "transactions.2.kind=opening", "next_cursor=-")
	for _, query := range []string{"limit=0", "limit=1001", "cursor=-1", "page=2", "limit=1&limit=2"} {
		c.get(rich+"/transactions?"+query).refused(400, "invalid-argument")
	}
}

func only(t testing.TB, text string) []types.Range {
	r, err := types.ParseRange(text, "")
	if err != nil {
		t.Fatal(err)
	}
	return []types.Range{r}
}

func TestTheAgreementApplies(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.server.Skip(time.Hour)
	c.post("/v1/transfers", "private", `{"from": "+447700900001", "to": "+447700900002", "amount": "5", "currency": "EUR"}`).is(200)

	shop := c.as(framework.Application{ID: "shop", Agreement: types.Agreement{
		Ranges: only(t, "+447700900001"), Methods: []string{"debitReq", "retrieveTransactionHistoryReq"}, HistoryFrom: c.server.Now(),
	}})
	shop.post(rich+"/debits", "own", eur("1")).is(200)
	shop.get(rich+"/transactions").is(200, "transactions.0.reference=own", "transactions.2=-", "next_cursor=-",
		"transactions.1.kind=transfer-out", "transactions.1.reference=-", "transactions.1.related_account=-")
	shop.post(rich+"/credits", "a", eur("1")).refused(403, "unauthorized", "creditReq")
	shop.post(poor+"/debits", "a", eur("1")).refused(403, "unauthorized")
	shop.post("/v1/accounts/+447700900099/debits", "a", eur("1")).refused(403, "unauthorized")
	for _, path := range []string{rich, poor + "/transactions", "/v1/references/own", "/v1/holds/own", "/v1/webhooks"} {
		shop.get(path).refused(403, "unauthorized")
	}

	const card = `{"serial": "1000001", "pin": "123456789012"}`
	shop.post(rich+"/redemptions", "a", card).refused(403, "unauthorized", "creditReq")
	portal := c.as(framework.Application{ID: "portal", Agreement: types.Agreement{Methods: []string{"creditReq"}}})
	portal.post(rich+"/redemptions", "a", card).is(200, "kind=voucher")
	portal.post(rich+"/redemptions", "b", card).refused(404, "unknown-voucher", "unknown, spent")

	slow := c.as(framework.Application{ID: "slow", Agreement: types.Agreement{Rate: 1}})
	slow.get(rich).is(200)
	slow.post(rich+"/debits", "a", eur("1")).refused(429, "rate-limited").has("Retry-After", "1")
	c.server.Skip(time.Second)
	slow.post(rich+"/debits", "a", eur("1")).is(200).fresh()
}

func TestCallsAreCounted(t *testing.T) {
	t.Parallel()
	c := start(t, func(s *gatewaytest.Server) { s.Options.Listen = nil })
	c.post(rich+"/debits", "a", eur("1000")).is(402)
	response, err := c.http.Get(c.server.Local.AdminURL + "/metrics")
	c.must(err)
	defer response.Body.Close()
	var metrics bytes.Buffer
	_, err = metrics.ReadFrom(response.Body)
	c.must(err)
	if want := `{method="debitReq",outcome="insufficient-funds"} 1`; !bytes.Contains(metrics.Bytes(), []byte(want)) {
		t.Errorf("the metrics lack %s", want)
	}
}
