package gateway

import (
	"cmp"
	"fmt"
	"time"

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
	// KeyFile seals the store's secrets. OldKeyFile opens those that an earlier key sealed.
	KeyFile    string `toml:"key_file"`
	OldKeyFile string `toml:"old_key_file"`

	// PublicURL is the address of Listen as applications know it.
	PublicURL      string   `toml:"public_url"`
	TrustedProxies []string `toml:"trusted_proxies"`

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
	CountryCode          digits      `toml:"country_code"`
	Numbers              string      `toml:"numbers"`
	TimeZone             string      `toml:"time_zone"`
	Currency             string      `toml:"currency"`
	BalanceTypes         []string    `toml:"balance_types"`
	LowThreshold         exactAmount `toml:"low_threshold"`
	LargeAdjustment      exactAmount `toml:"large_adjustment"`
	DefaultValidityDays  uint16      `toml:"default_validity_days"`
	MaxValidityDays      uint16      `toml:"max_validity_days"`
	ExpiryPolicy         string      `toml:"expiry_policy"`
	HistoryRetentionDays uint16      `toml:"history_retention_days"`
	ReferenceDays        uint16      `toml:"reference_days"`
}

// LimitSettings are the section [limits]. 0 stands for the default.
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
	Holds                uint16   `toml:"holds"`
	Connections          uint32   `toml:"connections"`
	CheckpointBytes      uint32   `toml:"checkpoint_bytes"`
	UndeliveredAge       Duration `toml:"undelivered_age"`
	SessionLifetime      Duration `toml:"session_lifetime"`
	PingInterval         Duration `toml:"ping_interval"`
}

func (l *LimitSettings) messageBytes() int64 { return int64(cmp.Or(l.MessageBytes, 1<<20)) }

// A Duration is written like "24h". It is a struct so that a bare number, which TOML
// would put straight into an integer type, is an error.
type Duration struct{ time.Duration }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Duration) UnmarshalText(text []byte) (err error) {
	d.Duration, err = time.ParseDuration(string(text))
	if err != nil || d.Duration < time.Millisecond {
		return fmt.Errorf(`%q is not a length of time such as "90s" or "24h"`, text)
	}
	return nil
}

// exactAmount is a struct so that TOML does not put a bare 5 straight into the integer,
// where it would mean 0.0005.
type exactAmount struct{ types.Amount }

// digits is text that may be written without its quotes, as 44 is.
type digits string

func (d *digits) UnmarshalText(text []byte) error {
	*d = digits(text)
	return nil
}

// Defaults returns the settings of a server that is given none.
func Defaults() Settings {
	return Settings{Data: "parlay-data", Listen: "127.0.0.1:8640", Admin: "127.0.0.1:8641", IIOP: "127.0.0.1:2809"}
}
