package am

import (
	"cmp"
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// Properties returns the six service properties of clause 10 as they hold under a.
func (s *Service) Properties(a *scf.Agreement) []types.TpServiceProperty {
	events := common([]types.TpChargingEventName{
		types.P_AM_CHARGING, types.P_AM_RECHARGING, types.P_AM_ACCOUNT_LOW, types.P_AM_ACCOUNT_ZERO, types.P_AM_ACCOUNT_DISABLED,
	}, a.Events)
	plans := []types.TpAddressPlan{
		types.P_ADDRESS_PLAN_IP, types.P_ADDRESS_PLAN_E164, types.P_ADDRESS_PLAN_URL, types.P_ADDRESS_PLAN_SMTP, types.P_ADDRESS_PLAN_SIP,
	}
	if s.config.CountryCode != "" {
		plans = append(plans, types.P_ADDRESS_PLAN_NATIONAL)
	}
	first, last := historyAllowed(a)
	property := func(name string, values ...string) types.TpServiceProperty {
		return types.TpServiceProperty{ServicePropertyName: name, ServicePropertyValueList: values}
	}
	return []types.TpServiceProperty{
		property("P_EVENT_TYPES", numerals(events)...),
		property("P_ADDRESSPLAN", numerals(common(plans, a.Plans))...),
		property("P_NOTIFICATION_ADDRESS_RANGES", rangeSetXML(commonRanges(a.Ranges, a.NotificationRanges))),
		property("P_CURRENCY_ALLOWED", common(a.Currencies, types.Currencies())...),
		property("P_HISTORY_ALLOWED", first, last),
		property("P_MAX_ADDRESSES_PER_QUERY", strconv.Itoa(tighter(a.MaxAddresses, s.config.Limits.Addresses))),
	}
}

func historyAllowed(a *scf.Agreement) (first, last string) {
	return cmp.Or(types.FormatTime(a.HistoryFrom), "0001-01-01 00:00:00.000Z"), cmp.Or(types.FormatTime(a.HistoryTo), "9999-12-31 23:59:59.999Z")
}

func numerals[T ~int32](values []T) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strconv.Itoa(int(v))
	}
	return texts
}

// rangeSetXML writes an XML_ADDRESS_RANGE_SET. nil is every address.
func rangeSetXML(ranges []types.Range) string {
	addresses := []types.TpAddress{types.NewTpAddress("*")}
	if ranges != nil {
		addresses = nil
	}
	for _, r := range ranges {
		addresses = append(addresses, r.TpAddress())
	}
	var b strings.Builder
	b.WriteString("<AddressRangeSet>")
	for _, address := range addresses {
		b.WriteString("<AddressRange><Plan>" + address.Plan.String() + "</Plan><AddrString>")
		_ = xml.EscapeText(&b, []byte(address.AddrString)) // a Builder never fails
		b.WriteString("</AddrString></AddressRange>")
	}
	b.WriteString("</AddressRangeSet>")
	return b.String()
}
