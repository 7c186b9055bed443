package fw

import (
	"slices"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// capabilities returns what the service can do under an agreement, with every method listed.
func (f *Framework) capabilities(a *types.Agreement) *types.Agreement {
	all := f.service.Offer(a)
	for _, m := range op.StandardCalls() {
		if m != op.MethodSetCallbackWithSessionID && (a.Methods == nil || m == op.MethodSetCallback || slices.Contains(a.Methods, m.String())) {
			all.Methods = append(all.Methods, m.String())
		}
	}
	return &all
}

// properties returns the general service properties, followed by those of the standard's clause 10.
func (f *Framework) properties(a *types.Agreement) []types.TpServiceProperty {
	limits, _ := f.capabilities(a).Properties() // fails only for Ranges or a Rate, which capabilities never has
	return append([]types.TpServiceProperty{
		{ServicePropertyName: "P_SERVICE_NAME", ServicePropertyValueList: []string{frameworkID}},
		{ServicePropertyName: "P_SERVICE_VERSION", ServicePropertyValueList: []string{"P_PARLAY_5_0"}},
	}, limits...)
}

// propertyType returns the standard's type for a property that the service has, and ""
// for any other.
func propertyType(name string) string {
	switch name {
	case "P_EVENT_TYPES", "P_ADDRESSPLAN", "P_MAX_ADDRESSES_PER_QUERY":
		return "INTEGER_SET"
	case "P_NOTIFICATION_ADDRESS_RANGES":
		return "XML_ADDRESS_RANGE_SET"
	case "P_SERVICE_NAME", "P_SERVICE_VERSION", "P_OPERATION_SET", "P_CURRENCY_ALLOWED", "P_HISTORY_ALLOWED":
		return "STRING_SET"
	}
	return ""
}

// parseProperties reads service properties with the server's country code and time zone.
func (f *Framework) parseProperties(properties []types.TpServiceProperty) (*types.Agreement, error) {
	config := f.service.Config()
	terms, err := agreement.ParseProperties(properties, config.Numbering, config.Zone)
	return &terms, err
}
