package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"

	"github.com/osa-am/parlay/types"
)

func TestMoney(t *testing.T) {
	s := newShell(t)
	if out := s.ok("balance +447700900001"); out != "+447700900001  EUR 100.00\n" {
		t.Errorf("printed %q", out)
	}
	s.prints("debit +447700900001 0.10 EUR", "+447700900001 EUR 99.90")
	s.prints("debit 00447700900001 0.20 eur --reason 'two\nlines\x1b[2J'", "+447700900001 EUR 99.70")
	s.fails("debit +447700900001 1000 EUR", exitFailed, "insufficient funds")
	s.fails("debit +447700900001 0.00001 EUR", exitUsage, "never rounded")
	s.fails("debit +447700900001 1,50 EUR", exitUsage, "write it like 12.50")
	s.fails("balance +447700900001 +447700900999", exitFailed, "there is no account +447700900999")
	s.prints("credit +447700900001 1.2345 EUR --type SMS --days 3 --json", `{"address":"tel:+447700900001","type":"SMS","currency":"EUR","amount":"1.2345","expires":"`+s.server.Now().AddDate(0, 0, 3).Format(time.RFC3339Nano)+`"}`)
	s.prints("history +447700900001",
		"ID TIME KIND TYPE AMOUNT BALANCE BY NOTE",
		"1 TIME opening main +100.00 EUR 100.00 operator",
		"2 TIME debit main -0.10 EUR 99.90 local",
		`3 TIME debit main -0.20 EUR 99.70 local "two\nlines\x1b[2J"`,
		"4 TIME credit SMS +1.2345 EUR 1.2345 local (now expires TIME)")
	s.fails("debit +447700900001 5 GBP", exitFailed, "parlay: the account is in EUR")
	s.fails("debit +447700900001 -5 EUR", exitUsage, "never negative")
	s.fails("debit +447700900001 EUR 5", exitUsage, "before the currency")
	s.fails("--json balance +447700900001", exitUsage, "flags follow the command")
	s.ok("credit +447700900002 1 EUR --days 030")
	if expires := types.FormatTime(s.server.Now().AddDate(0, 0, 30)); !strings.Contains(s.ok("account show +447700900002"), expires) {
		t.Errorf("030 days do not end at %s", expires)
	}
	s.prints("history +447700900001 --to 2020-01-01 --json", "[]")
}

func TestWatchCarriesOnAfterACrash(t *testing.T) {
	s := newShell(t)
	next, stop := background(t, "watch", "+44770090*", "--data", s.server.Settings.Data)
	next()
	s.ok("debit +447700900002 1.60 EUR")
	s.server.Crash()
	s.server.Restart()
	s.ok("debit +447700900002 0.10 EUR")
	for _, want := range []string{"CHARGING main -1.60 EUR 0.90", "LOW main -1.60 EUR 0.90", "CHARGING main -0.10 EUR 0.80"} {
		if got := next(); got != "TIME +447700900002 "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if code := stop(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}

func TestWatchSpellsJSONAsTheAPIDoes(t *testing.T) {
	s := newShell(t)
	next, stop := background(t, "watch", "+447700900001", "--json", "--data", s.server.Settings.Data)
	defer stop()
	next()
	s.ok("debit +447700900001 1 EUR")
	const want = `"event":"P_AM_CHARGING","address":"tel:+447700900001","type":"main","currency":"EUR","amount":"-1.00","balance":"99.00","transaction":2}`
	if got := next(); !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestAccounts(t *testing.T) {
	s := newShell(t)
	s.prints("account add https://example.com/a/b 5 GBP --type voice --expires 2999-12-31 --pin 0000",
		"Account https://example.com/a/b", "Status active", "Balance GBP 0.00 main expires never",
		"Balance GBP 5.00 Voice expires after 2999-12-31", "Low below GBP 1.00", "PIN set")
	s.fails("account add https://EXAMPLE.com/a/b", exitFailed, "exists already")
	s.fails("account add +447700900010 1 --expires 2020-01-01", exitFailed, "has passed")
	s.fails("account show +447700900010", exitFailed, "there is no account")
	s.fails("account set +447700900001", exitUsage, "say what to set")
	s.prints("account set https://example.com/a/b --no-pin --low-threshold 2 --type Voice --expires never --json",
		`{"address":"https://example.com/a/b","currency":"GBP","status":"active","balances":[{"type":"main","amount":"0.00"},`+
			`{"type":"Voice","amount":"5.00"}],"low_threshold":"2.00","has_pin":false}`)
	s.ok("account disable +447700900001 --reason stolen")
	s.fails("debit +447700900001 1 EUR", exitFailed, "is disabled")
	s.ok("account enable +447700900003")
	s.ok("account set +447700900002 --expires '2999-01-01 10:30'")
	s.prints("account export",
		"address,balance_type,currency,amount,expires,status",
		"https://example.com/a/b,main,GBP,0.00,,active", "https://example.com/a/b,Voice,GBP,5.00,,active",
		"tel:+447700900001,main,EUR,100.00,,disabled", "tel:+447700900002,main,EUR,2.50,2999-01-01T10:30:00Z,active",
		"tel:+447700900003,main,EUR,0.00,,active")
}

func TestApplications(t *testing.T) {
	s := newShell(t)
	s.prints("app add shop --secret shop-secret --range +44770090000? --currency eur --event low --plan e164 --verifies-users",
		"Application shop", "Secret shop-secret",
		"Terms currencies=EUR events=P_AM_ACCOUNT_LOW plans=P_ADDRESS_PLAN_E164 ranges=tel:+44770090000? verifies_users=true")
	s.fails("app add other --method queryBalance", exitFailed, "is not a method")
	remote := " --data nowhere --url " + s.server.Local.URL + " --app shop --secret "
	s.prints("balance +447700900001"+remote+"shop-secret", "+447700900001 EUR 100.00")
	s.fails("balance +447700900010"+remote+"shop-secret", exitFailed, "outside the agreement")
	s.fails("balance +447700900001 --url "+s.server.Local.URL, exitUsage, "--url needs both")

	s.ok("app set shop --range '' --event '' --plan '' --no-verifies-users --rate 050 --history-from 2020-01-01")
	s.prints("app list", "ID TERMS", "demo no limits", "local no limits", "shop currencies=EUR history_from=2020-01-01T00:00:00Z rate=50")
	if listed := s.ok("app list --json"); strings.Contains(listed, "secret") {
		t.Errorf("the list shows secrets: %s", listed)
	}
	s.prints("notify add shop +4477* --event zero,low", "ID APPLICATION EVENTS TYPE USERS", "1 shop LOW,ZERO main +4477*")
	s.prints("notify add shop +4477* --event low,zero", "ID APPLICATION EVENTS TYPE USERS", "1 shop LOW,ZERO main +4477*")
	s.ok("notify add demo * --type *")
	s.fails("notify add nobody +4477*", exitFailed, "there is no application")

	s.ok("app rotate shop")
	s.fails("balance +447700900001"+remote+"shop-secret", exitFailed, "the secret is wrong")
	s.ok("app rotate local")
	s.ok("balance +447700900001")
	s.ok("app remove shop")
	s.ok("notify remove 2")
	s.prints("notify list --json", "[]")
	s.fails("app list --admin-token not-the-right-token", exitFailed, "wrong")
}

func TestBackupRestoreVerifyAndBench(t *testing.T) {
	s := newShell(t)
	var result struct {
		Acknowledged, Errors int
		Audit                string
	}
	// More accounts than a page of the admin API holds.
	if err := json.Unmarshal([]byte(s.ok("bench --accounts 1100 --inflight 8 --duration 100ms --json")), &result); err != nil || result.Errors != 0 || result.Audit != "clean" {
		t.Fatalf("got %+v, %v", result, err)
	}
	var listed []json.RawMessage
	if err := json.Unmarshal([]byte(s.ok("account list --json")), &listed); err != nil || len(listed) != 1103 {
		t.Errorf("listed %d accounts, %v", len(listed), err)
	}
	file, restored := filepath.Join(t.TempDir(), "backup"), t.TempDir()
	s.says("backup "+file, 0, "Wrote ")
	s.says("backup --json "+file, 0, `"bytes":`)
	s.fails("backup "+filepath.Join(s.server.Settings.Data, "journal.db"), exitFailed, "is not a backup")
	s.fails("verify", exitFailed, "in use by a running server")
	s.fails("restore "+file, exitFailed, "holds a store already")
	s.fails("verify --data "+restored, exitFailed, "there is no store")
	s.says("restore "+file+" --json --data "+restored, 0, `{"accounts":1103,`)
	var report struct{ Accounts, Entries int }
	if err := json.Unmarshal([]byte(s.ok("verify --json --data "+restored)), &report); err != nil || report.Accounts != 1103 || report.Entries != 1103+result.Acknowledged {
		t.Errorf("after %d debits: %+v, %v", result.Acknowledged, report, err)
	}

	journal := filepath.Join(restored, "journal.db")
	content, err := os.ReadFile(journal)
	if err == nil {
		err = os.WriteFile(journal, []byte(strings.ReplaceAll(string(content), "operator", "OPERATOR")), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	s.fails("verify --data "+restored, exitFailed, `entries of "+447700900001"`)
}

func TestServe(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	args := words("serve --demo --listen 127.0.0.1:0 --admin 127.0.0.1:0 --iiop off --data " + data)
	s := shell{T: t}
	s.fails("balance +447700900001 --data "+data, exitFailed, `start one with "parlay serve"`)
	// The demo fills the store once.
	for _, want := range []string{"99.00", "98.00"} {
		next, stop := background(t, args...)
		for !strings.Contains(next(), "balance +447700900001") {
		}
		s.prints("debit +447700900001 1 EUR --data "+data, "+447700900001 EUR "+want)
		if code := stop(); code != 0 {
			t.Errorf("exit code %d", code)
		}
	}
}

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	var visit func(path []string, node *kong.Node)
	visit = func(path []string, node *kong.Node) {
		var help strings.Builder
		code := run(&terminal{ctx: t.Context(), out: &help, err: &help}, append(path, "--help"))
		examples := regexp.MustCompile(`(?m)^ +parlay ([^>|\n]*)`).FindAllStringSubmatch(help.String(), -1)
		if code != 0 || len(examples) == 0 {
			t.Errorf("%v: exit code %d, with no example in\n%s", path, code, &help)
		}
		for _, example := range examples {
			if _, err := kong.Must(new(commands)).Parse(words(example[1])); err != nil {
				t.Errorf("%s: %v", example[1], err)
			}
			if strings.Contains(example[1], "'") {
				t.Errorf("%s: the shell of Windows knows only double quotes", example[1])
			}
		}
		for _, child := range node.Children {
			visit(append(slices.Clone(path), child.Name), child)
		}
	}
	visit(nil, kong.Must(new(commands)).Model.Node)
}
