package reliability

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/seal"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/internal/transport/console"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// If this fails, the stores of an earlier release would be misread. Mend the code.
func TestEveryEarlierFormatOpensWhole(t *testing.T) {
	t.Parallel()
	for version := 1; version <= bolt.FormatVersion; version++ {
		archive, err := os.ReadFile(fmt.Sprintf("../../../testdata/store-v%d.zip", version))
		must(t, err)
		checkFixture(t, archive)
	}
}

func checkFixture(t *testing.T, archive []byte) {
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	must(t, err)
	ways := map[string]func(dir string) error{
		"as it was left":   func(string) error { return nil },
		"from the journal": func(dir string) error { return os.Remove(filepath.Join(dir, "state.db")) },
		"from its backup": func(dir string) error {
			backup, err := files.Open("backup")
			must(t, errors.Join(err, os.RemoveAll(dir)))
			_, err = bolt.Unpack(dir, backup, nil)
			return err
		},
	}
	var chosen keys
	notes, err := fs.ReadFile(files, "keys.json")
	must(t, errors.Join(err, json.Unmarshal(notes, &chosen)))
	if chosen.Format != 0 {
		ways["from its archive"] = func(dir string) error { return restoreArchive(t, files, dir) }
		ways["from its parity"] = func(dir string) error { destroyCommit(t, dir); return nil }
		t.Run("salvaged", func(t *testing.T) { newFixture(t, chosen).checkSalvaged(files) })
	}
	for name, prepare := range ways {
		t.Run(name, func(t *testing.T) {
			f, dir := newFixture(t, chosen), t.TempDir()
			must(t, os.CopyFS(dir, files))
			must(t, prepare(dir))
			f.verify(dir)
			f.with(dir, f.checks()...)
			f.now = f.now.Add(time.Hour)
			f.with(dir, f.checkExpiry, f.checkLapse)
		})
	}
}

// A fixture is served with no gateway around it, because the callback addresses in it
// were those of another day's test, and must not be dialled.
type fixture struct {
	keys
	t         *testing.T
	ctx       context.Context
	now       time.Time
	service   *am.Service
	framework *fw.Framework
}

func newFixture(t *testing.T, chosen keys) *fixture {
	return &fixture{keys: chosen, t: t, ctx: patient(t), now: fixtureTime()}
}

// checks are those that hold at the fixture's time. The report comes first, because some of
// the others move money.
func (f *fixture) checks() []func() {
	return []func(){
		f.checkReport, f.checkAccounts, f.checkVouchers, f.checkApplications, f.checkLocks, f.checkSession, f.checkCORBA, f.checkSOAP,
		f.checkEveryField, f.checkReferences, f.checkPayments, f.checkKeptPayments, f.checkStaff, f.checkWebhook,
	}
}

func (f *fixture) with(dir string, checks ...func()) {
	s, err := bolt.Open(context.Background(), dir, bolt.Options{})
	must(f.t, err)
	defer s.Close()
	f.serve(s, checks)
}

func (f *fixture) serve(s store.Store, checks []func()) {
	if f.Format != 0 {
		key, err := seal.ReadKey(fixtureKeyFile(f.t))
		must(f.t, err)
		s = seal.Store(s, key, nil, slog.New(slog.DiscardHandler))
	}
	var err error
	f.service, err = am.New(f.ctx, s, am.Config{Now: func() time.Time { return f.now }, Limits: am.Limits{VoucherAttempts: 1}})
	must(f.t, err)
	defer f.service.Close(f.ctx)
	f.framework = fw.New(f.service)
	for _, check := range checks {
		check()
	}
}

func (f *fixture) same(what, got, want string) {
	f.t.Helper()
	if strings.TrimSpace(got) != strings.TrimSpace(want) {
		f.t.Errorf("%s:\n%s\nwant:\n%s", what, got, want)
	}
}

func (f *fixture) is(what string, got, want error) {
	f.t.Helper()
	if !errors.Is(got, want) {
		f.t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func (f *fixture) verify(dir string) {
	s, err := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true})
	must(f.t, err)
	defer s.Close()
	report, err := verify.Run(f.ctx, s, func(verify.Report) {})
	must(f.t, errors.Join(err, s.Check(f.ctx, func(int64) {})))
	f.same("verify", fmt.Sprintf("%+v", report), f.verified())
	var tables []string
	must(f.t, s.EachRow(func(id store.RowID, _ []byte) error { tables = append(tables, id.Table); return nil }))
	// Whether there is a mark depends on whether a sweep ran while messages were waiting.
	tables = slices.DeleteFunc(tables, func(table string) bool { return table == "backlog.marks" })
	f.same("tables", strings.Join(slices.Compact(tables), " "), f.tables())
}

func (f *fixture) checkAccounts() {
	operator := operator.New(f.service)
	accounts, err := operator.Accounts(f.ctx, "", 20)
	must(f.t, err)
	var text strings.Builder
	for _, a := range slices.DeleteFunc(accounts, func(a ledger.Account) bool { return a.Currency == "USD" }) {
		fmt.Fprintln(&text, a.Address, a.Currency, a.Disabled, a.Low, a.Entries, a.Balances[0].Amount, len(a.Balances), types.FormatTime(a.NextExpiry()))
	}
	f.same("accounts", strings.ReplaceAll(text.String(), " \n", "\n"), `
sip:dan@example.com JPY true <nil> 1 0.00 1
tel:+447700900001 EUR false <nil> 73 100.00 1
tel:+447700900002 EUR false <nil> 1 2.50 1
tel:+447700900003 EUR true <nil> 1 0.00 1
tel:+447700900010 GBP false 2.00 9 109951170.7777 3 2026-06-03 13:00:00.000Z`)
	text.Reset()
	for _, q := range []store.HistoryQuery{{Address: carol, Through: 9, Limit: 9}, {Address: "tel:" + alice, Through: 2, Limit: 1}, {Address: "tel:" + alice, Through: 73, Limit: 2}} {
		entries, err := operator.History(f.ctx, q)
		must(f.t, err)
		for _, e := range entries {
			fmt.Fprintln(&text, e.Number, e.Time.Format("Jan 2"), e.Kind, e.After.Type, e.Amount, e.After.Amount, fmt.Sprintf("{%s %s %s}", e.Application, e.Reference, e.Text))
		}
	}
	f.same("history", text.String(), fmt.Sprintf(`
1 Jun 1 opening main 109951162.7777 109951162.7777 {operator  }
2 Jun 1 opening Voice 7.00 7.00 {operator  }
3 Jun 1 opening SMS 1.00 1.00 {operator  }
4 Jun 1 disable main 0.00 109951162.7777 {operator  lost}
5 Jun 1 enable main 0.00 109951162.7777 {operator  }
6 Jun 1 change main 0.00 109951162.7777 {operator low,pin }
7 Jun 3 expiry Voice -7.00 0.00 {  }
8 Jun 3 voucher main 5.00 109951167.7777 {operator  voucher %d}
9 Jun 3 credit main 3.00 109951170.7777 {demo r-1 }
2 Jun 1 debit main -0.01 99.99 {demo  }
72 Jun 3 debit main -0.30 99.00 {ringtones  ringtone}
73 Jun 3 credit main 1.00 100.00 {operator  goodwill}`, f.Spent))
	// checkExpiry counts the entries, and so shows that these repeats add none.
	f.is("a repeated reference", frontEnd(f.service).Recharge(f.ctx, frontend.EndUser{Address: carol, PIN: "4321"}, topUp()), nil)
	if result, err := operator.Submit(f.ctx, goodwill()); err != nil || !result.Repeat {
		f.t.Errorf("a repeated form: %+v, %v", result, err)
	}
}

// The history is read directly, because reading the account would apply the expiry itself.
func (f *fixture) checkExpiry() {
	must(f.t, f.service.Sweep(f.ctx))
	entries, err := operator.New(f.service).History(f.ctx, store.HistoryQuery{Address: carol, Through: 99, Limit: 1})
	must(f.t, err)
	f.same("the expiry that was due", fmt.Sprintln(entries[0].Number, entries[0].Kind, entries[0].After.Type), "10 expiry SMS")
	bearer := frontend.Redemption{Reference: "r-2", Voucher: "1000001", PIN: "123456789012"}
	f.is("a PIN and a voucher after their lock-out", frontEnd(f.service).Redeem(f.ctx, frontend.EndUser{Address: bob, PIN: "1234"}, bearer), nil)
}

func (f *fixture) checkVouchers() {
	all, err := operator.New(f.service).Vouchers(f.ctx, 0, 10)
	must(f.t, err)
	owned, err := operator.New(f.service).OwnedVouchers(f.ctx, "tel:"+alice)
	must(f.t, err)
	all = slices.DeleteFunc(all, func(v ledger.Voucher) bool { return v.Currency == "USD" })
	byID := make(map[int32]string)
	for _, v := range all {
		byID[v.ID] = fmt.Sprintln(v.State, v.Currency, v.Amount, v.Type, v.Application, v.Batch, v.Owner+v.SpentBy, v.Created.Day(), v.Expires.Day(), v.Closed.Day())
	}
	f.same("vouchers", byID[f.Owned]+byID[f.Spent]+byID[f.Destroyed], `
active EUR 1.00 main demo  tel:+447700900001 3 1 1
spent GBP 5.00 main operator spring tel:+447700900010 3 4 3
destroyed GBP 5.00 main operator spring  3 4 3`)
	if len(all) != 4 || len(owned) != 1 || owned[0].State != ledger.VoucherActive {
		f.t.Errorf("there are %d vouchers, and alice has %v", len(all), owned)
	}
}

func (f *fixture) checkApplications() {
	if a, err := f.framework.Login(f.ctx, shop().ID, shop().Secret, netip.IPv6Loopback()); err != nil || !reflect.DeepEqual(*a, shop()) {
		f.t.Errorf("the application is %+v: %v", a, err)
	}
	token, err := f.service.Secret(f.ctx, "admin")
	must(f.t, err)
	f.same("the admin token", token, f.AdminToken)
	request, page := httptest.NewRequest(http.MethodGet, f.ConsoleURL+"/", nil), httptest.NewRecorder()
	request.Header.Set("Cookie", f.Cookie)
	console.New(f.framework, console.Config{Token: token, Metrics: metrics.New()}).ServeHTTP(page, request)
	f.same("the console's session", fmt.Sprint(page.Code), "200")
}

func (f *fixture) checkLocks() {
	_, err := f.framework.Login(f.ctx, shop().ID, shop().Secret, guesser())
	f.is("a login", err, types.ErrRateLimited)
	_, err = frontEnd(f.service).Account(f.ctx, op.MethodQueryBalanceReq, frontend.EndUser{Address: bob, PIN: "1234"})
	f.is("a PIN", err, frontend.ErrWrongPIN)
	bearer := frontend.Redemption{Reference: "r-2", Voucher: "1000001", PIN: "123456789012"}
	f.is("a voucher", frontEnd(f.service).Redeem(f.ctx, frontend.EndUser{Address: "tel:" + alice}, bearer), am.ErrTooManyAttempts)
	f.is("a nonce", f.framework.CheckDigest(f.ctx, new(shop()), fixtureTime(), "nonce"), types.ErrUnauthorized)
}
