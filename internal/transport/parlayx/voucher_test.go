package parlayx_test

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// issue returns the serial and the PIN of a new voucher, which is worth EUR 5 unless like says otherwise.
func issue(t *testing.T, s *gatewaytest.Server, like ledger.Voucher) (id, pin string) {
	like.Amount, like.Currency = 5*types.Unit, cmp.Or(like.Currency, "EUR")
	v := must(s.Operator.IssueVouchers(t.Context(), operator.Issue{Like: like, Count: 1})).Vouchers[0]
	return fmt.Sprint(v.ID), v.PIN
}

func openAccounts(t testing.TB, s *gatewaytest.Server, n int) []string {
	users := make([]string, n)
	together(n, func(i int) string {
		users[i] = fmt.Sprintf("tel:+999%09d", i)
		must(s.Operator.OpenAccount(t.Context(), operator.NewAccount{Address: types.Address(users[i]), Currency: "EUR"}))
		return ""
	})
	return users
}

func TestRechargeByVoucher(t *testing.T) {
	s, c := start(t)
	c.is(c.redeem(ann, "r", "0 100-0001", "1234 5678 9012"), "ok")
	s.Restart()
	c.is(c.redeem(ann, "r", serial, serialPIN), "ok")
	c.is(c.redeem(ann, "another", serial, serialPIN), "SVC0251 "+serial)

	// One that an application has made for a user has no PIN.
	session := s.Dial(s.Config())
	made := must(session.CreateVoucher(t.Context(), ann, decimal.New(3, 0), "EUR"))
	c.is(c.redeem(ann, "made", fmt.Sprint(made), ""), "ok")
	c.is(fmt.Sprint(must(session.Vouchers(t.Context(), ann))), "[]")

	id, pin := issue(t, s, ledger.Voucher{Type: "sms"})
	c.is(c.redeem(ann, "typed", id, pin), "ok")
	c.is(c.call("getBalance", ann), "main 113.00 SMS 5.00")
}

func TestOneOfAHundredRedeems(t *testing.T) {
	s, c := start(t)
	users := openAccounts(t, s, 4)
	c.is(together(100, func(i int) string { return c.redeem(users[i%4], fmt.Sprint(i), serial, serialPIN) }), "[SVC0251 "+serial+":99 ok:1]")
	c.is(together(4, func(i int) string { return c.call("getBalance", users[i]) }), "[main 0.00:3 main 10.00:1]")
}

func TestWorthlessVouchersLookAlike(t *testing.T) {
	s, c := start(t)
	spent, spentPIN := issue(t, s, ledger.Voucher{})
	c.is(c.redeem(bob, "first", spent, spentPIN, "endUserPin", bobsPIN), "ok")
	expired, expiredPIN := issue(t, s, ledger.Voucher{Expires: s.Now().Add(day)})
	bobs, bobsVoucherPIN := issue(t, s, ledger.Voucher{Owner: bob})
	destroyed, destroyedPIN := issue(t, s, ledger.Voucher{})
	must(s.Operator.DestroyVouchers(t.Context(), operator.VoucherChange{Serials: []string{destroyed}}))
	blocked, blockedPIN := issue(t, s, ledger.Voucher{})
	must(s.Operator.BlockVouchers(t.Context(), operator.VoucherChange{Serials: []string{blocked}, Reason: "stolen"}))
	s.Skip(day)

	answer := func(id, pin string) string {
		_, _, body := c.send(http.MethodPost, c.envelope("voucherUpdate", "endUserIdentifier", ann, "referenceCode", "r", "voucherIdentifier", id, "voucherPin", pin))
		c.is(summary(body), "SVC0251 "+id)
		return strings.ReplaceAll(body, id, "")
	}
	unknown := answer("7777777", serialPIN)
	for _, v := range [][2]string{
		{spent, spentPIN}, {expired, expiredPIN}, {bobs, bobsVoucherPIN}, {destroyed, destroyedPIN}, {blocked, blockedPIN},
		{serial, "123456789013"}, {serial, ""}, {"4295967297", serialPIN}, {"ABC", ""},
	} {
		c.is(answer(v[0], v[1]), unknown)
	}
	c.is(c.call("getBalance", ann), "main 100.00")
}

func TestAVoucherThatCannotBeCreditedIsNotSpent(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.ParlayX.VouchersAccepted = new(false) })
	c.is(c.redeem(ann, "r", serial, serialPIN), "POL0220")
	s.Settings.ParlayX.VouchersAccepted = nil
	s.Restart()
	dollars, pin := issue(t, s, ledger.Voucher{Currency: "USD"})
	c.is(c.redeem(ann, "r", dollars, pin), "POL0001 wrong-currency")
	c.is(c.redeem(disabled, "r", serial, serialPIN), "POL0001 account-disabled")
	c.is(c.redeem(ann, "r", serial, serialPIN), "ok")
}

func TestGuessingVouchersIsThrottled(t *testing.T) {
	const throttled = "POL0001 too-many-attempts"
	s, c := start(t)
	users := openAccounts(t, s, 21)

	// One user tries many vouchers.
	c.is(together(20, func(i int) string { return c.redeem(ann, "r", fmt.Sprint(i), "1")[:7] }), "[POL0001:10 SVC0251:10]")
	c.is(c.redeem(ann, "r", serial, serialPIN), throttled)

	// Many users try one voucher.
	c.is(together(20, func(i int) string { return c.redeem(users[i], "r", serial, fmt.Sprint(i)) }), "["+throttled+":10 SVC0251 "+serial+":10]")
	s.Restart()
	c.is(c.redeem(users[20], "r", serial, serialPIN), throttled)

	s.Advance(15 * time.Minute)
	c.is(c.redeem(ann, "r", serial, serialPIN), "ok")
}

func TestRechargeByCode(t *testing.T) {
	s, c := start(t)
	card := func(serial, secret string, hasCode bool) ledger.Voucher {
		return ledger.Voucher{SupplierSerial: serial, PIN: secret, HasCode: hasCode, Currency: "EUR", Amount: types.Unit}
	}
	bobs := card("", "BOBSOWN1", true)
	bobs.Owner = bob
	must(s.Operator.ImportVouchers(t.Context(), []ledger.Voucher{
		card("", "K7QM-2XWD-9RTB", true), card("", "48291057", true), card("", "1000001", true), bobs,
		card("SN-01", "1111222233334444", true), card("SN-02", "4321", false),
	}, false))

	c.is(c.redeem(ann, "letters", "k7qm 2xwd 9rtb", ""), "ok")
	s.Restart()
	c.is(c.redeem(ann, "letters", "K7QM2XWD9RTB", ""), "ok") // a retry
	c.is(c.redeem(ann, "letters", "1111222233334444", "")[:7], "SVC0002")
	c.is(c.redeem(ann, "again", "K7QM2XWD9RTB", ""), "SVC0251 K7QM2XWD9RTB")
	c.is(c.redeem(ann, "both parts", "٤٨٢٩١٠٥٧", "48291057"), "ok")
	c.is(c.redeem(ann, "not hers", "BOBSOWN1", ""), "SVC0251 BOBSOWN1")

	// A serial is no secret.
	ours := fmt.Sprint(must(s.Operator.Voucher(t.Context(), "SN-01")).ID)
	for _, v := range [][2]string{{"SN-01", ""}, {ours, ""}, {ours, "0"}, {"SN-02", ""}, {"4321", ""}, {serialPIN, ""}} {
		c.is(c.redeem(ann, "no secret", v[0], v[1]), "SVC0251 "+v[0])
	}
	c.is(c.redeem(ann, "serial and code", "sn01", "1111 2222 3333 4444"), "ok")
	c.is(c.redeem(ann, "serial and PIN", "SN-02", "4321"), "ok")

	// A code can equal another voucher's serial.
	c.is(c.redeem(ann, "the code", serial, ""), "ok")
	c.is(c.call("getBalance", ann), "main 105.00")
	c.is(c.redeem(ann, "the serial", serial, serialPIN), "ok")
	c.is(c.call("getBalance", ann), "main 115.00")
}

func TestGuessingCodesIsThrottled(t *testing.T) {
	s, c := start(t)
	like := ledger.Voucher{Currency: "EUR", Amount: types.Unit}
	code := must(s.Operator.IssueVouchers(t.Context(), operator.Issue{Like: like, Count: 1, Code: "letters"})).Vouchers[0].PIN
	c.is(together(20, func(i int) string { return c.redeem(ann, "r", fmt.Sprint("GUESS", i), "")[:7] }), "[POL0001:10 SVC0251:10]")
	c.is(c.redeem(ann, "r", code, ""), "POL0001 too-many-attempts")
	s.Advance(15 * time.Minute)
	c.is(together(20, func(i int) string { return c.redeem(ann, fmt.Sprint(i), code, "") }), "[SVC0251 "+code+":19 ok:1]")
}
