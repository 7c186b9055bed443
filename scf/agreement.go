package scf

import (
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/types"
)

// An Agreement says what an application may do. [types.Agreement] has its fields.
type Agreement = types.Agreement

// ParseProperties returns the limits that service properties stand for. countryCode is as
// for [types.ParseAddress] and zone as for [types.ParseTime]; they may be "" and nil.
//
// A set is one value for each item, or one value such as {"EUR", "NLG"}. Enums are numbers
// or IDL names, and ranges are AddressRangeSet documents or plain ones such as +44770090*.
// Properties that start with P_SERVICE_ or P_PRODUCT_ only describe a service, and are
// passed over. Any other that is unknown is refused, since its sender would believe it
// enforced.
//
// It fails with a [*types.Exception] that matches [types.P_INVALID_PROPERTY].
func ParseProperties(properties []types.TpServiceProperty, countryCode string, zone *time.Location) (Agreement, error) {
	return agreement.ParseProperties(properties, types.Numbering{CountryCode: countryCode}, zone)
}
