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
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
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
		"# Gr\xf6\xdfe\r[accounts]\r\u00a0low_threshold\u00a0= 4 # 4 \x80\r":                      40000,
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

func TestSettingsTakeEffect(t *testing.T) {
	t.Parallel()
	for _, code := range []string{"44", "+44", "'0044'"} {
		loaded, err := load(t, `admin_token = "sixteen characters\n"`+"\n[accounts]\nexpiry_policy = 'Extend'\ncountry_code = "+code)
		if err != nil {
			t.Fatal(err)
		}
		s := gatewaytest.Start(t, func(s *gatewaytest.Server) {
			s.Settings.Accounts, s.Settings.AdminToken = loaded.Accounts, loaded.AdminToken
		})
		if c := s.Service.Config(); c.Numbering.CountryCode != "44" || !c.Policy.Extend || s.Local.Token != "sixteen characters" {
			t.Errorf("%s: got %+v and the token %q", code, c, s.Local.Token)
		}
	}
}

func TestFilesAreFoundBesideTheSettings(t *testing.T) {
	s, dir := gateway.Defaults(), t.TempDir()
	path, elsewhere := filepath.Join(dir, "parlay.toml"), filepath.Join(t.TempDir(), "key.pem")
	if err := os.WriteFile(path, []byte("tls = {certificate = 'chain.pem', key = '"+elsewhere+"'}"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := s.Load(path); err != nil || s.TLS.Certificate != filepath.Join(dir, "chain.pem") || s.TLS.Key != elsewhere {
		t.Errorf("got %+v, %v", s.TLS, err)
	}
}

func TestSettingsThatAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"listn = 'x'":                             `parlay.toml:1: there is no setting "listn"`,
		"\n[limits]\nsesions = 3":                 `parlay.toml:3: there is no setting "limits.sesions"`,
		"limits.sessions = -1":                    "parlay.toml:1:",
		"limits.session_lifetime = 24":            `"90s" or "24h"`,
		"limits.sessions = '5'":                   "limits.sessions takes a whole number from 0 to 4294967295, without quotes",
		"[limits]\nnesting = 256":                 "parlay.toml:2:11: limits.nesting takes a whole number from 0 to 255",
		"insecure = 'no'":                         "insecure takes true or false",
		"listen = 8640":                           "listen takes text in quotes",
		"accounts.balance_types = 'Voice'":        "accounts.balance_types takes a list",
		"accounts.currency = GBP":                 "text goes in quotes",
		"accounts.currency = “GBP”":               "straight quotes",
		`tls.key = "C:\parlay\key.pem"`:           "single quotes",
		`tls.key = "C:\tls\new.pem"`:              "single quotes",
		"accounts.balance_types = ['Donn\xe9es']": "save the file as UTF-8",
		"accounts.time_zone = 'Local'":            "accounts.time_zone",
		`admin_token = '"sixteen characters"'`:    "no quotes",
		"accounts.low_threshold = 0.00001":        "never rounded",
		"listen = ":                               "parlay.toml:1:",
		"public_url = 'am.example.com'":           "public_url",
		"trusted_proxies = ['proxy.example.com']": "trusted_proxies",
		"accounts.numbers = 'local'":              "accounts.numbers",
		"accounts.numbers = 'national'":           "needs accounts.country_code",
		"accounts.country_code = '044'":           "accounts.country_code",
		"accounts.time_zone = 'Mars/Olympus'":     "accounts.time_zone",
		"accounts.currency = 'Euro'":              "accounts.currency",
		"accounts.expiry_policy = 'longest'":      "accounts.expiry_policy",
		"accounts.balance_types = ['=SUM(A1)']":   "accounts.balance_types",
		"tls.certificate = 'none.pem'":            "tls.certificate",
		"admin_token = 'short'":                   "at least 16",
	} {
		s, err := load(t, content)
		if err == nil {
			s.Data, s.Listen, s.Admin, s.IIOP = t.TempDir(), "127.0.0.1:0", "127.0.0.1:0", "off"
			var g *gateway.Gateway
			g, err = gateway.Start(t.Context(), s, gateway.Options{})
			if err == nil {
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
