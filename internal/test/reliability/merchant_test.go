package reliability

import (
	"context"
	"fmt"
	"hash/crc32"
	"net/http"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

const merchantAccounts, merchantCallers = 16, 8

func merchantAccount(i uint32) string { return fmt.Sprintf("+1666%04d", i%merchantAccounts) }

// A merchant keeps debits, refunds, transfers and holds in flight, all under references. It can
// lose its session, and then has only those references to keep a change from being doubled.
type merchant struct {
	t        *testing.T
	session  *merchantSession
	callers  sync.WaitGroup
	stopping atomic.Bool
	// resent counts the requests that were unanswered when their session was lost, and
	// applied those of them that had been applied.
	requests, resent, applied atomic.Int64

	mu sync.Mutex // guards the rest
	// due has the entries that the histories must have, each with the transaction ID that a
	// receipt gave it, or 0.
	due map[merchantEntry]int32
	// spent is what has left the accounts, and held what the holds that stay open have.
	spent, held types.Amount
}

type merchantEntry struct {
	account, reference string
	kind               types.Kind
	change             types.Amount
}

type merchantSession struct {
	*app.Client
	lost atomic.Bool
	// replaced is closed once next is set.
	replaced chan struct{}
	next     *merchantSession
}

// newMerchant opens the accounts and starts the callers.
func newMerchant(s *server) *merchant {
	m := &merchant{t: s.t, session: &merchantSession{Client: s.dial(), replaced: make(chan struct{})}, due: make(map[merchantEntry]int32)}
	operator := admin.NewClient(s.local.AdminURL, s.local.Token, nil)
	for i := range uint32(merchantAccounts) {
		account := admin.NewAccount{Address: merchantAccount(i), Currency: "EUR", Balances: []admin.NewBalance{{Amount: loadOpening}}}
		_, err := admin.Send[admin.Account](s.t.Context(), operator, http.MethodPost, "/accounts", account)
		must(s.t, err)
	}
	for name := range merchantCallers {
		c := &merchantCaller{merchant: m, session: m.session}
		m.callers.Go(func() { c.run(name) })
	}
	s.t.Cleanup(m.callers.Wait)
	return m
}

// loseSession gives up the session, with all its calls in flight.
func (m *merchant) loseSession() {
	m.session.lost.Store(true)
	_ = m.session.Detach() // the server is dead
}

// replaceSession opens a fresh session, if the last one has been lost.
func (m *merchant) replaceSession(s *server) {
	if old := m.session; old.lost.Load() {
		m.session = &merchantSession{Client: s.dial(), replaced: make(chan struct{})}
		old.next = m.session
		close(old.replaced)
	}
}

// A merchantRequest can be sent in any session.
type merchantRequest func(context.Context, *app.Client) (app.Receipt, error)

type merchantCaller struct {
	*merchant
	session *merchantSession
	// last is the latest request that was answered, and receipt its answer.
	last    merchantRequest
	receipt app.Receipt
}

// run works through orders, and leaves one hold open at the end.
func (c *merchantCaller) run(caller int) {
	for n := 0; !c.stopping.Load() && c.t.Context().Err() == nil && !c.t.Failed(); n++ {
		c.order(fmt.Sprint("order ", caller, "-", n))
	}
	c.placeHold(fmt.Sprint("open ", caller), merchantAccount(uint32(caller)), types.Unit, 24*time.Hour)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.held += types.Unit
}

// order takes the steps that a name stands for.
func (c *merchantCaller) order(name string) {
	n := crc32.ChecksumIEEE([]byte(name))
	account, amount := merchantAccount(n), 2+types.Amount(n>>16)
	switch kind := n >> 8 % 64; {
	case kind == 0:
		c.placeHold(name, account, amount, time.Second)
		c.expect(nil, merchantEntry{account, name, types.KindLapse, amount})
	case kind < 16:
		charge := c.do(func(ctx context.Context, client *app.Client) (r app.Receipt, err error) {
			_, err = client.Debit(ctx, account, amount.Decimal(), "EUR", app.Reference(name), app.ReceiptTo(&r))
			return r, err
		}, merchantEntry{account, name, types.KindDebit, -amount})
		c.refund(name+" back", account, charge, amount/2)
	case kind < 40:
		to := merchantAccount(n + 1 + n>>4%(merchantAccounts-1))
		c.do(func(ctx context.Context, client *app.Client) (app.Receipt, error) {
			return client.Transfer(ctx, account, to, amount.Decimal(), "EUR", app.Reference(name))
		}, merchantEntry{account, name, types.KindTransferOut, -amount}, merchantEntry{to, name, types.KindTransferIn, amount})
	case kind < 48:
		c.placeHold(name, account, amount, 24*time.Hour)
		c.do(func(ctx context.Context, client *app.Client) (app.Receipt, error) {
			return client.ReleaseHold(ctx, name)
		}, merchantEntry{account, name, types.KindRelease, amount})
	default:
		c.placeHold(name, account, amount, 24*time.Hour)
		c.do(func(ctx context.Context, client *app.Client) (app.Receipt, error) {
			return client.ExtendHold(ctx, name, app.Amount((3*amount).Decimal(), "EUR"))
		}, merchantEntry{account, name, types.KindExtend, -2 * amount})
		charge := c.do(func(ctx context.Context, client *app.Client) (app.Receipt, error) {
			return client.CaptureHold(ctx, name, app.Amount((2*amount).Decimal(), "EUR"))
		}, merchantEntry{account, name, types.KindRelease, 3 * amount}, merchantEntry{account, name, types.KindCapture, -2 * amount})
		c.refund(name+" back", account, charge, amount)
	}
}

func (c *merchantCaller) placeHold(name, account string, amount types.Amount, lasts time.Duration) {
	c.do(func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		return client.PlaceHold(ctx, name, account, amount.Decimal(), "EUR", app.HoldFor(lasts))
	}, merchantEntry{account, name, types.KindHold, -amount})
}

func (c *merchantCaller) refund(name, account string, charge int32, amount types.Amount) {
	c.do(func(ctx context.Context, client *app.Client) (app.Receipt, error) {
		return client.Refund(ctx, account, charge, app.Amount(amount.Decimal(), "EUR"), app.Reference(name))
	}, merchantEntry{account, name, types.KindRefund, amount})
}

// do sends a request until it is answered, and returns its transaction ID. In a fresh session
// it then sends the request before it too, which must get its first answer.
func (c *merchantCaller) do(request merchantRequest, entries ...merchantEntry) int32 {
	session := c.session
	receipt := c.send(request)
	if c.session != session {
		c.resent.Add(1)
		// An extension that has been applied has no entries the second time.
		if receipt.Repeated || len(receipt.Entries) == 0 {
			c.applied.Add(1)
		}
		c.repeatLast()
	}
	c.requests.Add(1)
	c.expect(receipt.Entries, entries...)
	if entries[0].kind != types.KindExtend {
		c.last, c.receipt = request, receipt
	}
	return receipt.TransactionID
}

func (c *merchantCaller) repeatLast() {
	if c.last == nil {
		return
	}
	again := c.send(c.last)
	if c.t.Context().Err() == nil && (!again.Repeated || !reflect.DeepEqual(again.Entries, c.receipt.Entries)) {
		c.t.Errorf("a fresh session got %+v; the first answer was %+v", again, c.receipt)
	}
}

func (c *merchantCaller) send(request merchantRequest) app.Receipt {
	ctx := c.t.Context()
	for {
		receipt, err := request(ctx, c.session.Client)
		if err == nil || ctx.Err() != nil {
			return receipt
		}
		if !c.session.lost.Load() {
			c.t.Errorf("a request failed: %v", err)
			return receipt
		}
		select {
		case <-c.session.replaced:
			c.session = c.session.next
		case <-ctx.Done():
		}
	}
}

func (m *merchant) expect(told []app.Entry, entries ...merchantEntry) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, e := range entries {
		m.due[e] = 0
		if i < len(told) {
			m.due[e] = told[i].TransactionID
		}
		if e.kind == types.KindDebit || e.kind == types.KindCapture || e.kind == types.KindRefund {
			m.spent -= e.change
		}
	}
}

// audit stops the callers. The histories must then have each step of each order once, and
// what is available and held must be what there was, less the charges.
func (m *merchant) audit() {
	var stopped atomic.Bool
	m.stopping.Store(true)
	go func() { m.callers.Wait(); stopped.Store(true) }()
	eventually(m.t, "every request to be answered", stopped.Load)
	ctx := patient(m.t)
	eventually(m.t, "the short holds to lapse", func() bool { return m.totalHeld(ctx).Equal(m.held.Decimal()) })

	entries, total := len(m.due), m.held
	for i := range uint32(merchantAccounts) {
		total += m.auditAccount(ctx, merchantAccount(i))
	}
	for e := range m.due {
		m.t.Fatalf("%d acknowledged entries are lost, such as %+v", len(m.due), e)
	}
	if want := merchantAccounts*loadOpening - m.spent; total != want {
		m.t.Errorf("%s is available or held, want %s", total, want)
	}
	m.t.Logf("%d requests under references made %d entries, each once; %d were resent from a fresh session, of which %d had been applied",
		m.requests.Load(), entries, m.resent.Load(), m.applied.Load())
}

func (m *merchant) totalHeld(ctx context.Context) (total decimal.Decimal) {
	for i := range uint32(merchantAccounts) {
		_, held, err := m.session.Holds(ctx, merchantAccount(i))
		must(m.t, err)
		total = total.Add(held.Amount)
	}
	return total
}

// auditAccount returns what is available.
func (m *merchant) auditAccount(ctx context.Context, account string) types.Amount {
	history, err := m.session.History(ctx, account, time.Time{}, time.Time{})
	must(m.t, err)
	sum := loadOpening
	for _, e := range history[1:] {
		change, err := types.AmountOf(e.Change.Amount)
		must(m.t, err)
		sum += change
		key := merchantEntry{account, e.Reference, e.Kind, change}
		id, found := m.due[key]
		if !found || id != 0 && id != e.TransactionID || !e.Balance.Amount.Equal(sum.Decimal()) {
			m.t.Fatalf("%s has an entry that is doubled, or is not the acknowledged #%d leaving %s: %+v", account, id, sum, e)
		}
		delete(m.due, key)
	}
	if available, err := m.session.Balance(ctx, account); err != nil || !available.Amount.Equal(sum.Decimal()) {
		m.t.Fatalf("%s has %s, and its history adds up to %s: %v", account, available, sum, err)
	}
	return sum
}
