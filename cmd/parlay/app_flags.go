package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// registrationFlags set an application's agreement and settings. A flag that is not given is
// nil, and changes nothing.
type registrationFlags struct {
	Method            []string `group:"Agreement" placeholder:"NAME" help:"The methods that it may call, such as queryBalanceReq, debitReq or refundReq. HTTP and Parlay X requests count as these."`
	Range             []string `group:"Agreement" placeholder:"RANGE" help:"The accounts that it may reach."`
	Currency          []string `group:"Agreement" placeholder:"CODE" help:"P_CURRENCY_ALLOWED."`
	Rate              *int     `group:"Agreement" placeholder:"N" help:"Calls a second; 0 is no limit."`
	Event             []string `group:"Agreement" placeholder:"EVENT" help:"P_EVENT_TYPES: charging, recharging, low, zero, disabled."`
	Plan              []string `group:"Agreement" placeholder:"PLAN" help:"P_ADDRESSPLAN: e164, national, sip, smtp, url, ip."`
	NotificationRange []string `group:"Agreement" placeholder:"RANGE" help:"P_NOTIFICATION_ADDRESS_RANGES."`
	HistoryFrom       *string  `group:"Agreement" placeholder:"TIME" help:"The start of P_HISTORY_ALLOWED: a day or a time, in UTC."`
	HistoryTo         *string  `group:"Agreement" placeholder:"TIME" help:"Its end."`
	MaxAddresses      *int     `group:"Agreement" placeholder:"N" help:"P_MAX_ADDRESSES_PER_QUERY; 0 is the server's limit."`

	CallbackHost  []string `group:"Access" placeholder:"HOST" help:"Names, addresses and prefixes that webhooks and CORBA and SOAP callbacks may go to, beside the caller's own."`
	FrameworkRole *bool    `group:"Access" negatable:"" help:"Allow createServiceManager and destroyServiceManager."`
	NullFrom      []string `group:"Access" name:"null-authentication-from" placeholder:"PREFIX" help:"Allow Parlay 3's NULL authentication, which proves nothing, from these addresses."`
	TrustedFrom   []string `group:"Access" placeholder:"PREFIX" help:"Need no secret from these addresses: in Parlay 3's trusted mode, and with an spId alone in Parlay X."`

	DomainID       *string `group:"CORBA" placeholder:"TEXT" help:"The domain ID (ClientAppID) that it has today, if that cannot be its ID here."`
	ShortSecret    *bool   `group:"CORBA" negatable:"" help:"Allow its old secret, though that has fewer than 8 bytes."`
	AnySignature   *bool   `group:"CORBA" negatable:"" help:"It sends dummies: take any signing algorithm, signature and NULL-encryption answer, unchecked."`
	ResumesManager *bool   `group:"CORBA" negatable:"" help:"When it signs again, give it its existing manager, with notifications and backlog."`

	VerifiesUsers     *bool `group:"Parlay X" negatable:"" help:"It identifies users itself, and needs no PINs."`
	RepeatsReferences *bool `group:"Parlay X" negatable:"" help:"Its referenceCode is not unique, so do not take a repeat for a retry."`
	StaleTimestamps   *bool `group:"Parlay X" negatable:"" help:"Take any timeStamp in the Huawei header."`
}

// An object is a JSON object with only the keys that are to change.
type object map[string]json.RawMessage

// value marshals one of this program's own values, which cannot fail.
func value[T any](v T) json.RawMessage {
	encoded, _ := json.Marshal(v)
	return encoded
}

func setValue[T any](o object, key string, given *T) {
	if given != nil {
		o[key] = value(*given)
	}
}

// setList sets a list from a flag. Empty values give null, which is no list.
func setList[T any](o object, key string, given []string, parse func(string) (T, error)) error {
	if given == nil {
		return nil
	}
	list, err := parseList(given, parse)
	o[key] = value(list)
	return err
}

func parseList[T any](given []string, parse func(string) (T, error)) (list []T, _ error) {
	for _, text := range given {
		text = strings.TrimSpace(text)
		if text != "" {
			v, err := parse(text)
			if err != nil {
				return nil, err
			}
			list = append(list, v)
		}
	}
	return list, nil
}

func setBound(o object, key string, given *string, last bool) error {
	if given == nil {
		return nil
	}
	t, err := bound("--"+strings.ReplaceAll(key, "_", "-"), *given, last, time.UTC)
	o[key] = value(t)
	return err
}

// patch adds the flags that were given to an application's JSON.
func (f *registrationFlags) patch(t *terminal, server *adminFlags, a object) (object, error) {
	policy, err := get[admin.Policy](t, server, "/policy")
	if err != nil {
		return nil, err
	}
	numbering := types.Numbering{CountryCode: policy.CountryCode, Prefer: policy.Numbers}
	parseRange := func(text string) (types.Range, error) { return numbering.Range(types.NewTpAddress(text)) }
	agreement := object{}
	setValue(agreement, "rate", f.Rate)
	setValue(agreement, "max_addresses", f.MaxAddresses)
	setValue(a, "framework_role", f.FrameworkRole)
	setValue(a, "domain_id", f.DomainID)
	setValue(a, "short_secret", f.ShortSecret)
	setValue(a, "any_signature", f.AnySignature)
	setValue(a, "resumes_manager", f.ResumesManager)
	setValue(a, "verifies_users", f.VerifiesUsers)
	setValue(a, "repeats_references", f.RepeatsReferences)
	setValue(a, "stale_timestamps", f.StaleTimestamps)
	err = errors.Join(
		setList(agreement, "methods", f.Method, verbatim),
		setList(agreement, "ranges", f.Range, parseRange),
		setList(agreement, "currencies", f.Currency, types.ParseCurrency),
		setList(agreement, "events", f.Event, parseEvent),
		setList(agreement, "plans", f.Plan, parsePlan),
		setList(agreement, "notification_ranges", f.NotificationRange, parseRange),
		setBound(agreement, "history_from", f.HistoryFrom, false),
		setBound(agreement, "history_to", f.HistoryTo, true),
		setList(a, "callback_hosts", f.CallbackHost, verbatim),
		setList(a, "null_authentication_from", f.NullFrom, parsePrefix),
		setList(a, "trusted_from", f.TrustedFrom, parsePrefix),
	)
	if err != nil {
		return nil, usageError{err}
	}
	a["agreement"] = value(agreement)
	return a, nil
}

func verbatim(text string) (string, error) { return text, nil }

func parseEvent(text string) (types.TpChargingEventName, error) {
	for event := types.P_AM_CHARGING; event.Valid(); event++ {
		if strings.EqualFold(text, eventWord(event)) || strings.EqualFold(text, event.String()) {
			return event, nil
		}
	}
	return 0, fmt.Errorf("%q is not an event; they are charging, recharging, low, zero and disabled", text)
}

func parsePlan(text string) (plan types.TpAddressPlan, _ error) {
	const prefix = "P_ADDRESS_PLAN_"
	if plan.UnmarshalText([]byte(prefix+strings.TrimPrefix(strings.ToUpper(text), prefix))) != nil {
		return 0, fmt.Errorf("%q is not an address plan, such as e164 or sip", text)
	}
	return plan, nil
}

func parsePrefix(text string) (netip.Prefix, error) {
	if ip, err := netip.ParseAddr(text); err == nil {
		return ip.Prefix(ip.BitLen())
	}
	prefix, err := netip.ParsePrefix(text)
	if err != nil {
		return prefix, fmt.Errorf("%q is not an IP address or a prefix such as 192.0.2.0/24", text)
	}
	return prefix, nil
}
