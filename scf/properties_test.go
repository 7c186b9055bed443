package scf_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

var sameRange = cmp.Comparer(func(a, b types.Range) bool { return a == b })

func property(spelt ...string) types.TpServiceProperty {
	return types.TpServiceProperty{ServicePropertyName: spelt[0], ServicePropertyValueList: spelt[1:]}
}

func TestPropertiesAsTheyAreSpelt(t *testing.T) {
	parse := func(spelt ...string) (scf.Agreement, error) {
		return scf.ParseProperties([]types.TpServiceProperty{property(spelt...)}, "", nil)
	}
	uk, _ := types.ParseRange("+44*", "")
	events := []types.TpChargingEventName{types.P_AM_CHARGING, types.P_AM_ACCOUNT_LOW}
	for _, c := range []struct {
		spelt []string
		want  scf.Agreement
	}{
		{[]string{"P_EVENT_TYPES", "0", "2"}, scf.Agreement{Events: events}},
		{[]string{"P_EVENT_TYPES", "{P_AM_CHARGING, P_AM_ACCOUNT_LOW}"}, scf.Agreement{Events: events}},
		{[]string{"P_ADDRESSPLAN", "5"}, scf.Agreement{Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_E164}}},
		{[]string{"P_CURRENCY_ALLOWED", `{"EUR", "NLG"}`}, scf.Agreement{Currencies: []string{"EUR", "NLG"}}},
		{[]string{"P_CURRENCY_ALLOWED"}, scf.Agreement{Currencies: []string{}}},
		{[]string{"P_MAX_ADDRESSES_PER_QUERY", " 10 "}, scf.Agreement{MaxAddresses: 10}},
		{[]string{"P_OPERATION_SET", "IpAccountManager.queryBalanceReq", "IpAppAccountManager.queryBalanceRes"}, scf.Agreement{Methods: []string{"queryBalanceReq"}}},
		{[]string{"P_SERVICE_NAME", "Acme"}, scf.Agreement{}},
		{[]string{"P_NOTIFICATION_ADDRESS_RANGES", "+44*"}, scf.Agreement{NotificationRanges: []types.Range{uk}}},
		{[]string{"P_NOTIFICATION_ADDRESS_RANGES", `<?xml version="1.0" encoding="ISO-8859-1"?>
			<AddressRangeSet xmlns="urn:example"><AddressRange>
			  <Plan>P_ADDRESS_PLAN_E164</Plan> <AddrString> 44* </AddrString>
			</AddressRange></AddressRangeSet>`}, scf.Agreement{NotificationRanges: []types.Range{uk}}},
		{[]string{"P_HISTORY_ALLOWED", `{"1998-12-04 10:30", "1999-12-04 10:30"}`}, scf.Agreement{
			HistoryFrom: time.Date(1998, 12, 4, 10, 30, 0, 0, time.UTC), HistoryTo: time.Date(1999, 12, 4, 10, 30, 0, 0, time.UTC),
		}},
	} {
		got, err := parse(c.spelt...)
		if diff := cmp.Diff(c.want, got, sameRange); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", c.spelt, err, diff)
		}
	}
	for _, spelt := range [][]string{
		{"P_COLOUR", "red"},
		{"P_EVENT_TYPES", "5"},
		{"P_ADDRESSPLAN", "E164"},
		{"P_CURRENCY_ALLOWED", "euros"},
		{"P_MAX_ADDRESSES_PER_QUERY", "0"},
		{"P_MAX_ADDRESSES_PER_QUERY"},
		{"P_OPERATION_SET", "routeReq"},
		{"P_HISTORY_ALLOWED", "1998-12-04 10:30"},
		{"P_HISTORY_ALLOWED", "1999-12-04 10:30", "1998-12-04 10:30"},
		{"P_HISTORY_ALLOWED", "1998-12-04 10:30", "9999-12-31 23:59-01:00"},
		{"P_NOTIFICATION_ADDRESS_RANGES", "<AddressRangeSet>"},
		{"P_NOTIFICATION_ADDRESS_RANGES", "+4*4"},
	} {
		if _, err := parse(spelt...); !errors.Is(err, types.P_INVALID_PROPERTY) || !strings.Contains(err.Error(), spelt[0]) {
			t.Errorf("%q: got %v", spelt, err)
		}
	}
}

func TestOnlyALabelMayBeGivenTwice(t *testing.T) {
	for name, want := range map[string]error{"P_CURRENCY_ALLOWED": types.P_INVALID_PROPERTY, "P_PRODUCT_NAME": nil} {
		if _, err := scf.ParseProperties([]types.TpServiceProperty{property(name, "EUR"), property(name, "GBP")}, "", nil); !errors.Is(err, want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestPropertiesReadBack(t *testing.T) {
	var ranges []types.Range
	for _, text := range []string{"*", "+4477??", "+447700900001", "sip:a&b*", "mailto:ann@example.com", "https://example.com/*", "ip:192.0.2.*"} {
		r, err := types.ParseRange(text, "")
		if err != nil {
			t.Fatal(err)
		}
		ranges = append(ranges, r)
	}
	noon := time.Date(2030, 1, 2, 12, 0, 0, 5e6, time.FixedZone("", 3600))
	for _, want := range []scf.Agreement{
		{},
		{HistoryTo: noon},
		{
			Methods: []string{}, Events: []types.TpChargingEventName{}, Plans: []types.TpAddressPlan{},
			NotificationRanges: []types.Range{}, Currencies: []string{},
		},
		{
			Methods: []string{"queryBalanceReq", "setCallback"}, Events: []types.TpChargingEventName{types.P_AM_ACCOUNT_ZERO},
			Plans: []types.TpAddressPlan{types.P_ADDRESS_PLAN_SIP}, NotificationRanges: ranges, Currencies: []string{"GBP", "EUR"},
			HistoryFrom: noon, HistoryTo: noon.Add(time.Hour), MaxAddresses: 3,
		},
	} {
		properties, err := want.Properties()
		if err != nil {
			t.Fatal(err)
		}
		got, err := scf.ParseProperties(properties, "", nil)
		if diff := cmp.Diff(want, got, sameRange); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", properties, err, diff)
		}
	}
}

func TestPropertiesDropNoLimit(t *testing.T) {
	for _, a := range []scf.Agreement{{Ranges: []types.Range{}}, {Rate: 1}} {
		if _, err := a.Properties(); !errors.Is(err, types.ErrNotSupported) {
			t.Errorf("%+v: got %v", a, err)
		}
	}
}
