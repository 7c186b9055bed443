package reliability

import (
	"fmt"
	"io"
	"net/netip"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// This file has what the fixtures hold from format 2 on, and the checks of it. All of it is
// in dollars, and outside the ranges that the rest watches.

// Erin's account moves to another number. Gina's closes, and her number is issued again.
const erin, erinMoved, frank, gina types.Address = "tel:+12025550101", "tel:+12025550111", "tel:+12025550102", "tel:+12025550103"

// laterKeys are the keys that format 2 has added.
type laterKeys struct {
	Format                              int
	Payments, StaffToken, StaffPassword string
	Code, Webhook                       string
}

func dollars(n types.Amount) *am.Money { return &am.Money{Amount: n * types.Unit, Currency: "USD"} }

func order() *am.Update {
	return &am.Update{User: am.User{Address: erin}, Money: *dollars(10), Debit: true}
}

func bonus() operator.TopUps {
	return operator.TopUps{Batch: "bonus", Credits: []am.Update{{User: am.User{Address: frank}, Money: *dollars(2)}}}
}

func byDemo(reference string, operation am.Operation) am.Command {
	return am.Command{Caller: am.Caller{Application: "demo"}, Reference: am.Reference{Code: reference}, Operation: operation}
}

func (m *maker) do(commands ...am.Command) {
	for _, c := range commands {
		_, err := m.Service.Do(m.ctx, c)
		must(m.t, err)
	}
}

func (m *maker) openInDollars(address types.Address, pin string) {
	_, err := m.Operator.OpenAccount(m.ctx, operator.NewAccount{Address: address, Currency: "USD", PIN: pin, Balances: []ledger.Balance{{Amount: 100 * types.Unit}}})
	must(m.t, err)
}

// addPayments leaves every new kind of entry but a lapse, which is due within the hour.
func (m *maker) addPayments() {
	m.Format = 2
	m.openInDollars(erin, "2468")
	m.openInDollars(frank, "")
	m.openInDollars(gina, "")
	m.Payments = session(m.t, m.Config(), &op.DebitReq{User: erin.TpAddress(), Amount: (10 * types.Unit).Info("USD"), Reference: "order"}).Opened.Token
	m.do(
		byDemo("", &am.Refund{User: am.User{Address: erin}, Transaction: 2, Money: dollars(4)}),
		byDemo("gift", &am.Transfer{From: am.User{Address: gina}, To: am.User{Address: erin}, Money: *dollars(3)}),
		byDemo("call", &am.PlaceHold{User: am.User{Address: erin}, Money: *dollars(5)}),
		byDemo("", &am.CaptureHold{Named: am.Named{Reference: "call"}, Money: dollars(1)}),
		byDemo("room", &am.PlaceHold{User: am.User{Address: erin}, Money: *dollars(20)}),
		byDemo("", &am.ExtendHold{Named: am.Named{Reference: "room"}, Money: dollars(25), For: 30 * time.Minute}),
	)
	_, err := m.Operator.TopUp(m.ctx, bonus())
	must(m.t, err)
	issued, err := m.Operator.IssueVouchers(m.ctx, operator.Issue{Like: ledger.Voucher{Currency: "USD", Amount: types.Unit, Owner: erin}, Count: 1, Code: "letters", Reference: "cards"})
	must(m.t, err)
	m.Code = issued.Vouchers[0].PIN
	_, err = m.Operator.BlockVouchers(m.ctx, operator.VoucherChange{Serials: []string{issued.Vouchers[0].Serial()}, Reason: "stolen"})
	must(m.t, err)
	login, err := m.Framework.AddStaff(m.ctx, "ada", fw.StaffChange{Role: staff.Agent, Limit: new(500 * types.Unit), NewToken: true})
	must(m.t, err)
	m.StaffToken, m.StaffPassword = login.Token, login.Password
	_, err = m.Operator.CloseAccount(staff.NewContext(m.ctx, login.Member), gina, operator.Closure{Settlement: types.KindPayout, Reason: "left"})
	must(m.t, err)
}

// addWebhook watches numbers that have no accounts, so nothing is ever sent.
func (m *maker) addWebhook() {
	unused, err := types.ParseRange("+1303*", "")
	must(m.t, err)
	webhook := am.Webhook{URL: "https://shop.example/events", Addresses: []types.Range{unused}, Events: []types.TpChargingEventName{types.P_AM_CHARGING}}
	m.Webhook, _, err = m.Service.AddWebhook(m.ctx, am.Caller{Application: "demo"}, webhook)
	must(m.t, err)
}

func (m *maker) addLaterTail() {
	_, err := m.Operator.Renumber(m.ctx, erin, erinMoved, "ported")
	must(m.t, err)
	m.openInDollars(gina, "1357")
	m.do(byDemo("longer", &am.Update{User: am.User{Address: gina}, Money: *dollars(1), Days: 30}))
}

// verified is what verify counts.
func (f *fixture) verified() string {
	if f.Format == 0 {
		return "{Accounts:5 Entries:85 Trimmed:0 Lost:0 Messages:10}"
	}
	return "{Accounts:9 Entries:103 Trimmed:0 Lost:0 Messages:12}"
}

// tables are the names of those that have rows.
func (f *fixture) tables() string {
	if f.Format == 0 {
		return "access applications catalog.agreements catalog.managers catalog.notifications catalog.provisions " +
			"console.sessions counters deadlines instances interventions logins nonces pins.wrong references secrets vouchers vouchers.owned vouchers.wrong"
	}
	return "access applications catalog.agreements catalog.managers catalog.notifications catalog.provisions " +
		"console.sessions counters deadlines instances logins nonces pins.wrong refunds secrets staff topup.batches " +
		"vouchers vouchers.codes vouchers.issues vouchers.owned vouchers.seeds vouchers.wrong"
}

// checkReport is for every format: the totals cover what was stored before there were any.
func (f *fixture) checkReport() {
	report, err := operator.New(f.service).Report(f.ctx, operator.Days{From: "2026-06-02"})
	must(f.t, err)
	var text strings.Builder
	for _, d := range report.Days {
		fmt.Fprintln(&text, d.Day, d.Currency, d.Start, d.Totals, d.End, d.Held)
	}
	want := `
2026-06-02 EUR 101.80 map[] 101.80 0.00
2026-06-02 GBP 109951170.7777 map[] 109951170.7777 0.00
2026-06-03 EUR 101.80 map[credit:1.00 debit:-0.30] 102.50 0.00
2026-06-03 GBP 109951170.7777 map[credit:3.00 expiry:-7.00 voucher:5.00] 109951171.7777 0.00
2026-06-03 JPY 0.00 map[] 0.00 0.00`
	if f.Format != 0 {
		want += `
2026-06-03 USD 0.00 map[capture:-1.00 credit:3.00 debit:-10.00 opening:400.00 payout:-97.00 refund:4.00 transfer-in:3.00 transfer-out:-3.00] 299.00 25.00`
	}
	f.same("the report", text.String(), want)
}

// outcome runs a command, and describes its last entry.
func (f *fixture) outcome(c am.Command) string {
	result, err := f.service.Do(f.ctx, c)
	must(f.t, err)
	last := result.Changes[len(result.Changes)-1]
	return fmt.Sprintln(result.Repeat, last.Account.Address, last.Entry.Number, last.Entry.Kind, last.Entry.Amount, last.Entry.ExpiryMoved)
}

func (f *fixture) checkPayments() {
	if f.Format == 0 {
		return
	}
	o := operator.New(f.service)
	var exported strings.Builder
	must(f.t, o.Export(f.ctx, &exported, operator.ExportQuery{Address: gina}))
	f.same("the export", strings.ReplaceAll(exported.String(), "2026-06-03T12:00:00.000Z,", ""), `
address,transaction,time,kind,currency,amount,balance_type,balance,application,actor,reference,text,related_address,related_transaction,closed
tel:+12025550103,1,opening,USD,100.00,main,100.00,operator,,,,,,1
tel:+12025550103,2,transfer-out,USD,-3.00,main,97.00,demo,,gift,,tel:+12025550111,4,1
tel:+12025550103,3,payout,USD,-97.00,main,0.00,operator,ada,,left,,,1
tel:+12025550103,4,close,USD,0.00,main,0.00,operator,ada,,left,,,1
tel:+12025550103,1,opening,USD,100.00,main,100.00,operator,,,,,,
tel:+12025550103,2,credit,USD,1.00,main,101.00,demo,,longer,,,,`)
	f.same("a repeat", f.outcome(byDemo("order", order())), "true tel:+12025550111 2 debit -10.00 false")
	f.same("a look-up", f.outcome(byDemo("", &am.LookUp{Named: am.Named{Reference: "longer"}})), "false tel:+12025550103 2 credit 1.00 true")
	f.same("a repeated capture", f.outcome(byDemo("", &am.CaptureHold{Named: am.Named{Reference: "call"}, Money: dollars(1)})), "true tel:+12025550111 7 capture -1.00 false")
	f.same("the rest of a refund", f.outcome(byDemo("", &am.Refund{User: am.User{Address: erinMoved}, Transaction: 2})), "false tel:+12025550111 11 refund 6.00 false")
	for address, pin := range map[types.Address]string{erinMoved: "2468", gina: "1357"} {
		_, err := frontEnd(f.service).Account(f.ctx, op.MethodQueryBalanceReq, frontend.EndUser{Address: address, PIN: pin})
		f.is("a PIN", err, nil)
	}
	paid, err := o.TopUp(f.ctx, bonus())
	must(f.t, err)
	f.same("a top-up was paid", fmt.Sprint(paid[0].Exists), "true")
	v, err := o.VoucherByCode(f.ctx, f.Code)
	must(f.t, err)
	f.same("the voucher with a code", fmt.Sprintln(v.State, v.Owner, v.Reason), "blocked tel:+12025550111 stolen")
}

func (f *fixture) checkKeptPayment() {
	if f.Format == 0 {
		return
	}
	session, err := f.service.Attach(f.ctx, "demo", op.Open{Token: f.Payments})
	must(f.t, err)
	defer session.Detach()
	session.Drain(io.EOF)
	var kept string
	for err == nil {
		err = session.Receive(f.ctx, func(m *op.Message) error {
			if res, ok := m.Result.(*op.PaymentRes); ok {
				e := res.Entries[0]
				balance, _ := e.Balance.Amount()
				kept = fmt.Sprintln(e.Address, e.TransactionID, e.TimeStamp, e.Kind, balance)
			}
			return nil
		})
	}
	f.same("the kept outcome", kept, "tel:+12025550101 2 2026-06-03 12:00:00.000Z debit 90.00")
}

func (f *fixture) checkStaff() {
	if f.Format == 0 {
		return
	}
	member, err := f.framework.AuthenticateStaff(f.ctx, f.AdminToken, f.StaffToken, netip.IPv6Loopback())
	must(f.t, err)
	f.same("the member of staff", fmt.Sprintln(member.Name, member.Role, member.Limit), "ada agent 500.00")
	_, err = f.framework.SignIn(f.ctx, "ada", f.StaffPassword, netip.IPv6Loopback())
	f.is("her password", err, nil)
}

func (f *fixture) checkWebhook() {
	if f.Format == 0 {
		return
	}
	webhooks, err := f.service.Webhooks(f.ctx, am.Caller{Application: "demo"})
	must(f.t, err)
	w := webhooks[0]
	f.same("the webhook", fmt.Sprintln(w.ID, w.URL, w.Addresses, w.Events), f.Webhook+" https://shop.example/events [tel:+1303*] [P_AM_CHARGING]")
}

// checkLapse comes after the sweep, and reads the history directly, as checkExpiry does.
func (f *fixture) checkLapse() {
	if f.Format == 0 {
		return
	}
	entries, err := operator.New(f.service).History(f.ctx, store.HistoryQuery{Address: erinMoved, Through: 99, Limit: 1})
	must(f.t, err)
	f.same("the hold that was due", fmt.Sprintln(entries[0].Kind, entries[0].Amount, entries[0].Reference), "lapse 25.00 room")
}
