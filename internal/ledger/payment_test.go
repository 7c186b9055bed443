package ledger_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A book is an account at a moment, which applies what the rules return.
type book struct {
	*ledger.Account
	t      *testing.T
	now    time.Time
	policy ledger.Policy
}

// newBook has 10.00 that expire on day 10. It is low below 5.00, and a credit lasts 90 days.
func newBook(t *testing.T) *book {
	return &book{holding(10*unit, day(10)), t, day(0), ledger.Policy{Low: 5 * unit, DefaultDays: 90}}
}

// apply describes each entry as "kind amount = balance", followed by its events.
func (b *book) apply(entries []ledger.Entry, err error) string {
	b.t.Helper()
	if reason, refused := errors.AsType[types.Reason](err); refused {
		return string(reason)
	}
	var steps []string
	for _, e := range entries {
		if e.Number != b.Entries+1 || e.After.Amount != b.Balance(e.After.Type).Amount+e.Amount {
			b.t.Errorf("%+v does not follow on %+v", e, b.Account)
		}
		b.Apply(&e)
		step := fmt.Sprintf("%s %s = %s", e.Kind, e.Amount, e.After.Amount)
		for _, event := range b.policy.AppendEvents(nil, b.Account, &e) {
			step += " " + strings.TrimPrefix(strings.TrimPrefix(event.String(), "P_AM_"), "ACCOUNT_")
		}
		steps = append(steps, step)
	}
	return strings.Join(steps, "; ")
}

func (b *book) applyOne(e ledger.Entry, err error) string { return b.apply([]ledger.Entry{e}, err) }

func (b *book) update(kind types.Kind, units types.Amount) string {
	return b.applyOne(b.policy.Update(b.Account, update(kind, units*unit, 0), b.now))
}

func (b *book) place(units types.Amount, lasts time.Duration) string {
	return b.applyOne(b.PlaceHold(main, ledger.HoldTerms{Amount: units * unit, For: lasts}, 2, b.now))
}

func (b *book) extend(units types.Amount, lasts time.Duration) string {
	return b.apply(b.ExtendHold(b.Holds[0], ledger.HoldTerms{Amount: units * unit, For: lasts}, b.now))
}

func (b *book) capture(units types.Amount) string {
	return b.apply(b.CaptureHold(b.Holds[0], units*unit, ledger.Cause{}, b.now))
}

func (b *book) release() string {
	return b.apply(b.ReleaseHold(b.Holds[0], ledger.Cause{}, b.now), nil)
}

func (b *book) lapseAt(now time.Time) string { return b.apply(b.Lapse(now), nil) }

// expire moves to the day on which the balance expires.
func (b *book) expire() string {
	b.now = day(10)
	e, _ := b.Expire(b.now)
	return b.applyOne(e, nil)
}

func (b *book) is(got, want string) {
	b.t.Helper()
	if got != want {
		b.t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestHolds(t *testing.T) {
	const month = ledger.MaxHoldTime
	for name, play := range map[string]func(*book){
		"nothing else can spend it": func(b *book) {
			b.is(b.update(debit, 5), "insufficient-funds")
			b.is(b.place(5, 0), "insufficient-funds")
			b.is(b.place(4, 0), "hold -4.00 = 0.00")
			b.is(b.Held(main).String(), "10.00")
		},
		"an account has a limit": func(b *book) {
			b.place(1, 0)
			b.is(b.place(1, 0), "too-many-holds")
		},
		"five minutes unless it says otherwise, 30 days at most": func(b *book) {
			b.is(b.place(1, month+1), "invalid-argument")
			b.is(b.place(1, -1), "invalid-argument")
			b.place(1, 0)
			b.is(b.lapseAt(day(0).Add(5*time.Minute-time.Millisecond)), "")
			b.is(b.lapseAt(day(0).Add(5*time.Minute)), "lapse 1.00 = 4.00")
		},
		"extending sets the total, so a repeat is harmless": func(b *book) {
			b.is(b.extend(8, 0), "extend -2.00 = 2.00")
			b.is(b.extend(8, 0), "")
			b.is(b.extend(11, 0), "insufficient-funds")
			b.is(b.extend(3, 0), "extend 5.00 = 7.00")
			b.is(b.release(), "release 3.00 = 10.00")
		},
		"extending sets the deadline": func(b *book) {
			b.is(b.extend(0, month+1), "invalid-argument")
			b.is(b.extend(0, time.Hour), "extend 0.00 = 4.00")
			b.is(b.lapseAt(day(0).Add(time.Hour)), "lapse 6.00 = 10.00")
		},
		"capture of all": func(b *book) { b.is(b.capture(0), "release 6.00 = 10.00; capture -6.00 = 4.00 CHARGING LOW") },
		"capture of a part frees the rest": func(b *book) {
			b.is(b.capture(1), "release 6.00 = 10.00; capture -1.00 = 9.00 CHARGING")
			b.is(b.Held(main).String(), "0.00")
		},
		"capture of more needs that much available": func(b *book) {
			b.is(b.capture(11), "insufficient-funds")
			b.is(b.capture(10), "release 6.00 = 10.00; capture -10.00 = 0.00 CHARGING LOW ZERO")
		},
		"a hold does not hide that the balance has become low": func(b *book) {
			b.extend(2, 0)
			b.place(4, 0)
			b.is(b.update(debit, 1), "debit -1.00 = 3.00 CHARGING")
			b.is(b.capture(5), "release 2.00 = 5.00; capture -5.00 = 0.00 CHARGING LOW ZERO")
		},
		"a disabled account takes no more, but its holds can end": func(b *book) {
			b.place(1, 0)
			b.Disabled = true
			b.is(b.place(1, 0), "account-disabled")
			b.is(b.extend(7, 0), "account-disabled")
			b.is(b.capture(7), "account-disabled")
			b.is(b.capture(2), "release 6.00 = 9.00; capture -2.00 = 7.00 CHARGING")
			b.is(b.release(), "release 1.00 = 8.00")
		},
		"on a disabled account a hold can shrink, but not last longer": func(b *book) {
			b.Disabled = true
			b.is(b.extend(0, month), "")
			b.is(b.extend(5, time.Hour), "extend 1.00 = 5.00")
			b.is(b.extend(4, time.Hour+time.Millisecond), "account-disabled")
			b.is(b.lapseAt(day(0).Add(time.Hour)), "lapse 5.00 = 10.00")
		},
		"after an expiry the capture works, and the rest is forfeited": func(b *book) {
			b.is(b.expire(), "expiry -4.00 = 0.00 ZERO")
			b.is(b.capture(4), "release 6.00 = 6.00; capture -4.00 = 2.00 CHARGING LOW; expiry -2.00 = 0.00 ZERO")
		},
		"a forfeit spares what was credited after the expiry, and its date": func(b *book) {
			b.expire()
			b.update(credit, 20)
			b.is(b.extend(8, 0), "extend -2.00 = 18.00")
			b.is(b.extend(5, 0), "extend 3.00 = 21.00; expiry -1.00 = 20.00")
			b.is(b.lapseAt(day(30)), "lapse 5.00 = 25.00; expiry -5.00 = 20.00")
			b.is(b.NextExpiry().String(), day(100).String())
		},
		"held money counts towards the largest balance": func(b *book) {
			b.is(b.applyOne(b.policy.Update(b.Account, update(credit, types.MaxAmount-4*unit, 0), b.now)), "balance-limit")
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBook(t)
			b.is(b.place(6, month), "hold -6.00 = 4.00")
			play(b)
		})
	}
}

func TestRefund(t *testing.T) {
	charge := func(kind types.Kind) *ledger.Entry {
		return &ledger.Entry{Number: 7, Kind: kind, Amount: -4 * unit, After: ledger.Balance{Type: main}}
	}
	for name, c := range map[string]struct {
		refund ledger.Refund
		want   string
	}{
		"whole":             {ledger.Refund{Charge: charge(debit)}, "refund 4.00 = 14.00 RECHARGING"},
		"of a capture":      {ledger.Refund{Charge: charge(types.KindCapture), Amount: unit}, "refund 1.00 = 11.00 RECHARGING"},
		"the rest":          {ledger.Refund{Charge: charge(debit), Refunded: unit}, "refund 3.00 = 13.00 RECHARGING"},
		"more than is left": {ledger.Refund{Charge: charge(debit), Refunded: unit, Amount: 3*unit + 1}, "refund-too-large"},
		"nothing is left":   {ledger.Refund{Charge: charge(debit), Refunded: 4 * unit}, "refund-too-large"},
		"negative":          {ledger.Refund{Charge: charge(debit), Amount: -1}, "invalid-amount"},
		"of a credit":       {ledger.Refund{Charge: charge(credit)}, "not-refundable"},
		"of a transfer":     {ledger.Refund{Charge: charge(types.KindTransferOut)}, "not-refundable"},
		"of a hold":         {ledger.Refund{Charge: charge(types.KindHold)}, "not-refundable"},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBook(t)
			e, err := b.Refund(c.refund, b.now)
			b.is(b.applyOne(e, err), c.want)
			if err == nil && (e.Related != ledger.Link{Number: 7} || !e.After.Expires.Equal(day(10))) {
				t.Errorf("the entry names %v, and expires %v", e.Related, e.After.Expires)
			}
		})
	}
}

func TestACreditCanKeepTheDate(t *testing.T) {
	for keep, want := range map[bool]time.Time{true: day(10), false: day(90)} {
		b, u := newBook(t), update(credit, unit, 0)
		u.KeepExpiry = keep
		if e, err := b.policy.Update(b.Account, u, b.now); err != nil || !e.After.Expires.Equal(want) || e.ExpiryMoved == keep {
			t.Errorf("keep=%v gives %+v, %v", keep, e, err)
		}
	}
	b, u := newBook(t), update(credit, unit, 5)
	u.KeepExpiry = true
	b.is(b.applyOne(b.policy.Update(b.Account, u, b.now)), "invalid-argument")
}

func TestHeldCreditThatHasNoExpiryDateIsGivenNone(t *testing.T) {
	b := &book{holding(10*unit, time.Time{}), t, day(0), ledger.Policy{DefaultDays: 90, Extend: true}}
	b.is(b.place(10, 0), "hold -10.00 = 0.00")
	b.is(b.update(credit, 1), "credit 1.00 = 1.00 RECHARGING")
	b.is(types.FormatTime(b.Balance(main).Expires), "")

	// Money that has expired under a hold does not last.
	b = newBook(t)
	b.policy.Extend = true
	b.place(10, ledger.MaxHoldTime)
	b.expire()
	b.update(credit, 1)
	b.is(types.FormatTime(b.Balance(main).Expires), types.FormatTime(b.now.AddDate(0, 0, 90)))
}

func TestTransfer(t *testing.T) {
	for name, c := range map[string]struct {
		adjust func(*ledger.Transfer)
		want   string
	}{
		"between accounts":    {func(*ledger.Transfer) {}, "transfer-out -6.00 = 4.00 CHARGING LOW, transfer-in 6.00 = 7.00 RECHARGING"},
		"within one":          {func(t *ledger.Transfer) { t.To, t.ToType = t.From, "SMS" }, "transfer-out -6.00 = 4.00 CHARGING LOW, transfer-in 6.00 = 6.00 RECHARGING"},
		"to itself":           {func(t *ledger.Transfer) { t.To = t.From }, "same-balance"},
		"too much":            {func(t *ledger.Transfer) { t.Amount = 10*unit + 1 }, "insufficient-funds"},
		"negative":            {func(t *ledger.Transfer) { t.Amount = -1 }, "invalid-amount"},
		"two currencies":      {func(t *ledger.Transfer) { t.To.Currency = "GBP" }, "wrong-currency"},
		"from a disabled one": {func(t *ledger.Transfer) { t.From.Disabled = true }, "account-disabled"},
		"to a disabled one":   {func(t *ledger.Transfer) { t.To.Disabled = true }, "account-disabled"},
		"to one that is full": {func(t *ledger.Transfer) { t.To.Balances[0].Amount = types.MaxAmount }, "balance-limit"},
	} {
		t.Run(name, func(t *testing.T) {
			from, to := newBook(t), newBook(t)
			to.Address, to.Balances[0] = "tel:+447700900002", ledger.Balance{Type: main, Amount: unit, Expires: day(3)}
			transfer := ledger.Transfer{From: from.Account, To: to.Account, FromType: main, ToType: main, Amount: 6 * unit}
			c.adjust(&transfer)
			to.Account = transfer.To
			date := to.Balance(transfer.ToType).Expires
			out, in, err := transfer.Entries(from.now)
			got := from.applyOne(out, err)
			if err == nil {
				got += ", " + to.applyOne(in, nil)
				if out.Related.Number != in.Number || in.Related.Number != out.Number || !in.After.Expires.Equal(date) {
					t.Errorf("the ends are %+v and %+v", out, in)
				}
			}
			from.is(got, c.want)
		})
	}
}

func TestATransactionIDNamesItsLatestEntry(t *testing.T) {
	a := ledger.Account{Entries: math.MaxInt32 + 2}
	for id, want := range map[int32]uint64{2: math.MaxInt32 + 2, 3: 3, math.MaxInt32: math.MaxInt32, 0: 0, -1: 0} {
		if got := a.EntryNumber(id); got != want {
			t.Errorf("%d names entry %d, not %d", id, got, want)
		}
	}
	if got := (&ledger.Account{Entries: 2}).EntryNumber(3); got != 0 {
		t.Errorf("a future ID names entry %d", got)
	}
}
