package am

import (
	"slices"
	"time"

	"github.com/osa-am/parlay/scf"
	"github.com/osa-am/parlay/types"
)

// Offer returns what the service does under a, with each of clause 10's six limits spelt
// out, and no others.
func (s *Service) Offer(a *scf.Agreement) scf.Agreement {
	plans := []types.TpAddressPlan{
		types.P_ADDRESS_PLAN_IP, types.P_ADDRESS_PLAN_E164, types.P_ADDRESS_PLAN_URL, types.P_ADDRESS_PLAN_SMTP, types.P_ADDRESS_PLAN_SIP,
	}
	if s.config.CountryCode != "" {
		plans = append(plans, types.P_ADDRESS_PLAN_NATIONAL)
	}
	offer := scf.Agreement{
		Events: common([]types.TpChargingEventName{
			types.P_AM_CHARGING, types.P_AM_RECHARGING, types.P_AM_ACCOUNT_LOW, types.P_AM_ACCOUNT_ZERO, types.P_AM_ACCOUNT_DISABLED,
		}, a.Events),
		Plans:              common(plans, a.Plans),
		NotificationRanges: commonRanges(a.Ranges, a.NotificationRanges),
		Currencies:         common(a.Currencies, types.Currencies()),
		HistoryFrom:        a.HistoryFrom.Truncate(time.Millisecond),
		HistoryTo:          a.HistoryTo,
		MaxAddresses:       tighter(a.MaxAddresses, s.config.Limits.Addresses),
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

// Properties returns the six service properties of clause 10 as they hold under a.
func (s *Service) Properties(a *scf.Agreement) []types.TpServiceProperty {
	properties, _ := s.Offer(a).Properties() // an offer has neither Ranges nor a Rate
	return properties
}

// Satisfies reports whether a service that makes an offer can do all that is wanted.
func Satisfies(offer, wanted *scf.Agreement) bool {
	uncovered := func(r types.Range) bool { return !covers(offer.NotificationRanges, r) }
	return subset(wanted.Methods, offer.Methods) && subset(wanted.Events, offer.Events) &&
		subset(wanted.Plans, offer.Plans) && subset(wanted.Currencies, offer.Currencies) &&
		wanted.MaxAddresses <= offer.MaxAddresses && !slices.ContainsFunc(wanted.NotificationRanges, uncovered) &&
		(wanted.HistoryTo.IsZero() || !wanted.HistoryFrom.Before(offer.HistoryFrom) && !wanted.HistoryTo.After(offer.HistoryTo))
}

func subset[T comparable](part, whole []T) bool {
	return !slices.ContainsFunc(part, func(v T) bool { return !allows(whole, v) })
}
