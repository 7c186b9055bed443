package scf

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/types"
)

// Properties returns the service properties that state a's limits, and none for a field
// that sets no limit. [ParseProperties] reads them back.
//
// It fails with [types.ErrNotSupported] if a has Ranges or a Rate: no property carries
// those, and leaving them out would allow more than a does. They belong in the agreement
// of the application that creates the manager, which holds too.
func (a Agreement) Properties() ([]types.TpServiceProperty, error) {
	if a.Ranges != nil || a.Rate != 0 {
		return nil, types.ErrNotSupported.Errorf("no service property carries Ranges or Rate; put them into the agreement of the application that creates the manager")
	}
	var properties []types.TpServiceProperty
	add := func(limited bool, name string, values ...string) {
		if limited {
			properties = append(properties, types.TpServiceProperty{ServicePropertyName: name, ServicePropertyValueList: values})
		}
	}
	add(a.Methods != nil, "P_OPERATION_SET", operations(a.Methods)...)
	add(a.Events != nil, "P_EVENT_TYPES", numerals(a.Events)...)
	add(a.Plans != nil, "P_ADDRESSPLAN", numerals(a.Plans)...)
	add(a.NotificationRanges != nil, "P_NOTIFICATION_ADDRESS_RANGES", rangeSetXML(a.NotificationRanges))
	add(a.Currencies != nil, "P_CURRENCY_ALLOWED", slices.Clone(a.Currencies)...)
	add(!a.HistoryFrom.IsZero() || !a.HistoryTo.IsZero(), "P_HISTORY_ALLOWED",
		cmp.Or(types.FormatTime(a.HistoryFrom), "0001-01-01 00:00:00.000Z"), cmp.Or(types.FormatTime(a.HistoryTo), "9999-12-31 23:59:59.999Z"))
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
