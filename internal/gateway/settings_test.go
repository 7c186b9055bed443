package gateway_test

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/types"
)

func load(t *testing.T, content string) (gateway.Settings, error) {
	path, s := filepath.Join(t.TempDir(), "parlay.toml"), gateway.Defaults()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	err := s.Load(path)
	return s, err
}

func TestSettingsHoweverTheyAreSpelt(t *testing.T) {
	for content, want := range map[string]types.Amount{
		"[accounts]\nlow_threshold = \"1.50\"":                                                    15000,
		"[accounts]\nlow_threshold = 0.1":                                                         1000,
		"[accounts]\nlow_threshold = 5":                                                           50000,
		"\ufeff[accounts]\r\nlow_threshold = '2'\r\n":                                             20000,
		"\xff\xfe" + strings.Join(strings.Split("accounts.low_threshold=3", ""), "\x00") + "\x00": 30000,
	} {
		if s, err := load(t, content); err != nil || s.Accounts.LowThreshold.Amount != want || s.Listen != "127.0.0.1:8640" {
			t.Errorf("%q: got %v, %v", content, s.Accounts.LowThreshold, err)
		}
	}
	if s, err := load(t, `limits.session_lifetime = "36h"`); err != nil || s.Limits.SessionLifetime.Duration != 36*time.Hour {
		t.Errorf("got %v, %v", s.Limits.SessionLifetime, err)
	}
}

func TestSettingsThatAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"listn = 'x'":                           `parlay.toml:1: there is no setting "listn"`,
		"\n[limits]\nsesions = 3":               `parlay.toml:3: there is no setting "limits.sesions"`,
		"limits.sessions = -1":                  "parlay.toml:1:",
		"limits.session_lifetime = 24":          `"90s" or "24h"`,
		"accounts.low_threshold = 0.00001":      "never rounded",
		"listen = ":                             "parlay.toml:1:",
		"accounts.country_code = '044'":         "accounts.country_code",
		"accounts.time_zone = 'Mars/Olympus'":   "accounts.time_zone",
		"accounts.currency = 'Euro'":            "accounts.currency",
		"accounts.expiry_policy = 'longest'":    "accounts.expiry_policy",
		"accounts.balance_types = ['=SUM(A1)']": "accounts.balance_types",
		"tls.certificate = 'none.pem'":          "tls.certificate",
		"admin_token = 'short'":                 "at least 16",
	} {
		s, err := load(t, content)
		if err == nil {
			s.Data, s.Listen, s.Admin, s.IIOP = t.TempDir(), "127.0.0.1:0", "127.0.0.1:0", "off"
			var g *gateway.Gateway
			if g, err = gateway.Start(t.Context(), s, gateway.Options{}); err == nil {
				err = g.Shutdown(t.Context())
			}
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

// TestEverySettingIsDocumented also loads the page's example.
func TestEverySettingIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	var check func(reflect.Type)
	check = func(table reflect.Type) {
		for field := range table.Fields() {
			switch key := field.Tag.Get("toml"); {
			case key == "-" || key == "parlayx" || key == "corba":
			case strings.HasSuffix(field.Type.Name(), "Settings"):
				check(field.Type)
			case !strings.Contains(string(page), "`"+key+"`"):
				t.Errorf("docs/settings.md lacks %s", key)
			}
		}
	}
	check(reflect.TypeFor[gateway.Settings]())
	if s, err := load(t, string(regexp.MustCompile("(?s)```toml(.*?)```").FindSubmatch(page)[1])); err != nil || s.Accounts.CountryCode != "44" {
		t.Errorf("the example gives %+v, %v", s, err)
	}
}
