package main

import (
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// forMigration makes a server that starts with no accounts.
func forMigration(s *gatewaytest.Server) {
	s.Settings.Demo = false
	s.Settings.Accounts.CountryCode, s.Settings.Accounts.TimeZone = "44", "Europe/Berlin"
	s.Settings.Accounts.BalanceTypes = []string{"Voice"}
}

const subscribersFile = `Phone;Type;Balance;Valid until;Status;PIN;Low
07700 900001;;1.234,50 €;31.12.2099;active;0123;5
07700 900001;voice;0,125 €;;;;
+44 7700 900002;;0 €;;barred;;
"sip:a;=1+1@example.com";;7 €;;;;
`

func TestImportThenExportThenImport(t *testing.T) {
	const header = "address,balance_type,currency,amount,expires,status\n"
	const exported = header + `"sip:a;=1+1@example.com",main,EUR,7.00,,active
tel:+447700900001,main,EUR,1234.50,2099-12-31T23:00:00Z,active
tel:+447700900001,Voice,EUR,0.125,,active
tel:+447700900002,main,EUR,0.00,,disabled
`
	m := newShell(t, forMigration)
	m.says("account import "+m.file(subscribersFile)+" --dry-run", 0, "would import 3 accounts, worth EUR 1241.625.")
	m.says("account import "+m.file(subscribersFile+"+99912345;;x\n")+" --currency EUR", 1, `line 6, column C (Balance): "x" is not an amount`)
	if out := m.says("account export", 0, ""); out != header {
		t.Errorf("a dry run or a faulty file left:\n%s", out)
	}
	m.says("account import "+m.file(subscribersFile), 0, "Imported 3 accounts")
	m.says("account show +447700900001 --json", 0, `"low_threshold":"5.00","has_pin":true`)
	m.says("account export", 0, exported)

	other := shell{t, gatewaytest.Start(t, forMigration)}
	other.says("account import "+m.file(exported)+" --json", 0, `{"new":3,"existing":0,"differing":0,"differing_lines":[],"spent":0,"expired":0,"totals":{"EUR":"1241.625"}}`)
	other.says("account export", 0, exported)
}

func TestImportingAgainLeavesMovedBalancesAlone(t *testing.T) {
	m := newShell(t, forMigration)
	m.says("account import "+m.file(subscribersFile), 0, "")
	m.says("debit +447700900001 1234.50 EUR", 0, "")
	m.server.Restart()
	m.says("account import "+m.file(subscribersFile+"+99912345;;1 €\n"), 0, "Imported 1 account, worth EUR 1.00.\nAlready there, and left unchanged: 3.\nOf those, not or no longer as the file has them: 1 (see line 2).")
	m.says("balance +447700900001", 0, "EUR 0.00")
}

func TestImportedMoneyThatHasExpiredIsForfeit(t *testing.T) {
	m := newShell(t, forMigration)
	m.says("account import "+m.file("phone,amount,expires\n+99912345,5 EUR,2020-01-01\n"), 0, "forfeit: 1.")
	m.server.Advance(time.Second)
	m.says("history +99912345", 0, "expiry")
	m.says("balance +99912345", 0, "EUR 0.00")
}

func TestVoucherImport(t *testing.T) {
	m := newShell(t, forMigration)
	m.says("account add +447700900001 0 EUR", 0, "")
	const cards = "serial,pin,currency,value,owner\n1,0123-4567,EUR,10,\n2,76543210,EUR,5,07700 900001\n"
	m.says("voucher import "+m.file(cards+"3,11111111,EUR,5,+99912345\n"), 1, "line 4: there is no account +99912345")
	m.says("voucher import "+m.file(cards), 0, "Imported 2 vouchers, worth EUR 15.00.")
	m.says("voucher redeem +447700900001 1 01234567", 0, "10.00")
	m.says("voucher import "+m.file(cards), 0, "Imported 0 vouchers.\nAlready there, and left unchanged: 2.")
	m.says("voucher redeem +447700900001 1", 1, "was spent")
	m.says("voucher import "+m.file(strings.Replace(cards, "4567", "4568", 1)), 1, "line 2: the serial 1 belongs to a voucher with another PIN")
}

func TestAVoucherSpentSinceAnEarlierImportIsAFault(t *testing.T) {
	m := newShell(t, forMigration)
	const cards = "serial,pin,value,used\n1,11111111,5 EUR,yes\n2,22222222,5 EUR,"
	m.says("voucher import "+m.file(cards+"no\n"), 0, "Imported 1 voucher, worth EUR 5.00.\nLeft out, as the file marks them used: 1.")
	m.fails("voucher destroy 1", exitFailed, "there is no voucher 1")
	m.fails("voucher import "+m.file(cards+"yes\n"), exitFailed, "line 3: the voucher 2 is marked as used")
	m.ok("voucher destroy 2")
	m.says("voucher import "+m.file(cards+"yes\n"), 0, "marks them used: 2.")
}

func TestTokenPrintsWhatSignsIn(t *testing.T) {
	m := newShell(t, forMigration)
	m.says("token", 0, m.server.Local.Token+"\n")
}

func TestIssuedVouchersImport(t *testing.T) {
	m := newShell(t, forMigration)
	cards := m.file(m.ok("voucher issue 1.125 EUR --count 2"))
	shell{t, gatewaytest.Start(t)}.says("voucher import "+cards, 0, "Imported 2 vouchers, worth EUR 2.25.")
	m.ok("account add +99912345 0 EUR")
	m.ok("voucher import --pin-digits 010 " + m.file("serial,pin,value\n7,12345678,5 EUR\n"))
	m.ok("voucher redeem +99912345 7 0012345678")
}

func TestAFileCannotMoveTheCursor(t *testing.T) {
	m := newShell(t, forMigration)
	if _, _, problems := m.run("account import " + m.file("phone,amount\x1b[\n+99912345,x\n")); !strings.Contains(problems, `amount\x1b[`) {
		t.Errorf("got %q", problems)
	}
}

func TestTheSummaryGivesWhatIsLostOrNotRead(t *testing.T) {
	m := newShell(t, forMigration)
	file := m.file("Name,Phone,Balance (GBP),Expiry\nA,07700900003,10,2020-01-01\nB,07700900002,5,\nC,07700900001,2,2020-01-01\nD,07700900004,1,\nTotal,,18\n")
	m.says("account import --dry-run --skip-lines 5 "+file, 0, "worth GBP 17.00.\n"+
		"Past the expiry date, and so forfeit: 2. That is GBP 12.00, on lines 2, 4.\nLeft out, as their rows are skipped: 1. That is GBP 1.00, on line 5.")
	m.says("account import --json --skip-lines 5 "+file, 0, `"forfeited":{"totals":{"GBP":"12.00"},"lines":[2,4],"rows":2},`+
		`"left_out":{"skipped":{"totals":{"GBP":"1.00"},"lines":[5],"rows":1}},"ignored_columns":["A (Name)"],`+
		`"skipped_rows":[{"line":5,"reason":"--skip-lines"},{"line":6,"reason":"a total"}]}`)
	m.says("voucher import "+m.file("serial,pin,value,used\n1,11111111,5 EUR,yes\n"), 0, "used: 1. That is EUR 5.00, on line 2.")
}
