//go:build interop

package iiop_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func command(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}

// serveDemo runs the real command, and returns it with its IIOP address.
func serveDemo(t *testing.T, parlay, data, iiop string, flags ...string) (*exec.Cmd, string) {
	cmd := exec.CommandContext(t.Context(), parlay, "serve", "--demo", "--data", data, "--listen", "127.0.0.1:0", "--admin", "127.0.0.1:0", "--iiop", iiop)
	cmd.Args, cmd.Stderr = append(cmd.Args, flags...), t.Output()
	out := must(cmd.StdoutPipe())(t)
	check(t, cmd.Start(), nil)
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context has killed it
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if found := regexp.MustCompile(`corbaloc::(\S+)/IpInitial`).FindStringSubmatch(lines.Text()); found != nil {
			return cmd, found[1]
		}
	}
	t.Fatal("the server did not show its corbaloc")
	return nil, ""
}

// restartDemo ends a server with a signal and starts another. It returns the word that tells
// the application how the first one ended.
func restartDemo(t *testing.T, server *exec.Cmd, signal os.Signal, data, iiop string) string {
	check(t, server.Process.Signal(signal), nil)
	_ = server.Wait() // it fails if it was killed
	serveDemo(t, server.Path, data, iiop)
	if signal == os.Kill {
		return "killed"
	}
	return "stopped"
}

func freeAddress(t *testing.T) string {
	l := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer l.Close()
	return l.Addr().String()
}

func TestOmniORB(t *testing.T) {
	build, idl, source := t.TempDir(), must(filepath.Abs("../../../idl"))(t), must(filepath.Abs("testdata/omniorb"))(t)
	parlay, application := filepath.Join(build, "parlay"), filepath.Join(build, "app")
	command(t, "../../..", "go", "build", "-o", parlay, "./cmd/parlay")
	command(t, build, "omniidl", "-bcxx", "-Wbinline", "-I"+idl, filepath.Join(source, "all.idl"))
	command(t, build, "g++", "-std=c++17", "-I.", "-o", application, filepath.Join(source, "app.cc"), "allSK.cc", "-lomniORB4", "-lomnithread", "-lcrypto", "-pthread")

	corbaloc := func(address, _ string) string { return "corbaloc::" + address + "/IpInitial" }
	for _, c := range []struct {
		name, giop string
		url        func(address, data string) string
		stop       os.Signal
	}{
		{"corbaloc", "1.0", corbaloc, os.Interrupt},
		{"corbaloc", "1.1", corbaloc, os.Kill},
		{"corbaloc", "1.2", corbaloc, os.Kill},
		{"name service", "1.2", func(address, _ string) string { return "corbaname::" + address + "#IpInitial" }, os.Interrupt},
		{"IOR file", "1.2", func(_, data string) string {
			return strings.TrimSpace(string(must(os.ReadFile(filepath.Join(data, "IpInitial.ior")))(t)))
		}, os.Interrupt},
	} {
		t.Run(fmt.Sprintf("%s, GIOP %s, %v", c.name, c.giop, c.stop), func(t *testing.T) {
			data := t.TempDir()
			server, address := serveDemo(t, parlay, data, "127.0.0.1:0")
			leaveVoucher(t, address)
			restart := func() string { return restartDemo(t, server, c.stop, data, address) }
			runApplication(t, application, restart, "-ORBmaxGIOPVersion", c.giop, c.url(address, data), "demo", "demo-secret")
		})
	}

	t.Run("alternate address", func(t *testing.T) {
		data, first, second := t.TempDir(), freeAddress(t), freeAddress(t)
		config := filepath.Join(data, "parlay.toml")
		check(t, os.WriteFile(config, fmt.Appendf(nil, "[corba]\nadvertise = [%q, %q]", first, second), 0o600), nil)
		server, _ := serveDemo(t, parlay, data, first, "--config", config)
		leaveVoucher(t, first)
		restart := func() string { return restartDemo(t, server, os.Kill, data, second) }
		runApplication(t, application, restart, corbaloc(first, ""), "demo", "demo-secret")
	})

	t.Run("a client with the Mobicents adaptor's defaults", func(t *testing.T) {
		data, naming, initial := t.TempDir(), freeAddress(t), freeAddress(t)
		config := filepath.Join(data, "parlay.toml")
		settings := fmt.Appendf(nil, "[corba]\npublish_naming = %q\npublish_initial = %q\nnames = ['asgFwAppInitial']", naming, initial)
		check(t, os.WriteFile(config, settings, 0o600), nil)
		server, address := serveDemo(t, parlay, data, "127.0.0.1:0", "--config", config)
		operate := func(args ...string) { command(t, data, parlay, append(args, "--data", data)...) }
		trusted := func(restart func() string, id, step string) {
			runApplication(t, application, restart, "-ORBInitRef", "NameService="+readReference(t, naming), "trusted", "corbaname:rir:#asgFwAppInitial", id, step)
		}

		const domainID = `ACME\gw/ivr: 1`
		leaveVoucher(t, address)
		operate("app", "add", "ivr", "--domain-id", domainID, "--trusted-from", "127.0.0.1", "--any-signature")
		runApplication(t, application, nil, "-ORBnativeCharCodeSet", "UTF-8", "trusted", readReference(t, initial), domainID, "utf-8")

		operate("app", "add", "KW1WAY", "--trusted-from", "127.0.0.1", "--resumes-manager")
		trusted(nil, "KW1WAY", "crash")
		operate("debit", rich, "1.00", "EUR")
		trusted(func() string { return restartDemo(t, server, os.Interrupt, data, address) }, "KW1WAY", "resume")
	})

	t.Run("the JDK's bootstrap", func(t *testing.T) {
		_, address := serveDemo(t, parlay, t.TempDir(), "127.0.0.1:0")
		host, port, _ := net.SplitHostPort(address)
		// An empty configuration, because an installed one may name another name service.
		got := command(t, build, "nameclt", "-ORBconfigFile", os.DevNull, "-ORBbootstrapAgentHostname", host, "-ORBbootstrapAgentPort", port, "list")
		if got != "IpInitial\n" {
			t.Errorf("the name service lists %q", got)
		}
	})

	t.Run("nameclt", func(t *testing.T) {
		_, address := serveDemo(t, parlay, t.TempDir(), "127.0.0.1:0")
		if got := command(t, build, "nameclt", "-ORBInitRef", "NameService=corbaloc::"+address+"/NameService", "list"); got != "IpInitial\n" {
			t.Errorf("the name service lists %q", got)
		}
	})
}

// leaveVoucher stores a text that omniORB, whose own code set is Latin-1, cannot hold.
func leaveVoucher(t *testing.T, address string) {
	a := must(iioptest.Start(iioptest.Options{Server: address, ID: gateway.DemoApplication, Secret: gateway.DemoSecret}))(t)
	defer a.Close()
	check(t, a.Connect(t.Context()), nil)
	ref, heard := listen(a, "callbacks")
	check(t, a.Manager.SetCallback(t.Context(), ref), nil)
	amount := euros(500)
	amount.AdditionalInfo = "5 € für Zoë"
	must(a.Manager.CreateVoucherReq(t.Context(), types.NewTpAddress(poor), amount))(t)
	next[*op.CreateVoucherRes](t, heard)
	check(t, a.Access.EndAccess(t.Context(), nil), nil)
}

func runApplication(t *testing.T, path string, restart func() string, args ...string) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, path, append([]string{"-ORBendPoint", "giop:tcp:127.0.0.1:"}, args...)...)
	cmd.Stderr = t.Output()
	in, out := must(cmd.StdinPipe())(t), must(cmd.StdoutPipe())(t)
	check(t, cmd.Start(), nil)
	last := ""
	for lines := bufio.NewScanner(out); lines.Scan(); {
		last = lines.Text()
		t.Logf("%q", last)
		if last == "restart" {
			must(io.WriteString(in, restart()+"\n"))(t)
		}
	}
	if err := cmd.Wait(); err != nil || last != "done" {
		t.Errorf("the application ended with %v after %q", err, last)
	}
}
