package main

import (
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

const exportHeader = "address,transaction,time,kind,currency,amount,balance_type,balance,application,actor,reference,text,related_address,related_transaction,closed"

// inLondon starts a server on the evening before the clocks go back.
func inLondon(s *gatewaytest.Server) {
	s.Settings.Accounts.TimeZone = "Europe/London"
	s.Skip(time.Date(2027, 10, 30, 22, 59, 59, 999e6, time.UTC).Sub(s.Now()))
}

func TestReportAndExportCountDaysInTheServersZone(t *testing.T) {
	s := newShell(t, inLondon)
	s.ok("debit +447700900001 1 EUR")
	s.server.Advance(time.Millisecond)
	s.ok("account add +447700900010 5 GBP --expires 2027-11-01")
	s.ok("debit +447700900001 0.0025 EUR --reason '=1+1'")
	s.server.Advance(25*time.Hour - time.Millisecond)
	s.ok("credit +447700900002 3 EUR")
	s.prints("report --expiring 0 --json", "[]")
	s.prints("report --expiring 1", "ADDRESS TYPE BALANCE LAST DAY", "+447700900010 main GBP 5.00 2027-11-01")
	s.server.Advance(48 * time.Hour)

	s.prints("report",
		"DAY CURRENCY START OPENING CREDIT DEBIT EXPIRY END",
		"2027-10-30 EUR 0.00 102.50 0.00 -1.00 0.00 101.50",
		"2027-10-31 EUR 101.50 0.00 3.00 -0.0025 0.00 104.4975",
		"2027-10-31 GBP 0.00 5.00 0.00 0.00 0.00 5.00",
		"2027-11-01 EUR 104.4975 0.00 0.00 0.00 0.00 104.4975",
		"2027-11-01 GBP 5.00 0.00 0.00 0.00 0.00 5.00",
		"2027-11-02 EUR 104.4975 0.00 0.00 0.00 0.00 104.4975",
		"2027-11-02 GBP 5.00 0.00 0.00 0.00 -5.00 0.00",
		"total EUR 0.00 102.50 3.00 -1.0025 0.00 104.4975",
		"total GBP 0.00 5.00 0.00 0.00 -5.00 0.00")
	s.prints("report --from 2027-10-31 --to 2027-10-31 --csv",
		"day,currency,start,opening,credit,voucher,refund,transfer-in,transfer-out,debit,capture,expiry,payout,forfeit,end,held",
		"2027-10-31,EUR,101.50,0.00,3.00,0.00,0.00,0.00,0.00,-0.0025,0.00,0.00,0.00,0.00,104.4975,0.00",
		"2027-10-31,GBP,0.00,5.00,0.00,0.00,0.00,0.00,0.00,0.00,0.00,0.00,0.00,0.00,5.00,0.00")
	s.prints("report --from 0001-01-01 --to 2027-10-30 --json",
		`{"time_zone":"Europe/London","days":[{"day":"2027-10-30","currency":"EUR","start":"0.00","totals":{"debit":"-1.00","opening":"102.50"},"end":"101.50","held":"0.00"}]}`)
	s.prints("report --from 2028-01-01 --to 9999-12-31", "DAY CURRENCY START END")

	debit := "tel:+447700900001,3,2027-10-31T00:00:00.000+01:00,debit,EUR,-0.0025,main,98.9975,local,,,'=1+1,,,"
	credit := "tel:+447700900002,2,2027-10-31T23:59:59.999Z,credit,EUR,3.00,main,5.50,local,,,,,,"
	s.prints("transaction export --from 2027-10-31 --to 2027-10-31 --app local", exportHeader, debit, credit)
	s.prints("transaction export --kind Credit,voucher", exportHeader, credit)
	s.prints("transaction export --account 00447700900001 --from 2027-10-31", exportHeader, debit)
	s.prints("transaction export --kind debit --from 2027-10-31 --json", `[{"address":"tel:+447700900001","transaction":3,"time":"2027-10-31T00:00:00.000+01:00",`+
		`"kind":"debit","currency":"EUR","amount":"-0.0025","balance_type":"main","balance":"98.9975","application":"local","text":"=1+1"}]`)
	s.prints("history +447700900001 --from 2027-10-31 --time-zone Europe/London",
		"ID TIME KIND TYPE AMOUNT BALANCE BY NOTE", "3 2027-10-31 00:00:00.000+01:00 debit main -0.0025 EUR 98.9975 local =1+1")

	s.fails("report --from 31/10/2027", exitUsage, "write it like 2027-03-04")
	s.fails("report --from 2027-11-02 --to 2027-11-01", exitFailed, "is after the last")
	s.fails("report --expiring 7 --from 2027-11-02", exitUsage, "takes no --from")
	s.fails("transaction export --kind topup", exitFailed, "the kinds are")
	s.fails("transaction export --account +447700900099", exitFailed, "there is no account")
	s.fails("history +447700900001 --time-zone Mars/Olympus", exitUsage, "is not a zone")
}

func TestHistoryPagesPastTheServersLimit(t *testing.T) {
	s := newShell(t, func(s *gatewaytest.Server) { s.Settings.Limits.HistoryEntries = 2 })
	for range 6 {
		s.server.Skip(time.Millisecond)
		s.ok("debit +447700900001 1 EUR")
	}
	var ids string
	for line := range strings.Lines(s.ok("history +447700900001")) {
		ids += strings.Fields(line)[0]
	}
	if ids != "ID1234567" {
		t.Errorf("listed %s", ids)
	}
	s.ok("debit +447700900001 1 EUR")
	s.ok("debit +447700900001 1 EUR")
	s.fails("history +447700900001", exitFailed, "transaction export --account")
}

func TestAClosedAccountsNumberStartsAfresh(t *testing.T) {
	s := newShell(t, inLondon)
	s.ok("credit +447700900002 1 EUR --type SMS --days 3")
	s.ok("voucher issue 5 EUR --owner +447700900002")
	s.ok("account disable +447700900002")
	s.fails("account close +447700900002", exitUsage, "--reason")
	s.fails("account close +447700900002 --reason gone", exitFailed, "still has EUR 2.50 in main and EUR 1.00 in SMS; say whether that is paid out or forfeited, with --pay-out or --forfeit")
	s.fails("account close +447700900002 --reason gone --pay-out --forfeit", exitUsage, "can't be used together")
	s.prints("account close +447700900002 --reason gone --pay-out", "Closed +447700900002", "Pay out EUR 2.50 main", "Pay out EUR 1.00 SMS", "Vouchers destroyed 1")
	s.fails("balance +447700900002", exitFailed, "there is no account")
	s.prints("account close +447700900003 --reason empty", "Closed +447700900003")
	s.prints("account export", "address,balance_type,currency,amount,expires,status", "tel:+447700900001,main,EUR,100.00,,active")

	s.ok("account add +447700900002 7 GBP")
	s.prints("history +447700900002", "ID TIME KIND TYPE AMOUNT BALANCE BY NOTE", "1 TIME opening main +7.00 GBP 7.00 operator")
	s.prints("account close +447700900002 --reason again --forfeit", "Closed +447700900002", "Forfeited GBP 7.00 main")
	s.server.Advance(100 * time.Hour)
	const at = "2027-10-30T23:59:59.999+01:00"
	for _, filter := range []string{"--account +447700900002", ""} {
		s.prints("transaction export --kind payout,forfeit,expiry "+filter, exportHeader,
			"tel:+447700900002,4,"+at+",payout,EUR,-2.50,main,0.00,operator,,,gone,,,1",
			"tel:+447700900002,5,"+at+",payout,EUR,-1.00,SMS,0.00,operator,,,gone,,,1",
			"tel:+447700900002,2,"+at+",forfeit,GBP,-7.00,main,0.00,operator,,,again,,,2")
	}
	s.server.Stop()
	s.ok("verify")
}

func TestRenumbering(t *testing.T) {
	s := newShell(t)
	s.fails("account renumber +447700900001 +447700900002", exitFailed, "another account has the address")
	s.fails("account renumber +447700900001 00447700900001", exitFailed, "already")
	s.fails("account renumber +447700900099 +447700900098", exitFailed, "there is no account")
	s.says("account renumber +447700900001 +447700900020 --reason ported", 0, "+447700900020")
	s.fails("balance +447700900001", exitFailed, "there is no account")
	s.ok("debit +447700900020 1 EUR")
	s.prints("history +447700900020", "ID TIME KIND TYPE AMOUNT BALANCE BY NOTE", "1 TIME opening main +100.00 EUR 100.00 operator",
		"2 TIME renumber main 0.00 EUR 100.00 operator tel:+447700900001 ported", "3 TIME debit main -1.00 EUR 99.00 local")
	if exported := s.ok("transaction export"); strings.Count(exported, "\ntel:+447700900020,") != 3 {
		t.Errorf("exported\n%s", exported)
	}
}
