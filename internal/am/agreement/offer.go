package agreement

import (
	"slices"
	"time"

	"github.com/osa-am/parlay/types"
)

// Offer returns what the service does under a, with each of clause 10's six limits spelt
// out, and no others. countryCode and maxAddresses are the settings of the server.
func Offer(a *types.Agreement, countryCode string, maxAddresses int) types.Agreement {
	plans := []types.TpAddressPlan{
		types.P_ADDRESS_PLAN_IP, types.P_ADDRESS_PLAN_E164, types.P_ADDRESS_PLAN_URL, types.P_ADDRESS_PLAN_SMTP, types.P_ADDRESS_PLAN_SIP,
	}
	if countryCode != "" {
		plans = append(plans, types.P_ADDRESS_PLAN_NATIONAL)
	}
	offer := types.Agreement{
		Events: Common([]types.TpChargingEventName{
			types.P_AM_CHARGING, types.P_AM_RECHARGING, types.P_AM_ACCOUNT_LOW, types.P_AM_ACCOUNT_ZERO, types.P_AM_ACCOUNT_DISABLED,
		}, a.Events),
		Plans:              Common(plans, a.Plans),
		NotificationRanges: CommonRanges(a.Ranges, a.NotificationRanges),
		Currencies:         Common(a.Currencies, types.Currencies()),
		HistoryFrom:        a.HistoryFrom.Truncate(time.Millisecond),
		HistoryTo:          a.HistoryTo,
		MaxAddresses:       Tighter(a.MaxAddresses, maxAddresses),
	}
	if offer.NotificationRanges == nil {
		everyone, _ := types.ParseRange("*", "") // which is a range
		offer.NotificationRanges = []types.Range{everyone}
	}
	if offer.HistoryTo.IsZero() {
		offer.HistoryTo = time.Date(9999, 12, 31, 23, 59, 59, 999e6, time.UTC)
	}
	return offer
}

// Satisfies reports whether a service that makes an offer can do all that is wanted.
func Satisfies(offer, wanted *types.Agreement) bool {
	uncovered := func(r types.Range) bool { return !Covers(offer.NotificationRanges, r) }
	return subset(wanted.Methods, offer.Methods) && subset(wanted.Events, offer.Events) &&
		subset(wanted.Plans, offer.Plans) && subset(wanted.Currencies, offer.Currencies) &&
		wanted.MaxAddresses <= offer.MaxAddresses && !slices.ContainsFunc(wanted.NotificationRanges, uncovered) &&
		(wanted.HistoryTo.IsZero() || !wanted.HistoryFrom.Before(offer.HistoryFrom) && !wanted.HistoryTo.After(offer.HistoryTo))
}

func subset[T comparable](part, whole []T) bool {
	return !slices.ContainsFunc(part, func(v T) bool { return !Allows(whole, v) })
}
