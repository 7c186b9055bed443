package ledger

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/types"
)

// The reasons why an account cannot close.
const (
	ErrMoneyLeft types.Reason = "money-left"
	ErrOpenHolds types.Reason = "open-holds"
)

// Close returns the entries that empty an account and end it. settlement is KindPayout or
// KindForfeit, and may be empty if no money is left.
func (a *Account) Close(settlement types.Kind, now time.Time) ([]Entry, error) {
	if settlement != "" && settlement != types.KindPayout && settlement != types.KindForfeit {
		return nil, types.ErrInvalidArgument.Errorf("choose payout or forfeit for the money that is left, not %.32q", settlement)
	}
	if len(a.Holds) > 0 {
		return nil, a.errOpenHolds()
	}
	var (
		entries []Entry
		left    []string
	)
	closing := a.Clone()
	for _, b := range a.Balances {
		if b.Amount > 0 {
			e := closing.next(settlement, b.Type, -b.Amount, now)
			e.After.Expires = time.Time{}
			closing.Apply(&e)
			entries = append(entries, e)
			left = append(left, fmt.Sprintf("%s %s in %s", a.Currency, b.Amount, b.Type))
		}
	}
	if settlement == "" && len(left) > 0 {
		return nil, ErrMoneyLeft.Errorf("the account still has %s; say whether that is paid out or forfeited", strings.Join(left, " and "))
	}
	last := closing.next(types.KindClose, types.MainBalance, 0, now)
	last.After.Expires = time.Time{}
	return append(entries, last), nil
}

func (a *Account) errOpenHolds() error {
	var (
		held types.Amount
		last time.Time
	)
	for _, h := range a.Holds {
		held += h.Amount
		if h.Deadline.After(last) {
			last = h.Deadline
		}
	}
	return ErrOpenHolds.Errorf("%s %s is held until %s at the latest; disable the account to stop new holds, and close it once they have ended",
		a.Currency, held, types.FormatTime(last))
}

// close is the part of [Account.Apply] that keeps anything more from happening to an account.
func (a *Account) close() {
	a.Disabled = true
	for i := range a.Balances {
		a.Balances[i].Expires = time.Time{}
	}
}

// Renumbered returns the entry that records the account's change of address.
func (a *Account) Renumbered(now time.Time) Entry {
	return a.next(types.KindRenumber, types.MainBalance, 0, now)
}

// A closed account is kept under an address that nobody can name, and that sorts after all
// others: "~tel:+447700900001 closed 1".
const closedMark, closedWord = "~", " closed "

// ClosedAddress returns the address of the nth account, from 1, to close at an address.
func ClosedAddress(address types.Address, n int) types.Address {
	return closedMark + address + closedWord + types.Address(fmt.Sprint(n))
}

// Former returns the last address that a closed account had, and its n. For any other account
// it returns the address as it is, and 0.
func Former(address types.Address) (_ types.Address, n int32) {
	rest, closed := strings.CutPrefix(string(address), closedMark)
	if !closed {
		return address, 0
	}
	former, digits, _ := strings.Cut(rest, closedWord)
	number, _ := strconv.ParseInt(digits, 10, 32) // ClosedAddress wrote them
	return types.Address(former), int32(number)
}

// IsClosed reports whether an address is that of a closed account.
func IsClosed(address types.Address) bool { return strings.HasPrefix(string(address), closedMark) }
