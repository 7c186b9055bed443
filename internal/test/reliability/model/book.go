package model

import (
	"fmt"
	"time"

	"github.com/osa-am/parlay/types"
)

// The model's settings, which Run gives the gateway too.
const (
	currency = "EUR"
	voice    = "Voice"
	low      = 5 * types.Unit
	day      = 24 * time.Hour
)

// A book is the model: what the service should hold, worked out from the documented
// rules in the plainest way. It shares no code with the ledger or the service.
type book struct {
	now      time.Time
	accounts map[string]*account // by number, like "+15550011"
	vouchers map[int32]*voucher  // nil once destroyed
	sessions []*subscriber
	// provisioned is what sessions that have enabled notifications get.
	provisioned criteria
}

type account struct {
	number   string
	disabled bool
	balances map[string]*balance
	history  []entry
}

type balance struct {
	amount  types.Amount
	expires time.Time
}

type entry struct {
	at                  time.Time
	kind                types.Kind
	balanceType, text   string
	change, balanceLeft types.Amount
}

type voucher struct {
	owner, balanceType string
	amount             types.Amount
}

func (b *book) open(number string, amount types.Amount) {
	a := &account{number: number, balances: map[string]*balance{types.MainBalance: {}, voice: {}}}
	b.accounts[number] = a
	b.record(a, types.KindOpening, types.MainBalance, amount, "")
}

// record changes a balance, writes the history and tells the subscribers.
func (b *book) record(a *account, kind types.Kind, balanceType string, change types.Amount, text string) {
	before := a.balances[balanceType].amount
	e := entry{at: b.now, kind: kind, balanceType: balanceType, text: text, change: change, balanceLeft: before + change}
	if n := len(a.history); n > 0 && a.history[n-1].at.After(e.at) {
		e.at = a.history[n-1].at
	}
	a.balances[balanceType].amount, a.history = e.balanceLeft, append(a.history, e)
	for _, rule := range []struct {
		event  types.TpChargingEventName
		raised bool
	}{
		{types.P_AM_CHARGING, kind == types.KindDebit},
		{types.P_AM_RECHARGING, kind == types.KindCredit},
		{types.P_AM_ACCOUNT_LOW, kind == types.KindDebit && before >= low && e.balanceLeft < low},
		{types.P_AM_ACCOUNT_ZERO, before > 0 && e.balanceLeft == 0},
		{types.P_AM_ACCOUNT_DISABLED, kind == types.KindDisable},
	} {
		if rule.raised {
			b.announce(a.number, rule.event, balanceType, eventLine(rule.event, len(a.history), e))
		}
	}
}

func (b *book) moveClock(d time.Duration) {
	b.now = b.now.Add(d)
	for _, a := range b.accounts {
		for _, balanceType := range []string{types.MainBalance, voice} {
			if held := a.balances[balanceType]; !held.expires.IsZero() && !held.expires.After(b.now) {
				held.expires = time.Time{}
				b.record(a, types.KindExpiry, balanceType, -held.amount, "")
			}
		}
	}
}

func (b *book) toggle(a *account) {
	kind := types.KindEnable
	a.disabled = !a.disabled
	if a.disabled {
		kind = types.KindDisable
	}
	b.record(a, kind, types.MainBalance, 0, "")
}

// The model and the test both put things into these words, and compare the text.

func eventLine(event types.TpChargingEventName, transaction int, e entry) string {
	return fmt.Sprintf("%s #%d at %s: %s %s leaves %s", event, transaction, types.FormatTime(e.at), e.balanceType, e.change, e.balanceLeft)
}

func entryLine(transaction int, e entry) string {
	return fmt.Sprintf("#%d at %s: %s %s %s leaves %s %q", transaction, types.FormatTime(e.at), e.kind, e.balanceType, e.change, e.balanceLeft, e.text)
}

func voucherLine(id int32, v *voucher) string {
	return fmt.Sprintf("voucher %d of %s %s for %s", id, v.owner, v.balanceType, v.amount)
}

func res[T any](parts ...T) string      { return fmt.Sprintf("Res %v", parts) }
func failed(reason types.Reason) string { return "Err " + string(reason) }
func raised(reason types.Reason) string { return "exception " + string(reason) }

const returned = "return"
