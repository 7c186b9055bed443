package main

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/test/logtest"
	"github.com/osa-am/parlay/internal/transport/admin"
)

// hire adds a member of staff, and returns the flags with which they reach the server from their own machine.
func (s shell) hire(arguments string) (flags string) {
	s.Helper()
	var m admin.Member
	if err := json.Unmarshal([]byte(s.ok("staff add "+arguments+" --token --json")), &m); err != nil {
		s.Fatal(err)
	}
	return " --data nowhere --admin-url " + s.server.Local.AdminURL + " --admin-token " + m.Token
}

func TestManagingStaff(t *testing.T) {
	s := newShell(t)
	s.says("staff add Maria --role agent --limit 50", 0, "Password")
	s.ok("staff add josé@example.com --role viewer --token")
	s.prints("staff list", "NAME ROLE LIMIT TOKEN", "josé@example.com viewer - set", "Maria agent 50.00 none")
	s.prints("staff set MARIA --no-limit", "Name Maria", "Role agent", "Limit none")
	s.prints("staff set maria --limit 0", "Name Maria", "Role agent", "Limit 0.00")
	s.prints("staff set maria --role admin", "Name Maria", "Role admin")
	s.fails("staff set maria --limit 5", exitFailed, "only an agent has a limit")
	s.fails("staff set maria", exitUsage, "say what to set")
	s.fails("staff add maria --role viewer", exitFailed, "the login Maria exists already")
	s.fails("staff add Operator --role viewer", exitFailed, "stands for the admin token")
	s.fails("staff add =1+1 --role viewer", exitFailed, "cannot be a login name")
	s.fails("staff add bo --role boss", exitFailed, "choose viewer, agent or admin")
	s.fails("staff remove bo", exitFailed, `there is no login "bo"`)
	s.prints("staff remove maria", "Removed the login maria.")

	for password, want := range map[string]string{"\n": "found no password", "short\n": "needs 12 to 256 characters", "a chosen password\r\n": "Role  viewer\n"} {
		var out strings.Builder
		run(&terminal{ctx: t.Context(), in: strings.NewReader(password), out: &out, err: &out},
			[]string{"staff", "add", "bo", "--role", "viewer", "--password-stdin", "--data", s.server.Settings.Data})
		if !strings.Contains(out.String(), want) {
			t.Errorf("the password %q: %s", password, &out)
		}
	}
}

func TestAPersonsTokenHasTheirRoleAndLimit(t *testing.T) {
	var log logtest.Buffer
	s := newShell(t, func(s *gatewaytest.Server) { s.Options.Log = slog.New(slog.NewTextHandler(&log, nil)) })
	viewer, agent, boss := s.hire("vik --role viewer"), s.hire("maria.o --role agent --limit 50"), s.hire("zoë --role admin")

	s.says("balance +447700900001"+viewer, 0, "EUR 100.00")
	s.says("account show +447700900001"+viewer, 0, "EUR 100.00")
	s.fails("credit +447700900001 1 EUR"+viewer, exitFailed, "that needs the role agent, and vik has the role viewer")
	s.fails("account disable +447700900001"+viewer, exitFailed, "needs the role agent")

	s.says("credit +447700900001 50 EUR --reason goodwill"+agent, 0, "EUR 150.00")
	for _, tooMuch := range []string{"credit +447700900001 50.01 EUR", "debit +447700900001 50.01 EUR", "account add +447700900010 50.01 EUR"} {
		s.fails(tooMuch+agent, exitFailed, "EUR 50.01 is above your limit of 50.00")
	}
	s.ok("account add +447700900010 50 EUR" + agent)
	s.ok("account set +447700900001 --pin 1234" + agent)
	for _, forAdmins := range []string{"staff set maria.o --no-limit", "staff list", "app list", "voucher issue 5 EUR", "backup " + t.TempDir() + "/copy"} {
		s.fails(forAdmins+agent, exitFailed, "needs the role admin")
	}
	s.says("credit +447700900001 1000 EUR"+boss, 0, "EUR 1150.00")
	s.prints("history +447700900001"+viewer, "ID TIME KIND TYPE AMOUNT BALANCE BY NOTE",
		"1 TIME opening main +100.00 EUR 100.00 operator",
		"2 TIME credit main +50.00 EUR 150.00 maria.o goodwill",
		"3 TIME change main 0.00 EUR 150.00 maria.o pin",
		"4 TIME credit main +1000.00 EUR 1150.00 zoë")
	if out := s.ok("history +447700900001 --app demo --secret demo-secret"); strings.Contains(out, "maria") {
		t.Errorf("an application is told who works here:\n%s", out)
	}

	s.ok("staff remove maria.o" + boss)
	s.fails("balance +447700900001"+agent, exitFailed, "the token is wrong")
	s.fails("account show +447700900001"+agent, exitFailed, "the token is wrong")
	for _, want := range []string{
		"by=maria.o method=PATCH path=/api/v1/accounts/+447700900001 from=127.0.0.1 outcome=ok",
		"by=maria.o method=GET path=/api/v1/backup from=127.0.0.1 outcome=forbidden",
		"by=maria.o method=creditReq account=tel:+447700900001 amount=50.00 outcome=ok",
		"by=vik method=creditReq outcome=forbidden",
		"login.name=maria.o login.role=agent login.limit=50.00 by=operator",
	} {
		if !strings.Contains(log.String(), want) {
			t.Errorf("the log lacks %q:\n%s", want, &log)
		}
	}
	if strings.Contains(log.String(), "staff.") || strings.Contains(log.String(), "argon2") {
		t.Errorf("the log has a secret:\n%s", &log)
	}
}

func TestAnAgentNeedsAVouchersSecret(t *testing.T) {
	s := newShell(t)
	agent := s.hire("maria --role agent --limit 1")
	var issued []admin.Voucher
	if err := json.Unmarshal([]byte(s.ok("voucher issue 20 EUR --json")), &issued); err != nil {
		t.Fatal(err)
	}
	redeem := fmt.Sprint("voucher redeem +447700900001 ", issued[0].Serial)
	s.fails(redeem+agent, exitFailed, "give the voucher's PIN or code")
	s.says(redeem+" "+issued[0].PIN+agent, 0, "EUR 120.00")
}

func TestAnAgentCannotGuessVouchers(t *testing.T) {
	s := newShell(t)
	maria, omar := s.hire("maria --role agent"), s.hire("omar --role agent")
	for i := range 5 {
		s.fails(fmt.Sprint("voucher redeem +447700900001 1000001 ", i, maria), exitFailed, "the PIN is not that")
		s.fails(fmt.Sprint("voucher redeem +447700900002 --code GUESS", i, maria), exitFailed, "no voucher has that code")
	}
	s.fails("voucher redeem +447700900001 1000001 123456789012"+maria, exitFailed, "too many wrong vouchers")
	s.fails("voucher show --code GUESS9"+maria, exitFailed, "too many wrong vouchers")
	s.says("voucher redeem +447700900001 1000001 123456789012"+omar, 0, "EUR 110.00")
}

func TestRemovalEndsAWatch(t *testing.T) {
	s := newShell(t)
	next, stop := background(t, words("watch +447700900001"+s.hire("vik --role viewer"))...)
	next()
	s.ok("staff remove vik")
	if line := next(); !strings.Contains(line, "the login vik was changed or removed") || stop() != exitFailed {
		t.Errorf("the watch printed %q", line)
	}
}
