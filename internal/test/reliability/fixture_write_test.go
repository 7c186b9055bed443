package reliability

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

var writeFixture = flag.String("write-fixture", "", "keep the store that TestAFreshFixtureOpensWhole makes in this new zip file")

// This holds the generator and the checks to each other. It also makes the fixture of a
// new format version; that of an old one is never made again.
func TestAFreshFixtureOpensWhole(t *testing.T) {
	t.Parallel()
	archive := makeFixture(t)
	checkFixture(t, archive)
	if *writeFixture != "" && !t.Failed() {
		file, err := os.OpenFile(*writeFixture, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
		must(t, err)
		_, err = file.Write(archive)
		must(t, errors.Join(err, file.Close()))
	}
}

// A maker fills a store through the ways in.
type maker struct {
	*gatewaytest.Server
	keys
	t   *testing.T
	ctx context.Context
}

func makeFixture(t *testing.T) []byte {
	m := &maker{t: t, ctx: patient(t), Server: gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Settings.ParlayX.Lockout.Duration = time.Hour
		s.Settings.KeyFile = fixtureKeyFile(t)
		s.Skip(fixtureTime().Sub(s.Now()) - 2*day)
	})}
	m.addAccount()
	m.addWebhook()
	m.addOldHolds()
	m.Ended = session(t, m.Config()).Opened.Token
	m.Restart()
	m.Advance(2 * day)
	m.Add(shop())
	m.addVouchers()
	m.addLocks()
	m.addConsoleSession()
	m.addSOAPSubscription()
	m.addCORBAApplication()
	m.addSession()
	m.addPayments()
	m.addReferences()
	// What follows is in the write-ahead file alone, and in the archive's log.
	followed := t.TempDir()
	m.follow(m.Store.(*bolt.Store), followed)
	must(t, m.Store.(*bolt.Store).Checkpoint())
	m.addTail()
	m.addLaterTail()
	m.Crash()
	files := make(map[string][]byte)
	for _, name := range storeFiles() {
		files[name] = readPages(t, filepath.Join(m.Settings.Data, name))
	}
	crashed, err := bolt.Open(context.Background(), m.Settings.Data, bolt.Options{})
	must(t, err)
	var backup bytes.Buffer
	m.follow(crashed, followed)
	must(t, errors.Join(crashed.Backup(m.ctx, &backup), crashed.Close()))
	m.addArchive(files, followed)
	m.addSalvaged(files)
	notes, err := json.MarshalIndent(m.keys, "", "  ")
	must(t, err)
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	files["backup"], files["keys.json"] = backup.Bytes(), notes
	for name, content := range files {
		file, err := w.Create(name)
		must(t, err)
		_, err = file.Write(content)
		must(t, err)
	}
	must(t, w.Close())
	return archive.Bytes()
}

// addAccount gives carol each setting, and an expiry to come before the fixture's time.
func (m *maker) addAccount() {
	imported, err := m.Operator.ImportAccounts(m.ctx, []operator.NewAccount{{Address: carol, Currency: "GBP", Balances: []ledger.Balance{
		{Amount: 1<<40 + 1}, {Type: "Voice", Amount: 7 * types.Unit, Expires: m.Now().Add(day)}, {Type: "SMS", Amount: types.Unit, Expires: fixtureTime().Add(time.Hour)},
	}}}, false)
	if err != nil || len(imported) != 1 {
		m.t.Fatal(imported, err)
	}
	for _, change := range []operator.Amendment{{Disabled: new(true), Reason: "lost"}, {Disabled: new(false)}, {Low: new(2 * types.Unit), PIN: new("4321")}} {
		_, err := m.Operator.Amend(m.ctx, carol, change)
		must(m.t, err)
	}
	// There are enough for the history to have its longer links.
	must(m.t, refusalOf(session(m.t, m.Config()), slices.Repeat([]op.Call{debit(alice, cent, "")}, 70)...))
}

func (m *maker) addVouchers() {
	client := m.Dial(m.Config())
	like := ledger.Voucher{Currency: "GBP", Amount: 5 * types.Unit, Batch: "spring", Expires: fixtureTime().Add(day)}
	issued, err := m.Operator.IssueVouchers(m.ctx, operator.Issue{Like: like, Count: 2})
	must(m.t, err)
	m.Spent, m.Destroyed = issued.Vouchers[0].ID, issued.Vouchers[1].ID
	_, err = m.Operator.RedeemVoucher(m.ctx, am.Redeem{Address: carol, Serial: fmt.Sprint(m.Spent)})
	must(m.t, err)
	_, err = m.Operator.DestroyVouchers(m.ctx, operator.VoucherChange{Serials: []string{fmt.Sprint(m.Destroyed)}})
	must(m.t, err)
	m.Owned, err = client.CreateVoucher(m.ctx, alice, types.Unit.Decimal(), "EUR")
	must(m.t, errors.Join(err, client.Close()))
	must(m.t, frontEnd(m.Service).Recharge(m.ctx, frontend.EndUser{Address: carol, PIN: "4321"}, topUp()))
}

// addLocks fails at each thing that is throttled. The checks show that each has counted.
func (m *maker) addLocks() {
	for range 10 {
		_, _ = m.Framework.Login(m.ctx, shop().ID, "a guess", guesser())
	}
	_, _ = frontEnd(m.Service).Account(m.ctx, op.MethodQueryBalanceReq, frontend.EndUser{Address: bob, PIN: "0000"})
	_ = frontEnd(m.Service).Redeem(m.ctx, frontend.EndUser{Address: "tel:" + alice}, frontend.Redemption{Reference: "guess", Voucher: "5", PIN: "5"})
	must(m.t, m.Framework.CheckDigest(m.ctx, new(shop()), fixtureTime(), "nonce"))
}

func (m *maker) post(address, contentType, body string) *http.Response {
	request, err := http.NewRequestWithContext(m.ctx, http.MethodPost, address, strings.NewReader(body))
	must(m.t, err)
	request.Header.Set("Content-Type", contentType)
	request.SetBasicAuth(m.Config().Application, m.Config().Secret)
	response, err := new(http.Transport).RoundTrip(request)
	must(m.t, err)
	return response
}

func (m *maker) addConsoleSession() {
	response := m.post(m.Local.AdminURL+"/sign-in", "application/x-www-form-urlencoded", url.Values{"token": {m.Local.Token}}.Encode())
	defer response.Body.Close()
	m.AdminToken, m.ConsoleURL = m.Local.Token, m.Local.AdminURL
	m.Cookie, _, _ = strings.Cut(response.Header.Get("Set-Cookie"), ";")
}

func (m *maker) addSOAPSubscription() {
	down := httptest.NewServer(http.NotFoundHandler())
	m.t.Cleanup(down.Close)
	response := m.post(strings.NewReplacer("ws:", "http:", "/osa", "/parlayx/4.0/AccountManagementNotificationManager").Replace(m.Local.URL), "text/xml", fmt.Sprintf(
		`<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body>
		<startNotification xmlns="http://www.csapi.org/schema/parlayx/account_management/notification_manager/v4_0/local">
		<reference><endpoint>%s</endpoint><correlator>portal-1</correlator></reference><endUserIdentifier>tel:%s</endUserIdentifier>
		</startNotification></Body></Envelope>`, down.URL, alice))
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		m.t.Fatal(response.Status)
	}
}

// addCORBAApplication leaves an access session, and a manager whose callbacks fail.
func (m *maker) addCORBAApplication() {
	legacy, err := iioptest.Start(iioptest.Options{Server: m.IIOP, ID: m.Config().Application, Secret: m.Config().Secret})
	must(m.t, err)
	m.t.Cleanup(legacy.Close)
	must(m.t, legacy.Connect(m.ctx))
	discovery, err := legacy.Access.ObtainInterface(m.ctx, "P_DISCOVERY")
	must(m.t, err)
	profile, err := giop.ParseRef(discovery)
	must(m.t, err)
	m.DiscoveryKey = profile.Key
	must(m.t, legacy.Manager.SetCallback(m.ctx, legacy.Listen("callbacks", nil)))
	legacy.Withdraw("callbacks")
	asked := history(string(carol)).(*op.RetrieveTransactionHistoryReq)
	_, err = legacy.Manager.RetrieveTransactionHistoryReq(m.ctx, asked.User, asked.TransactionInterval)
	must(m.t, err)
}

// addSession leaves a manager from the lifecycle manager, with every kind of message.
func (m *maker) addSession() {
	everyone, err := types.ParseRange("+44*", "")
	must(m.t, err)
	_, err = m.Operator.Provide(m.ctx, catalog.Provision{Application: shop().ID, Criteria: catalog.Criteria{
		Events: []types.TpChargingEventName{types.P_AM_RECHARGING}, Users: []catalog.Watch{{Range: everyone, Type: types.AllBalances}},
	}})
	must(m.t, err)
	m.Session, err = createInstance(m.ctx, m.Framework)
	must(m.t, err)
	config := m.Config()
	config.Application, config.Secret, config.Token = shop().ID, shop().Secret, m.Session
	c := session(m.t, config, watch(alice), new(op.EnableNotifications), debit(alice, 30*cent, "ringtone"))
	// As in a store that has come from format 1, the manager hears its caller's provisions.
	_, err = store.Do(m.ctx, m.Service.Writer(), nil, func(tx store.Tx) (bool, error) {
		manager, err := m.Service.Catalog().Find(catalog.ParseToken(m.Session))
		if err == nil {
			manager.Update(tx, func(row *catalog.ManagerRow) { row.ListensTo = "" })
		}
		return true, err
	})
	must(m.t, err)
	c.Call(debit(alice, 1000*types.Unit, ""))
	c.Call(debit("+447700900099", cent, ""))
	c.Ack(1)
	c.Notifications()
}

func (m *maker) addTail() {
	_, submitErr := m.Operator.Submit(m.ctx, goodwill())
	must(m.t, submitErr)
	_, err := m.Operator.OpenAccount(m.ctx, operator.NewAccount{Address: "sip:dan@example.com", Currency: "JPY", Disabled: true})
	must(m.t, err)
	client := m.Dial(m.Config())
	wantBalance(m.t, client, "100")
	must(m.t, client.Close())
}

// The rest is shared with the checks, and says what the fixtures hold. It must not change.

const bob, carol types.Address = "tel:+447700900002", "tel:+447700900010"

// keys are what the server chose at random.
type keys struct {
	Session, Ended, DiscoveryKey   string
	AdminToken, ConsoleURL, Cookie string
	Owned, Spent, Destroyed        int32
	laterKeys
}

func fixtureTime() time.Time { return time.Date(2026, 6, 3, 12, 0, 0, 0, time.UTC) }
func guesser() netip.Addr    { return netip.MustParseAddr("192.0.2.1") }

func shop() framework.Application {
	r, _ := types.ParseRange("+4477*", "")
	ranges, from := []types.Range{r}, []netip.Prefix{netip.MustParsePrefix("198.51.100.0/24")}
	return framework.Application{
		ID: "shop", Secret: "shop-secret", CallbackHosts: []string{"shop.example"}, FrameworkRole: true,
		NullAuthenticationFrom: from, TrustedFrom: from, VerifiesUsers: true, RepeatsReferences: true, StaleTimestamps: true,
		Agreement: types.Agreement{
			Methods: []string{"updateBalanceReq", "createNotification", "getNotification", "enableNotifications"}, Ranges: ranges, Rate: 1000,
			Events: []types.TpChargingEventName{types.P_AM_CHARGING, types.P_AM_RECHARGING}, Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_E164},
			NotificationRanges: ranges, Currencies: []string{"EUR", "GBP"}, HistoryFrom: fixtureTime().Add(-day), HistoryTo: fixtureTime(), MaxAddresses: 9,
		},
	}
}

func frontEnd(s *am.Service) *frontend.FrontEnd {
	policy := frontend.Policy{PINAttempts: 1, Lockout: time.Hour, ReferenceLifetime: day}
	return frontend.New(s, frontend.Spec{Application: "demo", Policy: policy})
}

func topUp() frontend.Recharge { return frontend.Recharge{Reference: "r-1", Amount: 3 * types.Unit} }

func goodwill() operator.Submission {
	update := &am.Update{User: am.User{Address: "tel:" + alice}, Money: am.Money{Amount: types.Unit, Currency: "EUR"}, Text: "goodwill"}
	return operator.Submission{Key: "form-1", Operation: update}
}

func createInstance(ctx context.Context, f *fw.Framework) (string, error) {
	terms := []types.TpServiceProperty{{ServicePropertyName: "P_CURRENCY_ALLOWED", ServicePropertyValueList: []string{"EUR"}}}
	return f.Lifecycle(shop().ID, catalog.Session).CreateServiceManager(ctx, "ringtones", terms, "instance-1")
}
