package ledger

import (
	"cmp"
	"time"

	"github.com/osa-am/parlay/types"
)

// How long a hold lasts unless it says otherwise, and at most.
const (
	DefaultHoldTime = 5 * time.Minute
	MaxHoldTime     = 30 * 24 * time.Hour
)

// HoldTerms say how much a hold sets aside, and for how long from now.
type HoldTerms struct {
	Amount types.Amount
	For    time.Duration
	Cause
}

func (t *HoldTerms) checkTime() error {
	if t.For < 0 || t.For > MaxHoldTime {
		return types.ErrInvalidArgument.Errorf("a hold cannot last %s; it lasts at most 30 days", t.For)
	}
	return nil
}

// PlaceHold returns the entry that sets money of a balance aside, unless the account has
// limit open holds already.
func (a *Account) PlaceHold(balanceType string, t HoldTerms, limit int, now time.Time) (Entry, error) {
	if err := cmp.Or(CheckAmount(t.Amount), t.checkTime(), a.checkChange(balanceType, -t.Amount)); err != nil {
		return Entry{}, err
	}
	if len(a.Holds) >= limit {
		return Entry{}, types.ErrTooManyHolds.Errorf("the account has %d open holds, which is the limit; capture or release some", len(a.Holds))
	}
	e := a.next(types.KindHold, balanceType, -t.Amount, now)
	e.Deadline = deadline(now, cmp.Or(t.For, DefaultHoldTime))
	e.Cause = t.Cause
	return e, nil
}

// deadline is to the millisecond, as stores keep it.
func deadline(now time.Time, lasts time.Duration) time.Time {
	return now.Add(lasts).Truncate(time.Millisecond)
}

// ExtendHold returns the entries that give an open hold a new total and a new deadline. A term
// that is 0 stays as it is. There are no entries if nothing changes.
func (a *Account) ExtendHold(h Hold, t HoldTerms, now time.Time) ([]Entry, error) {
	total := cmp.Or(t.Amount, h.Amount)
	if err := cmp.Or(CheckAmount(total), t.checkTime(), a.checkExcess(h, total)); err != nil {
		return nil, err
	}
	until := h.Deadline
	if t.For != 0 {
		until = deadline(now, t.For)
	}
	// Otherwise a hold could keep a disabled account from ever closing.
	if a.Disabled && until.After(h.Deadline) {
		return nil, a.errDisabled()
	}
	if total == h.Amount && until.Equal(h.Deadline) {
		return nil, nil
	}
	e := a.holdEntry(types.KindExtend, h, h.Amount-total, t.Cause, now)
	e.Deadline = until
	return withForfeit([]Entry{e}, h.Expired-total), nil
}

// CaptureHold returns the entries that charge an amount and end an open hold. An amount of 0
// is all that is held. The hold is first released whole, so that the capture's entry has the
// amount that was charged, as a debit's does.
func (a *Account) CaptureHold(h Hold, amount types.Amount, cause Cause, now time.Time) ([]Entry, error) {
	amount = cmp.Or(amount, h.Amount)
	if err := cmp.Or(CheckAmount(amount), a.checkExcess(h, amount)); err != nil {
		return nil, err
	}
	release := a.holdEntry(types.KindRelease, h, h.Amount, cause, now)
	return withForfeit([]Entry{release, release.followedBy(types.KindCapture, -amount)}, h.Expired-amount), nil
}

// ReleaseHold returns the entries that free an open hold.
func (a *Account) ReleaseHold(h Hold, cause Cause, now time.Time) []Entry {
	return withForfeit([]Entry{a.holdEntry(types.KindRelease, h, h.Amount, cause, now)}, h.Expired)
}

// Lapse returns the entries that free a hold whose deadline has come, if there is one. Apply
// them and ask again before any other use of the account.
func (a *Account) Lapse(now time.Time) []Entry {
	for _, h := range a.Holds {
		if !now.Before(h.Deadline) {
			lapse := a.holdEntry(types.KindLapse, h, h.Amount, Cause{Application: h.Application, Reference: h.Reference}, now)
			return withForfeit([]Entry{lapse}, h.Expired)
		}
	}
	return nil
}

// checkExcess checks the part of a total that is not held yet. Without one even a
// disabled account passes.
func (a *Account) checkExcess(h Hold, total types.Amount) error {
	if total <= h.Amount {
		return nil
	}
	return a.checkChange(h.Type, h.Amount-total)
}

func (a *Account) holdEntry(kind types.Kind, h Hold, amount types.Amount, cause Cause, now time.Time) Entry {
	e := a.next(kind, h.Type, amount, now)
	e.Related = Link{Number: h.Number}
	e.Cause = cause
	return e
}

// followedBy returns the next entry of the same hold.
func (e Entry) followedBy(kind types.Kind, amount types.Amount) Entry {
	e.Number++
	e.Kind, e.Amount, e.Deadline = kind, amount, time.Time{}
	e.After.Amount += amount
	return e
}

// withForfeit adds the entry that forfeits freed money whose balance expired while it was held.
func withForfeit(entries []Entry, expired types.Amount) []Entry {
	if expired <= 0 {
		return entries
	}
	forfeit := entries[len(entries)-1].followedBy(types.KindExpiry, -expired)
	forfeit.Cause = Cause{}
	return append(entries, forfeit)
}
