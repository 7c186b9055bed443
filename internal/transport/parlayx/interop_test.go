//go:build interop

package parlayx_test

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/netip"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/parlayx/contract"
)

func run(t *testing.T, name string, args ...string) string {
	t.Helper()
	var problems bytes.Buffer
	command := exec.CommandContext(t.Context(), name, args...)
	command.Env, command.Stderr = append(os.Environ(), "PYTHONUTF8=1", "no_proxy=*"), &problems
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v (.ci/packages/parlayx.txt lists what is needed)\n%s%s", name, err, out, &problems)
	}
	return string(out)
}

// A trial is one foreign client's run against one version. It keeps all that the servers send.
type trial struct {
	t          *testing.T
	version    contract.Version
	server     *gatewaytest.Server
	client     client
	subscriber *listener
	sent       string // a folder
	// The URLs of the version's folder, and of an endpoint that accepts no vouchers.
	folder, noVouchers string
}

func eachVersion(t *testing.T, try func(*trial)) {
	for _, v := range contract.Versions {
		t.Run(v.Name, func(t *testing.T) {
			r := &trial{t: t, version: v, subscriber: listen(t), sent: t.TempDir()}
			r.server, r.client = start(t)
			_, strict := start(t, func(s *gatewaytest.Server) { s.Settings.ParlayX.VouchersAccepted = new(false) })
			r.folder = r.record(r.client.base) + "/parlayx/" + v.Name + "/"
			r.noVouchers = r.record(strict.base) + "/parlayx/" + v.Name + "/AccountManagement"
			try(r)
			r.validate()
		})
	}
}

func (r *trial) notifies() bool { return r.version.Has(contract.Notifications) }

// record returns the URL of a proxy that keeps the answer to each POST.
func (r *trial) record(base string) string {
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(base)))
	proxy.ModifyResponse = func(response *http.Response) error {
		body, err := io.ReadAll(response.Body)
		response.Body = io.NopCloser(bytes.NewReader(body))
		if response.Request.Method == http.MethodPost {
			r.keep(string(body))
		}
		return err
	}
	server := httptest.NewServer(proxy)
	r.t.Cleanup(server.Close)
	return server.URL
}

func (r *trial) keep(message string) (path string) {
	file := must(os.CreateTemp(r.sent, "*.xml"))
	defer file.Close()
	must(file.WriteString(message))
	return file.Name()
}

// arguments are the last ones of both clients.
func (r *trial) arguments(first ...string) []string {
	if r.notifies() {
		return append(first, r.noVouchers, r.subscriber.URL)
	}
	return append(first, r.noVouchers)
}

// check compares a client's output with the transcript. It then causes each kind of
// notification, and returns the files that hold them.
func (r *trial) check(got string) (notifications []string) {
	want := string(must(os.ReadFile("testdata/transcript.txt")))
	if !r.notifies() {
		want, _, _ = strings.Cut(want, "startNotification")
	}
	if diff := cmp.Diff(want, got); diff != "" {
		r.t.Fatalf("the client saw something else (-want +got):\n%s", diff)
	}
	if !r.notifies() {
		return nil
	}
	r.client.is(r.client.topUp(ann, "sms", "SMS", "3"), "ok")
	debit(r.t, r.server.Dial(r.server.Config()), "99.5")
	r.client.is(r.client.topUp(ann, "main", "main", "0.0001"), "ok")
	for range 3 {
		notifications = append(notifications, r.keep(next(r.t, r.subscriber.taken).body))
	}
	return notifications
}

// validate has xmllint hold all that was sent against the schemas that the server serves.
func (r *trial) validate() {
	imports := fmt.Sprintf(`<import namespace="http://schemas.xmlsoap.org/soap/envelope/" schemaLocation="%s"/>`, must(filepath.Abs("testdata/envelope.xsd")))
	for _, i := range contract.Interfaces {
		if r.version.Has(i) {
			imports += fmt.Sprintf(`<import namespace="%s" schemaLocation="%s.xsd"/>`, r.version.Messages(i), r.folder+i.Name)
		}
	}
	messages := must(filepath.Glob(filepath.Join(r.sent, "*.xml")))
	if len(messages) < 15 {
		r.t.Fatalf("only %d messages were kept", len(messages))
	}
	schema := r.keep(`<schema xmlns="http://www.w3.org/2001/XMLSchema">` + imports + `</schema>`)
	run(r.t, "xmllint", append([]string{"--noout", "--schema", schema}, messages...)...)
}

func TestZeep(t *testing.T) {
	eachVersion(t, func(r *trial) {
		r.check(run(r.t, "/usr/bin/python3", r.arguments("testdata/zeep_client.py", r.folder)...))
	})
}

func TestAxis(t *testing.T) {
	eachVersion(t, func(r *trial) {
		dir := r.t.TempDir()
		classPath := dir
		for jar := range strings.FieldsSeq("axis jaxrpc saaj commons-discovery commons-logging wsdl4j javax.mail javax.activation") {
			classPath += ":/usr/share/java/" + jar + ".jar"
		}
		java := func(args ...string) string {
			return run(r.t, "java", append([]string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8", "-cp", classPath}, args...)...)
		}
		for _, i := range contract.Interfaces {
			if r.version.Has(i) {
				java("org.apache.axis.wsdl.WSDL2Java", "--server-side", "--package", "px", "--output", dir, r.folder+i.Name+"?wsdl")
			}
		}
		main, sources := "FrontEnd", []string{"testdata/axis/FrontEnd.java"}
		if r.notifies() {
			main, sources = "Subscriber", must(filepath.Glob("testdata/axis/*.java"))
		}
		run(r.t, "javac", append([]string{"-J-XX:TieredStopAtLevel=1", "-nowarn", "-cp", classPath, "-d", dir}, sources...)...)
		if notifications := r.check(java(r.arguments(main)...)); r.notifies() {
			got := java(append([]string{"Listener", filepath.Join(dir, "px", "deploy.wsdd")}, notifications...)...)
			r.client.is(got, "accountCharged c<1> 99.50 main\naccountLow c<1> main=0.50 SMS=3.00\naccountRecharged c<1> 0.0001 main\n")
		}
	})
}

// TestTheManualsCurlExamples runs the shell blocks of docs/parlayx.md that start with curl.
func TestTheManualsCurlExamples(t *testing.T) {
	_, c := start(t)
	var got []string
	for _, block := range strings.Split(string(must(os.ReadFile("../../../docs/parlayx.md"))), "```sh\ncurl")[1:] {
		script, _, _ := strings.Cut(block, "```")
		got = append(got, summary(run(t, "sh", "-c", "curl"+strings.ReplaceAll(script, "http://127.0.0.1:8640", c.base))))
	}
	c.is(strings.Join(got, ", "), "ok, main 105.00")
}

func TestZeepWithOtherHeadersBehindAProxy(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.TrustedProxies = []string{"127.0.0.1"} })
	s.Add(framework.Application{ID: "near", TrustedFrom: []netip.Prefix{netip.MustParsePrefix("192.0.2.1/32")}})
	wsdl := c.through("192.0.2.1").base + "/parlayx/3/AccountManagement.wsdl"
	c.is(run(t, "/usr/bin/python3", "testdata/zeep_headers.py", wsdl),
		"raw deflate 100.00\nCreated Expires\nSHA-256 100.00\nSHA-256 in hex 100.00\nspId alone 100.00\n")
}
