//go:build interop

package repository

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
)

// release is the commit of the first release.
const release = "19f1615"

// programs are the paths of what an upgrade involves.
type programs struct {
	// released is the release's parlay, and client is testdata/client built with the release.
	released, client string
	today            string
}

func buildPrograms(t *testing.T) programs {
	source, bin := t.TempDir(), t.TempDir()
	p := programs{released: filepath.Join(bin, "parlay"), client: filepath.Join(bin, "client"), today: filepath.Join(bin, "today")}
	here, there := newDesk(t, checkout(t)), newDesk(t, source)
	// This fails in a shallow clone. "git fetch --unshallow" brings the release.
	here.run("git", "archive", "--output", filepath.Join(source, "release.tar"), release)
	there.run("tar", "-xf", "release.tar")
	if err := os.CopyFS(filepath.Join(source, "cmd", "client"), os.DirFS("testdata/client")); err != nil {
		t.Fatal(err)
	}
	there.run("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", bin, "./cmd/parlay", "./cmd/client")
	here.run("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", p.today, "./cmd/parlay")
	return p
}

// An upgrade is one store, which the released server fills and today's takes over. Every
// request to either comes from the released command line or the released Go client.
type upgrade struct {
	*desk
	programs
	// restored says that the store has come from a backup, which ends its sessions.
	restored bool
	// token names a session that has callbacks waiting.
	token string
	// stored is what the released server showed last.
	stored string
}

func TestAnUpgradeFromTheRelease(t *testing.T) {
	p := buildPrograms(t)
	start := func(t *testing.T, env ...string) *upgrade {
		u := &upgrade{desk: newDesk(t, t.TempDir()), programs: p}
		u.env = append(u.env, env...)
		u.fill()
		return u
	}
	// restored moves the store by way of a released backup. env says where it goes.
	restored := func(t *testing.T, env ...string) {
		u := start(t)
		u.parlay("backup backup.parlay")
		u.stop(os.Kill)
		u.desk = newDesk(t, u.dir)
		u.env = append(u.env, env...)
		u.run(u.today, "restore", "backup.parlay")
		u.restored = true
		u.takeOver()
	}
	database := pgtest.Start(t)

	t.Run("a killed folder", func(t *testing.T) {
		u := start(t)
		u.stop(os.Kill)
		u.takeOver()
	})
	t.Run("a stopped folder", func(t *testing.T) {
		u := start(t)
		u.stop(os.Interrupt)
		u.takeOver()
	})
	t.Run("PostgreSQL", func(t *testing.T) {
		u := start(t, "PARLAY_STORE="+database.Database(t))
		u.stop(os.Interrupt)
		u.takeOver()
	})
	t.Run("a backup", func(t *testing.T) { restored(t) })
	t.Run("a backup into PostgreSQL", func(t *testing.T) { restored(t, "PARLAY_STORE="+database.Database(t)) })
}

// parlay runs commands of the released command line, and returns what they have printed.
func (u *upgrade) parlay(commands ...string) string {
	u.Helper()
	var out strings.Builder
	for _, command := range commands {
		out.WriteString(u.run(append([]string{u.released}, strings.Fields(command)...)...))
	}
	return out.String()
}

func (u *upgrade) start(program string) (url string) {
	u.Helper()
	return u.serve(program, "serve", "--config", "parlay.toml")
}

func (u *upgrade) stop(signal os.Signal) {
	u.Helper()
	if err := u.server.Process.Signal(signal); err != nil {
		u.Fatal(err)
	}
	if err := u.server.Wait(); err != nil && signal != os.Kill {
		u.Fatalf("stopping the server: %v", err)
	}
}

// fill stores one of everything, and leaves the released server running. The restart puts
// the first half into a checkpoint, so that a kill leaves data in each of bbolt's files.
func (u *upgrade) fill() {
	for name, content := range map[string]string{
		"parlay.toml":  "[accounts]\nbalance_types = ['SMS']\n",
		"vouchers.csv": "serial,pin,currency,amount\n101,111111111111,EUR,5\n102,222222222222,EUR,7\n",
	} {
		if err := os.WriteFile(filepath.Join(u.dir, name), []byte(content), 0o600); err != nil {
			u.Fatal(err)
		}
	}
	u.start(u.released)
	u.parlay(
		"app add shop --secret shop-secret --range +4477* --currency EUR",
		"notify add shop +4477* --event low",
		"account add +447700900001 10 EUR --expires 2099-06-30 --low-threshold 2",
		"account add +15550100001 1 EUR --pin 1234",
		"account add sip:ann@example.com 99999999.9999 GBP",
		"voucher import vouchers.csv",
	)
	u.stop(os.Interrupt)

	u.token = u.run(u.client, u.start(u.released))
	u.parlay(
		"debit +447700900001 8 EUR --reason café",
		"voucher redeem +447700900001 101 111111111111",
		"credit +15550100001 0.5 EUR --type SMS --days 3650",
		"account disable sip:ann@example.com --reason stolen",
	)
	u.stored = u.show()
}

// show returns all that the released command line can read of the store.
func (u *upgrade) show() string {
	return u.parlay(
		"account list --json", "account export", "voucher list --json", "app list --json", "notify list --json", "token",
		"balance +447700900001 +15550100001", "history +447700900001 --json", "history +15550100001 --type SMS --json",
	)
}

// resumed is what testdata/client prints: first the notifications that the released server
// had left undelivered, and then the results of its own calls.
const resumed = `P_AM_CHARGING EUR 1.75
P_AM_ACCOUNT_LOW EUR 1.75
P_AM_RECHARGING EUR 6.75
P_AM_CHARGING EUR 6.7499
left: EUR 6.7499
insufficient funds: true
outside the agreement: true
voucher: EUR 3.00
expires: 2099
notifications: 1
opening EUR 10.00, EUR 10.00 ""
debit EUR -0.25, EUR 9.75 "first order"
debit EUR -8.00, EUR 1.75 "café"
voucher EUR 5.00, EUR 6.75 "voucher 101"
debit EUR -0.0001, EUR 6.7499 ""
`

// takeOver has today's server open the store, serve the released programs, and restart.
func (u *upgrade) takeOver() {
	url := u.start(u.today)
	u.same("the store", u.stored, u.show())
	want := resumed
	if u.restored {
		said, err := u.command(u.client, url, u.token).CombinedOutput()
		if err == nil || !strings.Contains(string(said), "restored from a backup") {
			u.Errorf("resuming a session from before the restore: %s", said)
		}
		// A new session has none of the old one's notifications.
		u.token = ""
		want = strings.Replace(resumed[strings.Index(resumed, "left:"):], "notifications: 1", "notifications: 0", 1)
	}
	u.same("the Go client", want, u.run(u.client, url, u.token))

	if u.command(u.released, "voucher", "redeem", "+447700900001", "101").Run() == nil {
		u.Error("a voucher has been spent twice")
	}
	u.parlay(
		"voucher redeem +447700900001 102 222222222222",
		"voucher issue 1 EUR --count 2 --batch spring",
		"account enable sip:ann@example.com",
		"debit sip:ann@example.com 0.9999 GBP",
		"account add +447700900002 1 EUR",
		"account set +447700900002 --pin 4321 --expires 2099-01-01",
		"credit +447700900002 2 EUR",
		"app set shop --rate 100",
		"app rotate shop",
		"notify remove 1",
	)
	u.same("the balances", "+447700900001        EUR 13.7499\n+447700900002        EUR 3.00\nsip:ann@example.com  GBP 99999999.00\n",
		u.parlay("balance +447700900001 +447700900002 sip:ann@example.com"))

	changed := u.show()
	u.stop(os.Interrupt)
	u.run(u.today, "verify")
	u.start(u.today)
	u.same("the store after a restart", changed, u.show())
}

func (u *upgrade) same(what, want, got string) {
	u.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		u.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
