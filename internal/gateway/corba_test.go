package gateway_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/wire/op"
)

func TestIORFile(t *testing.T) {
	g := gatewaytest.Start(t)
	for _, want := range []string{g.IIOP, "gw.example.org:900"} {
		text, _ := os.ReadFile(filepath.Join(g.Settings.Data, "IpInitial.ior"))
		if p, err := giop.ParseRef(op.Ref(text)); err != nil || p.Key != "IpInitial" || p.Endpoints[0].String() != want {
			t.Errorf("got %+v, %v; want %s", p, err, want)
		}
		g.Settings.CORBA.Advertise = []string{"gw.example.org:900"}
		g.Restart()
	}
}

func TestBadCORBASettingsStopTheStart(t *testing.T) {
	for line, want := range map[string]string{
		`advertise = ["0.0.0.0"]`:             `cannot advertise "0.0.0.0"`,
		`advertise = ["gw:http"]`:             `cannot advertise "gw:http"`,
		`advertise = ["iiop://gw:900"]`:       `cannot advertise "iiop://gw:900"`,
		`names = ["IpInitial/fw"]`:            "both an object and a context",
		`publish_naming = "11431"`:            `corba.publish_naming "11431": write a host and a port`,
		`publish_initial = "192.0.2.1:11432"`: "--insecure",
		`heartbeat = "10ms"`:                  "from 1s to 24h",
	} {
		settings := gateway.Settings{Data: t.TempDir(), Listen: "127.0.0.1:0", Admin: "127.0.0.1:0", IIOP: "127.0.0.1:0"}
		file := filepath.Join(settings.Data, "parlay.toml")
		if err := os.WriteFile(file, []byte("[corba]\n"+line), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := settings.Load(file); err != nil {
			t.Fatal(err)
		}
		if _, err := gateway.Start(t.Context(), settings, gateway.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}
