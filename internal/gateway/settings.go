package gateway

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // so that time_zone works on a machine without zone files

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// Settings are what an operator chooses. docs/settings.md describes each.
type Settings struct {
	Data string `toml:"-"`
	Demo bool   `toml:"-"`

	Listen string `toml:"listen"`
	Admin  string `toml:"admin"`
	IIOP   string `toml:"iiop"`
	// Store is a PostgreSQL URL, or empty for bbolt in Data.
	Store      string `toml:"store"`
	Insecure   bool   `toml:"insecure"`
	AdminToken string `toml:"admin_token"`

	TLS      TLSSettings     `toml:"tls"`
	Accounts AccountSettings `toml:"accounts"`
	Limits   LimitSettings   `toml:"limits"`
	ParlayX  ParlayXSettings `toml:"parlayx"`
	CORBA    CORBASettings   `toml:"corba"`
}

// TLSSettings name PEM files.
type TLSSettings struct {
	Certificate string `toml:"certificate"`
	Key         string `toml:"key"`
}

// AccountSettings are the operator's policy.
type AccountSettings struct {
	CountryCode          string      `toml:"country_code"`
	TimeZone             string      `toml:"time_zone"`
	Currency             string      `toml:"currency"`
	BalanceTypes         []string    `toml:"balance_types"`
	LowThreshold         exactAmount `toml:"low_threshold"`
	DefaultValidityDays  uint16      `toml:"default_validity_days"`
	MaxValidityDays      uint16      `toml:"max_validity_days"`
	ExpiryPolicy         string      `toml:"expiry_policy"`
	HistoryRetentionDays uint16      `toml:"history_retention_days"`
}

// LimitSettings are bounds; 0 is the default.
type LimitSettings struct {
	MessageBytes         uint32   `toml:"message_bytes"`
	Nesting              uint8    `toml:"nesting"`
	TextBytes            uint16   `toml:"text_bytes"`
	Addresses            uint32   `toml:"addresses"`
	HistoryEntries       uint32   `toml:"history_entries"`
	CallsInFlight        uint32   `toml:"calls_in_flight"`
	UndeliveredCallbacks uint32   `toml:"undelivered_callbacks"`
	Sessions             uint32   `toml:"sessions"`
	WatchedAddresses     uint32   `toml:"watched_addresses"`
	Vouchers             uint32   `toml:"vouchers"`
	Connections          uint32   `toml:"connections"`
	CheckpointBytes      uint32   `toml:"checkpoint_bytes"`
	SessionLifetime      Duration `toml:"session_lifetime"`
	PingInterval         Duration `toml:"ping_interval"`
}

// A Duration is written like "24h". It is a struct so that a bare number, which TOML
// would put straight into an integer type, is an error.
type Duration struct{ time.Duration }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Duration) UnmarshalText(text []byte) (err error) {
	if d.Duration, err = time.ParseDuration(string(text)); err != nil || d.Duration < time.Millisecond {
		return fmt.Errorf(`%q is not a length of time such as "90s" or "24h"`, text)
	}
	return nil
}

// exactAmount is a struct for the same reason: 5 must be five units.
type exactAmount struct{ types.Amount }

// Defaults returns the settings of a server that is given none.
func Defaults() Settings {
	return Settings{Data: "parlay-data", Listen: "127.0.0.1:8640", Admin: "127.0.0.1:8641", IIOP: "127.0.0.1:2809"}
}

// Load lays a TOML file over s. A key that means nothing is an error.
func (s *Settings) Load(path string) error {
	content, err := os.ReadFile(path)
	if err == nil {
		// Windows editors add a byte-order mark, and some save UTF-16.
		content, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	}
	if err != nil {
		return fmt.Errorf("reading the settings: %w", err)
	}
	err = toml.NewDecoder(bytes.NewReader(content)).DisallowUnknownFields().Decode(s)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var problems []error
		for _, e := range unknown.Errors {
			line, _ := e.Position()
			problems = append(problems, fmt.Errorf("%s:%d: there is no setting %q; docs/settings.md lists them", path, line, strings.Join(e.Key(), ".")))
		}
		return errors.Join(problems...)
	}
	if e, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := e.Position()
		return fmt.Errorf("%s:%d:%d: %w", path, line, column, err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

var (
	countryCodePattern = regexp.MustCompile(`^([1-9][0-9]{0,2})?$`)
	// A name that starts with a letter cannot become a formula in an export.
	balanceTypePattern = regexp.MustCompile(`^\pL[\pL\pN _.-]{0,31}$`)
)

// serviceConfig checks the settings that concern the service, and translates them.
func (s *Settings) serviceConfig() (am.Config, error) {
	a, l := &s.Accounts, &s.Limits
	var problems []error
	problem := func(key, format string, args ...any) {
		problems = append(problems, fmt.Errorf("the setting accounts.%s: %s", key, fmt.Sprintf(format, args...)))
	}
	a.CountryCode = strings.TrimPrefix(a.CountryCode, "+")
	if !countryCodePattern.MatchString(a.CountryCode) {
		problem("country_code", `%q is not a calling code such as "44"`, a.CountryCode)
	}
	zone, err := time.LoadLocation(a.TimeZone)
	if err != nil {
		problem("time_zone", `%q is not a zone such as "Europe/London"`, a.TimeZone)
	}
	if a.Currency != "" {
		if a.Currency, err = types.ParseCurrency(a.Currency); err != nil {
			problem("currency", "%v", err)
		}
	}
	if a.LowThreshold.Amount < 0 {
		problem("low_threshold", "it is negative")
	}
	if a.ExpiryPolicy != "" && a.ExpiryPolicy != "set" && a.ExpiryPolicy != "extend" {
		problem("expiry_policy", `%q is neither "set" nor "extend"`, a.ExpiryPolicy)
	}
	policy := ledger.Policy{
		Low: a.LowThreshold.Amount, DefaultDays: int32(a.DefaultValidityDays), MaxDays: int32(a.MaxValidityDays), Extend: a.ExpiryPolicy == "extend",
	}
	for _, name := range a.BalanceTypes {
		if !balanceTypePattern.MatchString(name) {
			problem("balance_types", "%q is not a letter followed by up to 31 letters, digits, spaces and _ . -", name)
		} else if _, err := policy.BalanceType(new(ledger.Account), name); err != nil {
			policy.BalanceTypes = append(policy.BalanceTypes, name)
		}
	}
	return am.Config{Policy: policy, CountryCode: a.CountryCode, Zone: zone, Limits: am.Limits{
		Text: int(l.TextBytes), Addresses: int(l.Addresses), History: int(l.HistoryEntries), InFlight: int(l.CallsInFlight),
		Backlog: int(l.UndeliveredCallbacks), Managers: int(l.Sessions), Watched: int(l.WatchedAddresses), Vouchers: int(l.Vouchers),
		SessionLifetime: l.SessionLifetime.Duration,
	}}, errors.Join(problems...)
}
