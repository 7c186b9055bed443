package parlayx_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

const day = 24 * time.Hour

func dateTime(t time.Time) string { return t.Format("2006-01-02T15:04:05.000Z") }

func TestRechargeByDirectPayment(t *testing.T) {
	s, c := start(t)
	c.is(c.call("getBalanceTypes", ann), "main Voice SMS")
	c.is(c.topUp(ann, "1", "sms", "1.0E-2", "period", "30"), "ok")
	c.is(c.topUp(ann, "2", "", "0.2", "period", "0"), "ok")
	c.is(c.call("getBalance", ann), "main 100.20 SMS 0.01")
	c.is(c.call("getBalanceTypes", ann), "main SMS Voice")
	c.is(c.call("getCreditExpiryDate", ann), "main SMS "+dateTime(s.Now().Add(30*day)))
	s.Skip(30 * day)
	c.is(c.call("getBalance", ann), "main 100.20 SMS 0.00")
}

func TestRefusedRechargesChangeNothing(t *testing.T) {
	s, c := start(t)
	must(s.Operator.OpenAccount(t.Context(), operator.NewAccount{Address: "sip:us@example.com", Currency: "USD"}))
	c.is(c.topUp(ann, "r", "main", "0"), "SVC0002 amount")
	c.is(c.topUp(ann, "r", "main", "-5"), "SVC0002 amount")
	c.is(c.topUp(ann, "r", "main", "0.30000000000000004"), "SVC0002 amount")
	c.is(c.topUp(ann, "r", "main", "99999999999999"), "POL0001 balance-limit")
	c.is(c.topUp(ann, "r", "main", "5", "period", "-1"), "SVC0002 period")
	c.is(c.topUp(ann, "r", "Gaming", "5"), "SVC0002 balanceType")
	c.is(c.call("balanceUpdate", ann, "referenceCode", "r", "type", "SMS", "amount", "5"), "SVC0002 balanceType")
	c.is(c.topUp(ann, "", "main", "5"), "SVC0002 referenceCode")
	c.is(c.topUp(ann, strings.Repeat("r", 1025), "main", "5"), "SVC0002 referenceCode")
	c.is(c.topUp("tel:+447700900999", "r", "main", "5"), "SVC0002 endUserIdentifier")
	c.is(c.topUp(disabled, "r", "main", "5"), "POL0001 account-disabled")
	c.is(c.topUp("sip:us@example.com", "r", "main", "5"), "POL0001 wrong-currency")
	c.is(c.call("getBalance", "sip:us@example.com"), "POL0001 wrong-currency")
	c.is(c.call("getBalance", disabled), "main 0.00")
	c.is(c.call("getBalance", ann), "main 100.00")
	c.is(c.topUp(ann, "r", "main", "5"), "ok") // none has used the code up
}

func TestAReferenceCodeCreditsOnce(t *testing.T) {
	s, c := start(t)
	c.is(together(20, func(int) string { return c.topUp(ann, "r", "main", "5") }), "[ok:20]")
	s.Restart()
	s.Advance(30*day - time.Second)
	older := c
	older.spaces = "v2_2/local"
	c.is(older.topUp("447700900001", "r", "MAIN", "5.00", "period", "0"), "ok")
	for _, other := range []string{
		c.topUp(ann, "r", "main", "6"), c.topUp(ann, "r", "SMS", "5"), c.topUp(ann, "r", "main", "5", "period", "1"),
		c.topUp(bob, "r", "main", "5", "endUserPin", bobsPIN), c.redeem(ann, "r", serial, serialPIN),
	} {
		c.is(other, "SVC0002 referenceCode")
	}
	c.is(c.call("getBalance", ann), "main 105.00")

	c.is(c.as(s, framework.Application{ID: "portal"}).topUp(ann, "r", "main", "5"), "ok")
	s.Advance(2 * time.Second)
	c.is(c.topUp(ann, "r", "main", "5"), "ok")
	c.is(c.call("getBalance", ann), "main 115.00")
}

func TestAnApplicationMayRepeatItsReferenceCode(t *testing.T) {
	s, c := start(t)
	c = c.as(s, framework.Application{ID: "old", RepeatsReferences: true})
	for _, code := range []string{"same", "same", ""} {
		c.is(c.topUp(ann, code, "main", "1"), "ok")
	}
	c.is(c.call("getBalance", ann), "main 103.00")
}

// amounts lists the changes in a history.
func (c client) amounts(parts ...string) string {
	var amounts []string
	for word := range strings.FieldsSeq(c.call("getHistory", ann, parts...)) {
		if details, err := types.ParseDetails(word); err == nil {
			amounts = append(amounts, details.Amount.String())
		}
	}
	return fmt.Sprint(amounts)
}

func TestHistoryGivesTheLatestSinceADate(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.HistoryEntries = 4 })
	began := s.Now()
	for _, amount := range []string{"1", "2", "3", "4"} {
		s.Skip(time.Hour)
		c.is(c.topUp(ann, "é<"+amount+">", "main", amount), "ok")
	}
	c.is(c.call("getHistory", ann, "maxEntries", "1"), dateTime(s.Now())+" user=tel:%2B447700900001&type=main&amount=4.00&transaction=5"+
		"&kind=credit&currency=EUR&balance=110.00&application=demo&reference=%C3%A9%3C4%3E&text=")
	c.is(c.amounts(), "[1.00 2.00 3.00 4.00]")
	c.is(c.amounts("maxEntries", "2147483647"), "[1.00 2.00 3.00 4.00]")
	c.is(c.amounts("date", dateTime(began.Add(2*time.Hour))), "[2.00 3.00 4.00]")
	c.is(c.amounts("date", dateTime(began), "maxEntries", "2"), "[3.00 4.00]")
	c.is(c.call("getHistory", ann, "date", dateTime(began.Add(day))), "ok")
	c.is(c.call("getHistory", ann, "date", "yesterday"), "SVC0002 date")

	window := types.Agreement{HistoryFrom: began.Add(2 * time.Hour), HistoryTo: began.Add(3 * time.Hour)}
	c.is(c.as(s, framework.Application{ID: "audit", Agreement: window}).amounts("date", dateTime(began)), "[2.00 3.00]")
}

// everyOperation calls each operation on an account, and counts the answers that are faults.
func (c client) everyOperation(user string, more ...string) string {
	answers := []string{
		c.topUp(user, "t", "main", "1", more...), c.redeem(user, "v", serial, serialPIN, more...), c.subscribe(user, c.base, "c", more...),
	}
	for _, query := range []string{"getBalance", "getCreditExpiryDate", "getHistory", "getBalanceTypes"} {
		answers = append(answers, c.call(query, user, more...))
	}
	return together(len(answers), func(i int) string {
		if !strings.HasPrefix(answers[i], "SVC") && !strings.HasPrefix(answers[i], "POL") {
			return "served"
		}
		return answers[i]
	})
}

func TestTheAgreementHolds(t *testing.T) {
	s, c := start(t)
	elsewhere := []types.Range{must(types.ParseRange("+4477009001*", ""))}
	for id, agreement := range map[string]types.Agreement{
		"methods": {Methods: []string{"queryVoucherReq"}}, "ranges": {Ranges: elsewhere},
		"currencies": {Currencies: []string{"USD"}}, "plans": {Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_SIP}},
	} {
		c.is(c.as(s, framework.Application{ID: id, Agreement: agreement}).everyOperation(ann), "[POL0001 unauthorized:7]")
	}
	outside := c.as(s, framework.Application{ID: "outside", Agreement: types.Agreement{Ranges: elsewhere}})
	c.is(outside.call("getBalance", "tel:+447700900999"), "POL0001 unauthorized") // although there is no such account

	slow := c.as(s, framework.Application{ID: "slow", Agreement: types.Agreement{Rate: 2}})
	c.is(together(5, func(int) string { return slow.call("getBalance", ann) }), "[POL0001 rate-limited:3 main 100.00:2]")
}

func TestCreditReqCoversBothRecharges(t *testing.T) {
	s, c := start(t)
	till := c.as(s, framework.Application{ID: "till", Agreement: types.Agreement{Methods: []string{"debitReq"}}})
	c.is(till.redeem(ann, "v", serial, serialPIN), "POL0001 unauthorized")
	portal := c.as(s, framework.Application{ID: "portal", Agreement: types.Agreement{Methods: []string{"creditReq"}}})
	c.is(portal.redeem(ann, "v", serial, serialPIN), "ok")
	c.is(portal.topUp(ann, "t", "main", "1"), "ok")
}

func TestAPINIsNeededForEveryOperation(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.ParlayX.PINAttempts = 8 })
	c.is(c.everyOperation(bob), "[SVC0250:6 served:1]") // startNotification has no part for one
	c.is(c.unsubscribe("c"), "ok")
	c.is(c.everyOperation(bob, "endUserPin", "01234"), "[SVC0250:7]")
	c.is(c.everyOperation(bob, "endUserPin", bobsPIN), "[served:7]")
	c.is(c.topUp(bob, "t", "main", "1"), "SVC0250") // a retry too
	c.is(c.call("getBalance", ann, "endUserPin", "0000"), "main 100.00")
	c.is(c.as(s, framework.Application{ID: "ivr", VerifiesUsers: true}).call("getBalance", bob), "main 13.50")
}

func TestWrongPINsLockOut(t *testing.T) {
	s, c := start(t)
	try := func(pin string) string { return c.call("getBalance", bob, "endUserPin", pin) }
	guess := func(n int) {
		c.is(together(n, func(i int) string { return try(fmt.Sprint(i)) }), fmt.Sprintf("[SVC0250:%d]", n))
	}
	for range 2 { // the right one starts the count anew
		guess(4)
		c.is(try(bobsPIN), "main 2.50")
	}
	guess(5)
	s.Restart()
	s.Advance(15*time.Minute - time.Second)
	c.is(try(bobsPIN), "SVC0250")
	s.Advance(time.Second)
	c.is(try(bobsPIN), "main 2.50")

	guess(5)
	must(s.Operator.Amend(t.Context(), bob, operator.Amendment{PIN: new("9876")}))
	c.is(try("9876"), "main 2.50")
}

func TestARetrySucceedsWhateverBecameOfThePIN(t *testing.T) {
	s, c := start(t)
	retry := func(pin string) string { return c.topUp(bob, "r", "main", "5", "endUserPin", pin) }
	redeem := func() string { return c.redeem(bob, "v", serial, serialPIN, "endUserPin", bobsPIN) }
	c.is(retry(bobsPIN), "ok")
	c.is(redeem(), "ok")

	// Guesses by way of a retry are counted, and after the last one they teach nothing.
	c.is(together(20, func(i int) string { return retry(fmt.Sprint(i)) }), "[SVC0250:5 ok:15]")
	c.is(c.topUp(bob, "new", "main", "5", "endUserPin", bobsPIN), "SVC0250")
	c.is(retry(""), "SVC0250")
	c.is(retry(bobsPIN), "ok")

	s.Advance(15 * time.Minute)
	must(s.Operator.Amend(t.Context(), bob, operator.Amendment{PIN: new("9876"), Disabled: new(true)}))
	c.is(together(10, func(int) string { return retry(bobsPIN) + " " + redeem() }), "[ok ok:10]")
	c.is(retry("9876"), "ok")
	c.is(c.call("getBalance", bob, "endUserPin", "9876"), "main 17.50")
}

// Stubs whose dates and integers cannot be null send their least or greatest value.
func TestExtremeDatesAndPeriods(t *testing.T) {
	_, c := start(t)
	for _, date := range []string{"0001-01-01T00:00:00", "0001-01-01T00:00:00-05:00", "0001-01-01T00:00:00+01:00", "1753-01-01T00:00:00", "1969-12-31T23:00:00Z"} {
		c.is(c.amounts("date", date), "[100.00]")
	}
	c.is(c.call("getHistory", ann, "date", "9999-12-31T23:59:59.9999999"), "ok")
	c.is(c.topUp(ann, "r", "SMS", "1", "period", "2147483647"), "ok")
	expires := strings.TrimPrefix(c.call("getCreditExpiryDate", ann), "main SMS ")
	if date, err := time.Parse(time.RFC3339, expires); err != nil || date.Year() < 2100 {
		t.Errorf("the balance expires at %q: %v", expires, err)
	}
}

func TestANationalNumberReachesItsOwnAccount(t *testing.T) {
	const home, egypt, arkansas, norway = "tel:+12025550101", "tel:+2025550101", "tel:+14795550101", "tel:+4795550101"
	for prefer, want := range map[string]string{"": "", "national": arkansas, "international": norway} {
		s, c := start(t, func(s *gatewaytest.Server) {
			s.Settings.Accounts.CountryCode, s.Settings.Accounts.Numbers = "1", prefer
		})
		for _, user := range []types.Address{home, egypt, arkansas, norway} {
			must(s.Operator.OpenAccount(t.Context(), operator.NewAccount{Address: user, Currency: "EUR"}))
		}
		c.is(c.topUp("tel:2025550101", "first", "main", "5"), "ok")
		c.is(c.call("getBalance", home), "main 5.00")
		c.is(c.call("getBalance", egypt), "main 0.00")
		c.is(must(s.Dial(s.Config()).Balance(t.Context(), "2025550101")).String(), "EUR 5.00")

		answer := c.topUp("tel:4795550101", "second", "main", "7")
		if want == "" {
			c.is(answer, "SVC0002 endUserIdentifier")
		} else {
			c.is(c.call("getBalance", want), "main 7.00")
		}
	}
}
