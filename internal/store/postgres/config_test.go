package postgres

import (
	"errors"
	"testing"
	"time"
)

func TestURLs(t *testing.T) {
	for url, password := range map[string]string{
		"postgres://parlay:se%40cret@db/parlay":                         "se@cret",
		"postgresql://parlay:secret@a:5432,[::1]:5433/parlay":           "secret",
		"postgres:///parlay?host=/run/postgresql&user=a@b&password=s@t": "s@t",
		"host=db dbname=parlay password='se cret'":                      "se cret",
	} {
		if config, err := parseURL(url, time.Second); err != nil || config.ConnConfig.Password != password {
			t.Errorf("%s: %v", url, err)
		}
	}
}

// A password that is not escaped is read whole or refused, and never taken for a part
// that errors would name.
func TestMalformedURLsAreNotQuoted(t *testing.T) {
	for _, password := range []string{"hun@ter", "hun/ter", "12/hunter", "12?hun=ter", "12?hunter", "12#hunter", "hun%ter", "hun ter", "hun:ter", "a@b,hunter", "/hunter"} {
		config, err := parseURL("postgres://parlay:"+password+"@db/parlay", time.Second)
		if !errors.Is(err, errURL) && (err != nil || config.ConnConfig.Password != password) {
			t.Errorf("the password %q was misread: %v", password, err)
		}
	}
	for _, url := range []string{"", " ", "hunter", "mysql://parlay:hunter@db/parlay", "postgres://parlay:hunter@db:x/parlay"} {
		if _, err := parseURL(url, time.Second); !errors.Is(err, errURL) {
			t.Errorf("%q gave %v", url, err)
		}
	}
}
