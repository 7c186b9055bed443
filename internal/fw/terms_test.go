package fw_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

func TestServicePropertiesBecomeTerms(t *testing.T) {
	g := gatewaytest.Start(t)
	g.Add(framework.Application{ID: "vendor", FrameworkRole: true})
	lifecycle := g.Framework.Lifecycle("vendor", am.Session)
	create := func(spelt ...string) (string, error) {
		property := types.TpServiceProperty{ServicePropertyName: spelt[0], ServicePropertyValueList: spelt[1:]}
		return lifecycle.CreateServiceManager(t.Context(), "shop", []types.TpServiceProperty{property}, strings.Join(spelt, " "))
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
		token, err := create(c.spelt...)
		spec, _ := g.Service.Describe(t.Context(), token)
		if diff := cmp.Diff(&c.want, spec.Terms, cmp.Comparer(func(a, b types.Range) bool { return a == b })); diff != "" {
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
		{"P_NOTIFICATION_ADDRESS_RANGES", "<AddressRangeSet>"},
		{"P_NOTIFICATION_ADDRESS_RANGES", "+4*4"},
	} {
		if _, err := create(spelt...); !errors.Is(err, types.P_INVALID_PROPERTY) || !strings.Contains(err.Error(), spelt[0]) {
			t.Errorf("%q: got %v", spelt, err)
		}
	}
}
