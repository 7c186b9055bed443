package types

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
)

// Properties returns the service properties that state a's limits, and none for a field
// that sets no limit. scf.ParseProperties reads them back.
//
// It fails with [ErrNotSupported] if a has Ranges or a Rate: no property carries
// those, and leaving them out would allow more than a does. They belong in the agreement
// of the application that creates the manager, which applies too.
func (a Agreement) Properties() ([]TpServiceProperty, error) {
	if a.Ranges != nil || a.Rate != 0 {
		return nil, ErrNotSupported.Errorf("no service property carries Ranges or Rate; put them into the agreement of the application that creates the manager")
	}
	var properties []TpServiceProperty
	add := func(limited bool, name string, values ...string) {
		if limited {
			properties = append(properties, TpServiceProperty{ServicePropertyName: name, ServicePropertyValueList: values})
		}
	}
	add(a.Methods != nil, "P_OPERATION_SET", operations(a.Methods)...)
	add(a.Events != nil, "P_EVENT_TYPES", numerals(a.Events)...)
	add(a.Plans != nil, "P_ADDRESSPLAN", numerals(a.Plans)...)
	add(a.NotificationRanges != nil, "P_NOTIFICATION_ADDRESS_RANGES", rangeSetXML(a.NotificationRanges))
	add(a.Currencies != nil, "P_CURRENCY_ALLOWED", slices.Clone(a.Currencies)...)
	add(!a.HistoryFrom.IsZero() || !a.HistoryTo.IsZero(), "P_HISTORY_ALLOWED",
		cmp.Or(FormatTime(a.HistoryFrom), "0001-01-01 00:00:00.000Z"), cmp.Or(FormatTime(a.HistoryTo), "9999-12-31 23:59:59.999Z"))
	add(a.MaxAddresses != 0, "P_MAX_ADDRESSES_PER_QUERY", strconv.Itoa(a.MaxAddresses))
	return properties, nil
}

func operations(methods []string) []string {
	texts := make([]string, len(methods))
	for i, name := range methods {
		texts[i] = "IpAccountManager." + name
	}
	return texts
}

func numerals[T ~int32](values []T) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = strconv.Itoa(int(v))
	}
	return texts
}

// rangeSetXML writes an XML_ADDRESS_RANGE_SET.
func rangeSetXML(ranges []Range) string {
	var b strings.Builder
	b.WriteString("<AddressRangeSet>")
	for _, r := range ranges {
		address := r.TpAddress()
		b.WriteString("<AddressRange><Plan>" + address.Plan.String() + "</Plan><AddrString>")
		_ = xml.EscapeText(&b, []byte(address.AddrString)) // a Builder never fails
		b.WriteString("</AddrString></AddressRange>")
	}
	b.WriteString("</AddressRangeSet>")
	return b.String()
}
