package main

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

func TestSlipsChangeNothing(t *testing.T) {
	s := newShell(t)
	for command, want := range map[string]string{
		"credit +447700900001 5e4 EUR":                             "is not an amount",
		"account set +447700900002 --low-threshold 1E1":            "is not an amount",
		"credit +447700900001 5 EUR --days=-1":                     "from 0 up",
		"credit +447700900001 5 EUR --type ''":                     "--type is empty",
		"account set +447700900002 --pin ''":                       "--pin is empty",
		"account set +447700900002 --no-pin --type SMS":            "--type goes with --expires",
		"account show ''":                                          "<address> is empty",
		"app add shop --range ''":                                  "--range is empty",
		"app set demo --rate 1 --admin-url ''":                     "--admin-url is empty",
		"app list --admin-url parlay.invalid:8641 --admin-token x": "is written like",
		"voucher redeem +447700900001 1000001 ''":                  "is empty",
		"verify --store ''":                                        "--store is empty",
		"backup monday.parlay --keep 3":                            "go with --follow",
		"voucher issue 5 EUR --code-length 12":                     "goes with --code",
		"voucher issue 5 EUR --code K7QM":                          `"digits","letters" but got "K7QM"`,
		"hold place +447700900001 5 EUR --reference a --for 30d":   `"30d"; write it in seconds, minutes or hours`,
		"backup -": "name a file",
	} {
		s.fails(command, exitUsage, want)
	}
	s.prints("balance +447700900001", "+447700900001 EUR 100.00")
	s.says("account show +447700900002 --json", 0, `"has_pin":true`)
}

func TestRangesMayBeNational(t *testing.T) {
	newShell(t, forMigration).says("app add shop --range 07700*", 0, "ranges=tel:+447700*")
}

func TestVariablesNeverChooseTheWrongServer(t *testing.T) {
	t.Chdir(t.TempDir())
	local := shell{t, gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Data = "parlay-data" })}
	remote := gatewaytest.Start(t, forMigration)
	bare := func(command string) (int, string) {
		var out strings.Builder
		return run(&terminal{ctx: t.Context(), out: &out, err: &out}, words(command)), out.String()
	}
	t.Setenv("PARLAY_DATA", "")
	t.Setenv("PARLAY_LOG_LEVEL", "")
	if code, out := bare("balance +447700900001"); code != 0 {
		t.Errorf("with empty variables: %s", out)
	}
	t.Setenv("PARLAY_ADMIN_URL", remote.Local.AdminURL)
	t.Setenv("PARLAY_ADMIN_TOKEN", remote.Local.Token+"\n")
	if _, out := bare("account list --json"); out != "[]\n" {
		t.Errorf("the remote server has %s", out)
	}
	if code, out := bare("credit +447700900001 5 EUR --app demo --secret demo-secret"); code != exitUsage || !strings.Contains(out, "needs --url or PARLAY_URL") {
		t.Errorf("exit code %d with %s", code, out)
	}
	if code, out := bare("credit +447700900001 5 EUR"); code != exitFailed || !strings.Contains(out, "there is no account") {
		t.Errorf("at the remote admin address, exit code %d with %s", code, out)
	}
	t.Setenv("PARLAY_URL", remote.Local.URL)
	t.Setenv("PARLAY_ADMIN_URL", "")
	if code, out := bare("account disable +447700900001"); code != exitUsage || !strings.Contains(out, "needs --admin-url or PARLAY_ADMIN_URL") {
		t.Errorf("exit code %d with %s", code, out)
	}
	local.says("account show +447700900001", 0, "EUR 100.00")
}

// A fullDisk takes no output.
type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestARefusedConnectionAsksForTheServer(t *testing.T) {
	for errno, want := range map[syscall.Errno]bool{syscall.ECONNREFUSED: true, 10061: true, syscall.ETIMEDOUT: false} {
		_, text := explain(&net.OpError{Op: "dial", Err: os.NewSyscallError("connect", errno)}, false)
		if strings.HasSuffix(text, `is "parlay serve" running?`) != want {
			t.Errorf("error %d is explained as %q", errno, text)
		}
	}
}

func TestAChangeThatMayHaveBeenMadeHasItsOwnExitCode(t *testing.T) {
	s := newShell(t)
	for command, want := range map[string]int{
		"credit +447700900001 5 EUR": exitOutcomeUnknown, "app rotate demo": exitOutcomeUnknown,
		"debit +447700900001 500 EUR": exitFailed, "account show +447700900001": exitFailed,
	} {
		if code := run(&terminal{ctx: t.Context(), out: fullDisk{}, err: io.Discard}, append(words(command), "--data", s.server.Settings.Data)); code != want {
			t.Errorf("%s: exit code %d, want %d", command, code, want)
		}
	}

	target, _ := url.Parse(s.server.Local.AdminURL)
	forward := httputil.NewSingleHostReverseProxy(target)
	losing := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		forward.ServeHTTP(httptest.NewRecorder(), r)
		panic(http.ErrAbortHandler)
	}))
	defer losing.Close()
	code, _, problem := s.run("voucher issue 5 --count 3 --batch lost --admin-url " + losing.URL + " --admin-token " + s.server.Local.Token)
	advice := regexp.MustCompile(`--batch "lost" --reference "(\w+)"`).FindStringSubmatch(problem)
	if code != exitOutcomeUnknown || advice == nil {
		t.Fatalf("exit code %d with %q", code, problem)
	}
	s.says("voucher issue 5 --count 3 --batch lost --reference "+advice[1], 0, "printed the 3 that were issued before")
	s.prints("voucher destroy --batch lost", "Destroyed 3 of 3.")
}

func TestEveryCommandTakesDataAndJSON(t *testing.T) {
	for _, command := range kong.Must(new(commands)).Model.Leaves(false) {
		for _, name := range []string{"data", "json"} {
			if !slices.ContainsFunc(command.Flags, func(f *kong.Flag) bool { return f.Name == name }) && command.Name+name != "servejson" {
				t.Errorf("%s lacks --%s", command.FullPath(), name)
			}
		}
	}
}
