package console

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

const sentAgain = "That form was sent more than once. It was applied the first time only."

// kindName names a kind of entry as staff would.
func kindName(kind types.Kind) string {
	names := map[types.Kind]string{
		types.KindOpening: "Opening balance", types.KindTransferIn: "Transfer in", types.KindTransferOut: "Transfer out",
		types.KindHold: "Hold placed", types.KindExtend: "Hold changed", types.KindCapture: "Hold captured",
		types.KindRelease: "Hold released", types.KindLapse: "Hold lapsed", types.KindExpiry: "Expired",
		types.KindPayout: "Paid out", types.KindForfeit: "Forfeited", types.KindDisable: "Disabled", types.KindEnable: "Enabled",
		types.KindChange: "Settings changed", types.KindRenumber: "Renumbered", types.KindClose: "Closed",
	}
	return cmp.Or(names[kind], capital(string(kind)))
}

// what is an entry's headline in a history.
func what(e ledger.Entry) string {
	related := (&ledger.Entry{Number: e.Related.Number}).TransactionID()
	switch e.Kind {
	case types.KindRefund:
		return fmt.Sprintf("Refund of #%d", related)
	case types.KindTransferOut:
		return "Transfer to " + otherEnd(e)
	case types.KindTransferIn:
		return "Transfer from " + otherEnd(e)
	case types.KindRenumber:
		return "Renumbered from " + types.Address(e.Reference).Short()
	case types.KindChange:
		settings := strings.NewReplacer("low", "low threshold", "pin", "PIN", "expiry", "expiry date", ",", " and ").Replace(e.Reference)
		return capital(cmp.Or(settings, "settings")) + " changed"
	}
	return kindName(e.Kind)
}

// referenceOf returns the caller's reference. Some kinds of entry use that field for what [what] says.
func referenceOf(e ledger.Entry) string {
	if e.Kind == types.KindChange || e.Kind == types.KindRenumber {
		return ""
	}
	return e.Reference
}

func otherEnd(e ledger.Entry) string {
	if e.Related.Address == "" {
		return "another balance"
	}
	return accountName(e.Related.Address)
}

func accountName(address types.Address) string {
	former, closed := ledger.Former(address)
	if closed > 0 {
		return former.Short() + " (closed)"
	}
	return address.Short()
}

// outcome tells the person who has made an entry what it did.
func (c *console) outcome(a *ledger.Account, e *ledger.Entry) string {
	amount := spell(am.Money{Amount: max(e.Amount, -e.Amount), Currency: a.Currency})
	var done string
	switch e.Kind {
	case types.KindCredit:
		done = "Credited " + amount
	case types.KindDebit:
		done = "Debited " + amount
	case types.KindRefund:
		done = "Refunded " + amount
	case types.KindVoucher:
		done = "Redeemed a voucher of " + amount
	case types.KindTransferOut:
		done = "Transferred " + amount + " to " + otherEnd(*e)
	default:
		return what(*e) + "."
	}
	tense := "is now"
	if a.Balance(e.After.Type).Amount != e.After.Amount {
		tense = "was then"
	}
	text := fmt.Sprintf("%s. The %s balance %s %s.", done, e.After.Type, tense, spell(am.Money{Amount: e.After.Amount, Currency: a.Currency}))
	if e.ExpiryMoved {
		text += " Its expiry date has moved: " + c.validity(e.After.Expires) + "."
	}
	return text
}

// effect says what a change would do to a balance, or is empty if it moves no money.
func (c *console) effect(change *am.Change) string {
	e, currency := &change.Entry, change.Account.Currency
	before := spell(am.Money{Amount: e.After.Amount - e.Amount, Currency: currency})
	switch {
	case e.Amount == 0:
		return ""
	case e.Kind == types.KindPayout, e.Kind == types.KindForfeit:
		return fmt.Sprintf("The %s balance of %s will be %s.", e.After.Type, before, strings.ToLower(kindName(e.Kind)))
	}
	text := fmt.Sprintf("The %s balance of %s will go from %s to %s.",
		e.After.Type, change.Account.Address.Short(), before, spell(am.Money{Amount: e.After.Amount, Currency: currency}))
	if e.ExpiryMoved {
		text += " Its expiry date will move: " + c.validity(e.After.Expires) + "."
	}
	return text
}

func describeClosing(result am.Result) string {
	if result.Repeat {
		return sentAgain
	}
	var text string
	for _, change := range result.Changes {
		if e := &change.Entry; e.Amount != 0 {
			text += fmt.Sprintf("%s %s of the %s balance. ", kindName(e.Kind), spell(am.Money{Amount: -e.Amount, Currency: change.Account.Currency}), e.After.Type)
		}
	}
	return text + "The number can be issued again."
}

// validity describes an expiry date that has yet to come.
func (c *console) validity(expires time.Time) string {
	if expires.IsZero() {
		return "no expiry"
	}
	if day, whole := calendar.LastDay(expires, c.service.Zone); whole {
		return "valid through " + dayName(day)
	}
	return "valid until " + expires.In(c.service.Zone).Format("2 Jan 2006 15:04")
}

// expired describes an expiry date that has passed.
func (c *console) expired(expires time.Time) string {
	if day, whole := calendar.LastDay(expires, c.service.Zone); whole {
		return "expired after " + dayName(day)
	}
	return "expired " + expires.In(c.service.Zone).Format("2 Jan 2006 15:04")
}

func dayName(day calendar.Day) string { return day.Start(time.UTC).Format("2 Jan 2006") }

// spell writes money with a space that does not break.
func spell(m am.Money) string { return m.Currency + "\u00a0" + grouped(m.Amount.String()) }

func signed(a types.Amount) string {
	switch {
	case a > 0:
		return "+" + grouped(a.String())
	case a < 0:
		return "−" + grouped((-a).String())
	}
	return ""
}

func count(n uint64) string { return grouped(strconv.FormatUint(n, 10)) }

// grouped separates the thousands of a number with thin spaces, which cannot be
// mistaken for a decimal mark.
func grouped(number string) string {
	end := strings.IndexByte(number+".", '.')
	start := strings.IndexAny(number, "0123456789")
	for i := end - 3; i > start && end-start > 4; i -= 3 {
		number = number[:i] + "\u202f" + number[i:]
	}
	return number
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

func sentence(text string) string { return capital(strings.TrimSuffix(text, ".")) + "." }
