package model

import (
	"fmt"
	"slices"
	"time"

	"github.com/osa-am/parlay/types"
)

// The model's settings, which Run gives the gateway too.
const (
	currency = "EUR"
	voice    = "Voice"
	low      = 5 * types.Unit
	day      = 24 * time.Hour

	referenceDays, maxHolds = 2, 4
)

// A book is the model: what the service should hold, worked out from the documented
// rules in the plainest way. It shares no code with the ledger or the service.
type book struct {
	now      time.Time
	accounts map[string]*account // by number, like "+15550011"
	vouchers map[int32]*voucher  // nil once destroyed
	// references are those of the one application, and include the lapsed.
	references map[string]*reference
	sessions   []*subscriber
	// provisioned is what sessions that have enabled notifications get.
	provisioned criteria
}

type account struct {
	number   string
	disabled bool
	balances map[string]*balance
	history  []entry
	// holds are the open ones, oldest first.
	holds []*hold
}

type balance struct {
	amount  types.Amount
	expires time.Time
}

type entry struct {
	number string
	// id is its transaction ID, and related that of the entry which it names.
	id, related         int
	at                  time.Time
	kind                types.Kind
	balanceType, text   string
	change, balanceLeft types.Amount
	// newExpiry is empty unless it moved the date.
	newExpiry string
}

type voucher struct {
	owner, balanceType string
	amount             types.Amount
}

func (b *book) open(number string, amount types.Amount) {
	a := &account{number: number, balances: map[string]*balance{types.MainBalance: {}, voice: {}}}
	b.accounts[number] = a
	b.record(a, entry{kind: types.KindOpening, balanceType: types.MainBalance, change: amount})
}

// refuses says why money cannot enter or leave a balance, or is empty.
func (a *account) refuses(balanceType string, change types.Amount) types.Reason {
	switch {
	case a.disabled:
		return types.ErrAccountDisabled
	case a.balances[balanceType].amount+change < 0:
		return types.ErrInsufficientFunds
	}
	return ""
}

// record changes a balance, writes the history and tells the subscribers. It returns the
// entry, completed.
func (b *book) record(a *account, e entry) entry {
	before, held := a.balances[e.balanceType].amount, a.held(e.balanceType)
	e.number, e.id, e.at, e.balanceLeft = a.number, len(a.history)+1, b.now, before+e.change
	if n := len(a.history); n > 0 && a.history[n-1].at.After(e.at) {
		e.at = a.history[n-1].at
	}
	a.balances[e.balanceType].amount, a.history = e.balanceLeft, append(a.history, e)
	is := func(kinds ...types.Kind) bool { return slices.Contains(kinds, e.kind) }
	fallsLow := func(with types.Amount) bool { return before+with >= low && e.balanceLeft+with < low }
	charges := is(types.KindDebit, types.KindCapture, types.KindTransferOut)
	for _, rule := range []struct {
		event  types.TpChargingEventName
		raised bool
	}{
		{types.P_AM_CHARGING, charges},
		{types.P_AM_RECHARGING, is(types.KindCredit, types.KindRefund, types.KindTransferIn)},
		{types.P_AM_ACCOUNT_LOW, charges && (fallsLow(0) || fallsLow(held))},
		{types.P_AM_ACCOUNT_ZERO, (charges || is(types.KindExpiry)) && before > 0 && e.balanceLeft == 0},
		{types.P_AM_ACCOUNT_DISABLED, is(types.KindDisable)},
	} {
		if rule.raised {
			b.announce(a.number, rule.event, e.balanceType, eventLine(rule.event, e))
		}
	}
	return e
}

func (b *book) moveClock(d time.Duration) {
	b.now = b.now.Add(d)
	for _, a := range b.accounts {
		b.expire(a, types.MainBalance)
		b.expire(a, voice)
		b.lapseHolds(a)
	}
	for _, r := range b.references {
		r.outlived = r.outlived || !r.until.After(b.now)
	}
}

// expire forfeits a balance if its time has come.
func (b *book) expire(a *account, balanceType string) {
	available := a.balances[balanceType]
	if available.expires.IsZero() || available.expires.After(b.now) {
		return
	}
	available.expires = time.Time{}
	b.record(a, entry{kind: types.KindExpiry, balanceType: balanceType, change: -available.amount})
	for _, h := range a.holds {
		if h.balanceType == balanceType {
			h.stale = h.amount
		}
	}
}

func (b *book) toggle(a *account) {
	kind := types.KindEnable
	a.disabled = !a.disabled
	if a.disabled {
		kind = types.KindDisable
	}
	b.record(a, entry{kind: kind, balanceType: types.MainBalance})
}

// The model and the test both put things into these words, and compare the text.

func eventLine(event types.TpChargingEventName, e entry) string {
	return fmt.Sprintf("%s #%d at %s: %s %s leaves %s", event, e.id, types.FormatTime(e.at), e.balanceType, e.change, e.balanceLeft)
}

func entryLine(e entry) string {
	return fmt.Sprintf("#%d at %s: %s %s %s leaves %s %q", e.id, types.FormatTime(e.at), e.kind, e.balanceType, e.change, e.balanceLeft, e.text)
}

func paymentLine(entries []entry, holds []string, repeated bool) string {
	return each(entries, func(e entry) string {
		return fmt.Sprintf("%s %s, related to #%d, new expiry %q;", e.number, entryLine(e), e.related, e.newExpiry)
	}) + fmt.Sprintf(" holds %v, repeated %t", holds, repeated)
}

func holdLine(name, state, number, balanceType string, amount types.Amount, deadline string) string {
	return fmt.Sprintf("hold %q of %s is %s: %s %s until %q", name, number, state, balanceType, amount, deadline)
}

func voucherLine(id int32, v *voucher) string {
	return fmt.Sprintf("voucher %d of %s %s for %s", id, v.owner, v.balanceType, v.amount)
}

func res[T any](parts ...T) string      { return fmt.Sprintf("Res %v", parts) }
func failed(reason types.Reason) string { return "Err " + string(reason) }
func raised(reason types.Reason) string { return "exception " + string(reason) }

const returned = "return"
