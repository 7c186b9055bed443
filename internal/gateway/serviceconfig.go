package gateway

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // so that time_zone works on a machine without zone files

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

var (
	countryCodePattern = regexp.MustCompile(`^[1-9][0-9]{0,2}$`)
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
	countryCode := strings.TrimPrefix(strings.TrimPrefix(string(a.CountryCode), "+"), "00")
	if a.CountryCode != "" && !countryCodePattern.MatchString(countryCode) {
		problem("country_code", `%q is not a calling code such as "44"`, a.CountryCode)
	}
	numbering := types.Numbering{CountryCode: countryCode, Prefer: strings.ToLower(a.Numbers)}
	if !slices.Contains([]string{"", "national", "international"}, numbering.Prefer) {
		problem("numbers", `%q is neither "national" nor "international"`, a.Numbers)
	}
	if numbering.Prefer == "national" && countryCode == "" {
		problem("numbers", `"national" needs accounts.country_code`)
	}
	// "Local" would mean another zone to each node, and to an import on another machine.
	zone, err := time.LoadLocation(a.TimeZone)
	if err != nil || a.TimeZone == "Local" {
		problem("time_zone", `%q is not a zone such as "Europe/London"`, a.TimeZone)
	}
	if a.Currency != "" {
		a.Currency, err = types.ParseCurrency(a.Currency)
		if err != nil {
			problem("currency", "%v", err)
		}
	}
	if a.LowThreshold.Amount < 0 {
		problem("low_threshold", "it is negative")
	}
	if a.LargeAdjustment.Amount < 0 {
		problem("large_adjustment", "it is negative")
	}
	extend := strings.EqualFold(a.ExpiryPolicy, "extend")
	if !extend && a.ExpiryPolicy != "" && !strings.EqualFold(a.ExpiryPolicy, "set") {
		problem("expiry_policy", `%q is neither "set" nor "extend"`, a.ExpiryPolicy)
	}
	policy := ledger.Policy{
		Low: a.LowThreshold.Amount, DefaultDays: int32(a.DefaultValidityDays), MaxDays: int32(a.MaxValidityDays), Extend: extend,
	}
	for _, name := range a.BalanceTypes {
		if !balanceTypePattern.MatchString(name) {
			problem("balance_types", "%q is not a letter followed by up to 31 letters, digits, spaces and _ . -", name)
		} else if _, err := policy.BalanceType(new(ledger.Account), name); err != nil {
			policy.BalanceTypes = append(policy.BalanceTypes, name)
		}
	}
	limits := am.Limits{
		Text: int(l.TextBytes), Addresses: int(l.Addresses), History: int(l.HistoryEntries), InFlight: int(l.CallsInFlight),
		Backlog: int(l.UndeliveredCallbacks), Managers: int(l.Sessions), Watched: int(l.WatchedAddresses), Vouchers: int(l.Vouchers),
		VoucherAttempts: int(s.ParlayX.VoucherAttempts), VoucherLockout: s.ParlayX.Lockout.Duration,
		Holds: int(l.Holds), SessionLifetime: l.SessionLifetime.Duration, MessageAge: l.UndeliveredAge.Duration,
	}
	return am.Config{
		Policy: policy, Numbering: numbering, Zone: zone, Limits: limits,
		ReferenceLifetime: days(s.Accounts.ReferenceDays), Retention: days(s.Accounts.HistoryRetentionDays),
	}, errors.Join(problems...)
}

func days(n uint16) time.Duration { return time.Duration(n) * 24 * time.Hour }
