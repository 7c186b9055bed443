package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// A migration runs commands against a server that starts with no accounts.
type migration struct {
	*gatewaytest.Server
	t *testing.T
}

func newMigration(t *testing.T) migration {
	return migration{gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Settings.Demo = false
		s.Settings.Accounts.CountryCode, s.Settings.Accounts.TimeZone = "44", "Europe/Berlin"
		s.Settings.Accounts.BalanceTypes = []string{"Voice"}
	}), t}
}

// says runs a command, checks its exit code and a part of its output, and returns the output.
func (m migration) says(code int, want string, args ...string) string {
	m.t.Helper()
	var out strings.Builder
	got := run(&terminal{m.t.Context(), &out, &out}, append(args, "--data", m.Settings.Data))
	if got != code || !strings.Contains(out.String(), want) {
		m.t.Errorf("%v exited with %d and said:\n%s\nwant %d and %q", args, got, &out, code, want)
	}
	return out.String()
}

func (m migration) file(content string) string {
	path := filepath.Join(m.t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		m.t.Fatal(err)
	}
	return path
}

const subscribersFile = `Phone;Type;Balance;Valid until;Status;PIN;Low
07700 900001;;1.234,50 €;31.12.2099;active;0123;5
07700 900001;voice;0,125 €;;;;
+44 7700 900002;;0 €;;barred;;
sip:=cmd+1@example.com;;7 €;;;;
`

func TestImportThenExportThenImport(t *testing.T) {
	const header = "address,balance_type,currency,amount,expires,status\n"
	const exported = header + `sip:=cmd+1@example.com,main,EUR,7.00,,active
tel:+447700900001,main,EUR,1234.50,2099-12-31T23:00:00Z,active
tel:+447700900001,Voice,EUR,0.125,,active
tel:+447700900002,main,EUR,0.00,,disabled
`
	m := newMigration(t)
	m.says(0, "would import 3 accounts, worth EUR 1241.625.", "account", "import", m.file(subscribersFile), "--dry-run")
	m.says(1, `line 6, column C (Balance): "x" is not an amount`, "account", "import", m.file(subscribersFile+"+4412345;;x\n"), "--currency", "EUR")
	if out := m.says(0, "", "account", "export"); out != header {
		t.Errorf("a dry run or a faulty file left:\n%s", out)
	}
	m.says(0, "Imported 3 accounts", "account", "import", m.file(subscribersFile))
	m.says(0, `"low_threshold":"5.00","has_pin":true`, "account", "show", "+447700900001", "--json")
	m.says(0, exported, "account", "export")

	other := newMigration(t)
	other.says(0, `{"new":3,`, "account", "import", m.file(exported), "--json")
	other.says(0, exported, "account", "export")
}

func TestImportingAgainLeavesMovedBalancesAlone(t *testing.T) {
	m := newMigration(t)
	m.says(0, "", "account", "import", m.file(subscribersFile))
	m.says(0, "", "debit", "+447700900001", "1234.50", "EUR")
	m.Restart()
	m.says(0, "Imported 1 account, worth EUR 1.00.\nAlready there, and left unchanged: 3.\nOf those, not or no longer as the file has them: 1 (see line 2).",
		"account", "import", m.file(subscribersFile+"+4412345;;1 €\n"))
	m.says(0, "EUR 0.00", "balance", "+447700900001")
}

func TestImportedMoneyThatHasExpiredIsForfeit(t *testing.T) {
	m := newMigration(t)
	m.says(0, "forfeit: 1.", "account", "import", m.file("phone,amount,expires\n+4412345,5 EUR,2020-01-01\n"))
	m.Advance(time.Second)
	m.says(0, "expiry", "history", "+4412345")
	m.says(0, "EUR 0.00", "balance", "+4412345")
}

func TestVoucherImport(t *testing.T) {
	m := newMigration(t)
	m.says(0, "", "account", "add", "+447700900001", "0", "EUR")
	const cards = "serial,pin,currency,value,owner\n1,0123-4567,EUR,10,\n2,76543210,EUR,5,07700 900001\n"
	m.says(1, "line 4: there is no account +4412345", "voucher", "import", m.file(cards+"3,11111111,EUR,5,+4412345\n"))
	m.says(0, "Imported 2 vouchers, worth EUR 15.00.", "voucher", "import", m.file(cards))
	m.says(0, "10.00", "voucher", "redeem", "+447700900001", "1", "01234567")
	m.says(0, "Imported 0 vouchers.\nAlready there, and left unchanged: 2.", "voucher", "import", m.file(cards))
	m.says(1, "was spent", "voucher", "redeem", "+447700900001", "1")
	m.says(1, "line 2: the serial 1 belongs to a voucher with another PIN", "voucher", "import", m.file(strings.Replace(cards, "4567", "4568", 1)))
}

func TestTokenPrintsWhatSignsIn(t *testing.T) {
	m := newMigration(t)
	m.says(0, m.Local.Token+"\n", "token")
}
