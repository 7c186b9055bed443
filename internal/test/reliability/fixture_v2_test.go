package reliability

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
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

// Hana's entries and holds have every optional field. Ivan's account is closed with a forfeit.
const hana, ivan types.Address = "tel:+13035550104", "sip:ivan@example.com"

// fixtureKeyFile writes the key that seals the fixtures.
func fixtureKeyFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "key")
	must(t, os.WriteFile(path, []byte("the key of the fixtures, which is no secret\n"), 0o600))
	return path
}

// laterKeys are the keys that format 2 has added.
type laterKeys struct {
	Format                              int
	Payments, StaffToken, StaffPassword string
	Code, Salvaged                      string
	Webhook, WebhookURL                 string
	WebhookKey                          []byte
}

func dollars(n types.Amount) *am.Money { return &am.Money{Amount: n * types.Unit, Currency: "USD"} }

func order() *am.Update {
	return &am.Update{User: am.User{Address: erin}, Money: *dollars(10), Debit: true}
}

func bonus() operator.TopUps {
	return operator.TopUps{Batch: "bonus", Credits: []am.Update{
		{User: am.User{Address: frank}, Money: *dollars(2)}, {User: voice(hana), Money: *dollars(2)},
	}}
}

func voice(address types.Address) am.User { return am.User{Address: address, BalanceType: "Voice"} }

func cards() operator.Issue {
	return operator.Issue{Like: ledger.Voucher{Currency: "USD", Amount: types.Unit, Owner: erin}, Count: 1, Code: "letters", Reference: "cards"}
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

func (m *maker) openInDollars(address types.Address, pin string, others ...ledger.Balance) {
	_, err := m.Operator.OpenAccount(m.ctx, operator.NewAccount{Address: address, Currency: "USD", PIN: pin, Balances: append([]ledger.Balance{{Amount: 100 * types.Unit}}, others...)})
	must(m.t, err)
}

// addOldHolds leaves one hold to lapse before the fixture's time, and one to outlast its balance.
func (m *maker) addOldHolds() {
	m.openInDollars(hana, "1111", ledger.Balance{Type: "Voice", Amount: 10 * types.Unit, Expires: m.Now().Add(day)})
	m.do(oldHolds()...)
}

// addPayments leaves a hold that is due within the hour, and a session with outcomes that wait.
func (m *maker) addPayments() {
	m.Format = 2
	m.openInDollars(erin, "2468")
	m.openInDollars(frank, "")
	m.openInDollars(gina, "")
	m.openInDollars(ivan, "", ledger.Balance{Type: "Voice"})
	ivansVoice, gift := ivan.TpAddress(), types.Unit.Info("USD")
	ivansVoice.SubAddressString, gift.AdditionalInfo = "Voice", "café"
	payments := session(m.t, m.Config(),
		&op.DebitReq{User: erin.TpAddress(), Amount: (10 * types.Unit).Info("USD"), Reference: "order"},
		&op.CreditReq{User: ivansVoice, Amount: gift, Reference: "present"},
		&op.PlaceHoldReq{User: ivan.TpAddress(), Amount: types.Unit.Info("USD"), Seconds: 60, Reference: "seat"},
	)
	payments.Call(&op.DebitReq{User: ivan.TpAddress(), Amount: (1000 * types.Unit).Info("USD"), Reference: "yacht"})
	m.Payments = payments.Opened.Token
	m.do(
		byDemo("", &am.ReleaseHold{Named: am.Named{Reference: "seat"}}),
		byDemo("", &am.Refund{User: am.User{Address: erin}, Transaction: 2, Money: dollars(4)}),
		byDemo("gift", &am.Transfer{From: am.User{Address: gina}, To: am.User{Address: erin}, Money: *dollars(3)}),
		byDemo("call", &am.PlaceHold{User: am.User{Address: erin}, Money: *dollars(5)}),
		byDemo("", &am.CaptureHold{Named: am.Named{Reference: "call"}, Money: dollars(1)}),
		byDemo("room", &am.PlaceHold{User: am.User{Address: erin}, Money: *dollars(20)}),
		byDemo("", &am.ExtendHold{Named: am.Named{Reference: "room"}, Money: dollars(25), For: 30 * time.Minute}),
	)
	_, err := m.Operator.TopUp(m.ctx, bonus())
	must(m.t, err)
	issued, err := m.Operator.IssueVouchers(m.ctx, cards())
	must(m.t, err)
	m.Code = issued.Vouchers[0].PIN
	_, err = m.Operator.BlockVouchers(m.ctx, operator.VoucherChange{Serials: []string{issued.Vouchers[0].Serial()}, Reason: "stolen"})
	must(m.t, err)
	login, err := m.Framework.AddStaff(m.ctx, "ada", fw.StaffChange{Role: staff.Agent, Limit: new(500 * types.Unit), NewToken: true})
	must(m.t, err)
	m.StaffToken, m.StaffPassword = login.Token, login.Password
	_, err = m.Operator.CloseAccount(staff.NewContext(m.ctx, login.Member), gina, operator.Closure{Settlement: types.KindPayout, Reason: "left"})
	must(m.t, err)
	_, err = m.Operator.CloseAccount(m.ctx, ivan, operator.Closure{Settlement: types.KindForfeit, Reason: "gone"})
	must(m.t, err)
	m.Add(framework.Application{ID: "legacy", DomainID: domainID})
}

const domainID = "Legacy Ltd"

// addWebhook leaves the event of Hana's lapse undelivered.
func (m *maker) addWebhook() {
	down := httptest.NewServer(http.NotFoundHandler())
	m.t.Cleanup(down.Close)
	m.WebhookURL = down.URL
	watched, err := types.ParseRange("+1303*", "")
	must(m.t, err)
	webhook := am.Webhook{
		URL: down.URL, From: netip.MustParseAddr("127.0.0.1"), Addresses: []types.Range{watched}, Events: []types.TpChargingEventName{types.P_AM_ACCOUNT_LOW, catalog.HoldLapsed},
	}
	m.Webhook, m.WebhookKey, err = m.Service.AddWebhook(m.ctx, am.Caller{Application: "demo"}, webhook)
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
	return "{Accounts:11 Entries:131 Trimmed:0 Lost:0 Messages:16}"
}

// tables are the names of those that have rows.
func (f *fixture) tables() string {
	if f.Format == 0 {
		return "access applications catalog.agreements catalog.managers catalog.notifications catalog.provisions " +
			"console.sessions counters deadlines instances interventions logins nonces pins.wrong references secrets vouchers vouchers.owned vouchers.wrong"
	}
	return "access applications applications.domains catalog.agreements catalog.managers catalog.notifications catalog.provisions " +
		"console.sessions counters deadlines instances logins nonces pins.wrong refunds secrets staff topup.batches " +
		"vouchers vouchers.codes vouchers.issues vouchers.owned vouchers.seeds vouchers.serials vouchers.wrong"
}

// checkReport is for every format: the totals cover what was stored before there were any.
func (f *fixture) checkReport() {
	report, err := operator.New(f.service).Report(f.ctx, operator.Days{From: "2026-06-02"})
	must(f.t, err)
	var text, inDollars strings.Builder
	for _, d := range report.Days {
		to := &text
		if d.Currency == "USD" {
			to = &inDollars
		}
		fmt.Fprintln(to, d.Day, d.Currency, d.Start, d.Totals, d.End, d.Held)
	}
	f.same("the report", text.String(), `
2026-06-02 EUR 101.80 map[] 101.80 0.00
2026-06-02 GBP 109951170.7777 map[] 109951170.7777 0.00
2026-06-03 EUR 101.80 map[credit:1.00 debit:-0.30] 102.50 0.00
2026-06-03 GBP 109951170.7777 map[credit:3.00 expiry:-7.00 voucher:5.00] 109951171.7777 0.00
2026-06-03 JPY 0.00 map[] 0.00 0.00`)
	if f.Format != 0 {
		f.same("the report in dollars", inDollars.String(), `
2026-06-02 USD 110.00 map[] 110.00 9.00
2026-06-03 USD 110.00 map[capture:-1.00 credit:14.00 debit:-22.3456 expiry:-6.00 forfeit:-101.00 opening:500.00 payout:-97.00 refund:16.3456 transfer-in:6.00 transfer-out:-6.00 voucher:3.00] 416.00 29.00`)
	}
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
	f.same("the top-ups were paid", fmt.Sprint(paid[0].Exists, paid[1].Exists), "true true")
	issued, err := o.IssueVouchers(f.ctx, cards())
	must(f.t, err)
	f.same("a repeated issue", fmt.Sprintln(issued.Repeat, issued.Vouchers[0].PIN), "true "+f.Code)
	v, err := o.VoucherByCode(f.ctx, f.Code)
	must(f.t, err)
	f.same("the voucher with a code", fmt.Sprintln(v.State, v.Owner, v.Reason), "blocked tel:+12025550111 stolen")
}

// checkEveryField reads all that an account, a hold and an entry can have.
func (f *fixture) checkEveryField() {
	if f.Format == 0 {
		return
	}
	o := operator.New(f.service)
	a, err := o.Account(f.ctx, hana)
	must(f.t, err)
	entries, err := o.History(f.ctx, store.HistoryQuery{Address: hana, Through: 99, Limit: 99})
	must(f.t, err)
	short := func(t time.Time) string { return strings.Replace(t.UTC().Format("Jan 2 15:04"), "Jan 1 00:00", "-", 1) }
	var text strings.Builder
	fmt.Fprintln(&text, "account", a.Entries, a.LastRefund, a.Disabled, short(a.Updated))
	for _, h := range a.Holds {
		fmt.Fprintln(&text, "hold", h.Number, h.Type, h.Amount, h.Expired, short(h.Deadline), h.Application, h.Reference)
	}
	for _, e := range entries {
		fmt.Fprintln(&text, e.Number, short(e.Time), e.Kind, e.After.Type, e.Amount, e.After.Amount, short(e.After.Expires), e.ExpiryMoved,
			e.Related.Address, e.Related.Number, short(e.Deadline), fmt.Sprintf("{%s|%s|%s}", e.Application, e.Reference, e.Text))
	}
	randomID := regexp.MustCompile(`voucher \d{10}`)
	f.same("every field", randomID.ReplaceAllString(text.String(), "voucher N"), `
account 19 12 true Jun 3 12:00
hold 4 Voice 4.00 4.00 Jun 11 12:00 demo trip
1 Jun 1 12:00 opening main 100.00 100.00 - false  0 - {operator||}
2 Jun 1 12:00 opening Voice 10.00 10.00 Jun 2 12:00 false  0 - {operator||}
3 Jun 1 12:00 hold main -5.00 95.00 - false  0 Jun 1 12:05 {demo|taxi|}
4 Jun 1 12:00 hold Voice -4.00 6.00 Jun 2 12:00 false  0 Jun 11 12:00 {demo|trip|roaming}
5 Jun 3 12:00 expiry Voice -6.00 0.00 - false  0 - {||}
6 Jun 3 12:00 lapse main 5.00 100.00 - false  3 - {demo|taxi|}
7 Jun 3 12:00 credit Voice 2.00 2.00 - false  0 - {operator|bonus/+13035550104 voice|bonus}
8 Jun 3 12:00 debit main -12.3456 87.6544 - false  0 - {demo|film|café}
9 Jun 3 12:00 credit Voice 6.00 8.00 Jul 3 12:00 true  0 - {demo|month|}
10 Jun 3 12:00 credit Voice 1.00 9.00 Jul 3 12:00 false  0 - {demo|extra|}
11 Jun 3 12:00 refund main 2.00 89.6544 - false  8 - {demo|part|sorry}
12 Jun 3 12:00 refund main 10.3456 100.00 - false  8 - {demo|rest|}
13 Jun 3 12:00 transfer-out Voice -3.00 6.00 Jul 3 12:00 false tel:+12025550102 3 - {demo|share|for you}
14 Jun 3 12:00 voucher main 1.00 101.00 - false  0 - {demo|by serial|voucher 77}
15 Jun 3 12:00 voucher main 1.00 102.00 - false  0 - {demo|by supplier|voucher N}
16 Jun 3 12:00 voucher main 1.00 103.00 - false  0 - {demo|by code|voucher N}
17 Jun 3 12:00 credit main 1.00 104.00 - false  0 - {demo|r-3|}
18 Jun 3 12:00 change main 0.00 104.00 - false  0 - {operator|pin|}
19 Jun 3 12:00 disable main 0.00 104.00 - false  0 - {operator||lost & found}`)
}

func (f *fixture) checkKeptPayments() {
	if f.Format == 0 {
		return
	}
	session, err := f.service.Attach(f.ctx, "demo", op.Open{Token: f.Payments})
	must(f.t, err)
	defer session.Detach()
	session.Drain(io.EOF)
	amount := func(info types.TpBalanceInfo) string {
		a, _ := info.Amount()
		return fmt.Sprintf("%s %s %q", info.Currency, a, info.AdditionalInfo)
	}
	var kept strings.Builder
	for err == nil {
		err = session.Receive(f.ctx, func(m *op.Message) error {
			if res, ok := m.Result.(*op.PaymentRes); ok {
				e := res.Entries[0]
				fmt.Fprintln(&kept, res.RequestID, e.Address, e.BalanceType, e.TransactionID, e.TimeStamp, e.Kind, amount(e.Change), amount(e.Balance), e.Application)
				for _, h := range res.Holds {
					fmt.Fprintln(&kept, h.Reference, h.State, h.Address, h.BalanceType, amount(h.Amount), h.Deadline, h.Application)
				}
			}
			if m.Failure != nil {
				fmt.Fprintln(&kept, m.ID, gist(m), m.Explanation)
			}
			return nil
		})
	}
	f.same("the kept outcomes", kept.String(), `
2 tel:+12025550101 main 2 2026-06-03 12:00:00.000Z debit USD -10.00 "" USD 90.00 "" demo
3 sip:ivan@example.com Voice 3 2026-06-03 12:00:00.000Z credit USD 1.00 "café" USD 1.00 "" demo
4 sip:ivan@example.com main 4 2026-06-03 12:00:00.000Z hold USD -1.00 "" USD 99.00 "" demo
seat open sip:ivan@example.com main USD 1.00 "" 2026-06-03 12:01:00.000Z demo
5 paymentErr insufficient-funds insufficient funds: the balance is USD 99.00`)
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
	_, err = f.framework.Add(f.ctx, framework.Application{ID: "impostor", DomainID: domainID})
	f.is("a domain ID that is taken", err, types.ErrExists)
}

func (f *fixture) checkWebhook() {
	if f.Format == 0 {
		return
	}
	webhooks, err := f.service.Webhooks(f.ctx, am.Caller{Application: "demo"})
	must(f.t, err)
	w := webhooks[0]
	f.same("the webhook", fmt.Sprintln(w.ID, w.URL, w.Addresses, w.Events[0], w.Events[1] == catalog.HoldLapsed), f.Webhook+" "+f.WebhookURL+" [tel:+1303*] P_AM_ACCOUNT_LOW true")
	sent := make(chan string, 1)
	f.service.Dispatcher().Register(catalog.Webhook, func(ctx context.Context, manager *catalog.ManagerSpec, _ op.Ref, callback op.Callback) error {
		target, key, targetErr := f.service.WebhookTarget(ctx, manager)
		e, err := am.ParseWebhookEvent(callback)
		sent <- fmt.Sprintln(errors.Join(targetErr, err), target.From, bytes.Equal(key, f.WebhookKey), len(e.ID), e.Name == catalog.HoldLapsed, types.FormatTime(e.Time), e.Details)
		return nil
	})
	f.same("its event", receive(f.t, sent), "<nil> 127.0.0.1 true 26 true 2026-06-03 12:00:00.000Z "+
		"user=tel:%2B13035550104&type=main&amount=5.00&transaction=6&kind=lapse&currency=USD&balance=100.00&application=demo&reference=taxi&text=&related=3")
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
