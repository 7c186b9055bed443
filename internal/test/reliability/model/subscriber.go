package model

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/osa-am/parlay/types"
)

// criteria are those of one notification, about one range and one balance type or all.
type criteria struct {
	pattern, balanceType string
	// events has a bit for each.
	events uint8
}

func criteriaOf(given types.TpChargingEventCriteria) criteria {
	c := criteria{pattern: given.Users[0].AddrString, balanceType: balanceTypeOf(given.Users[0])}
	for _, event := range given.ChargingEvents {
		c.events |= 1 << event
	}
	return c
}

func (c criteria) covers(number string) bool {
	matched, _ := path.Match(c.pattern, number) // the patterns are the test's own
	return matched
}

func (c criteria) wants(number string, event types.TpChargingEventName, balanceType string) bool {
	return c.covers(number) && c.events&(1<<event) != 0 &&
		(c.balanceType == types.AllBalances || c.balanceType == balanceType || event == types.P_AM_ACCOUNT_DISABLED)
}

// A subscriber is the model of a session.
type subscriber struct {
	notifications map[int32]criteria
	// network is the ID that enableNotifications returned, or 0 while they are off.
	network int32
	// due has the notifications that are still to come, in their order.
	due map[lane][]string
}

// A lane is what notifications keep their order in.
type lane struct {
	assignment int32
	number     string
}

func (b *book) announce(number string, event types.TpChargingEventName, balanceType, line string) {
	for _, s := range b.sessions {
		for id, c := range s.notifications {
			if c.wants(number, event, balanceType) {
				s.due[lane{id, number}] = append(s.due[lane{id, number}], line)
			}
		}
		if l := (lane{s.network, number}); s.network != 0 && b.provisioned.wants(number, event, balanceType) {
			s.due[l] = append(s.due[l], line)
		}
	}
}

// idOf returns the notification with these criteria, or 0.
func (s *subscriber) idOf(wanted criteria) int32 {
	for id, c := range s.notifications {
		if c == wanted {
			return id
		}
	}
	return 0
}

// clashes relies on the provision's being for one account and all its balances.
func (b *book) clashes(s *subscriber, c criteria) bool {
	return s.network != 0 && c.events&b.provisioned.events != 0 && c.covers(b.provisioned.pattern)
}

func (b *book) createNotification(s *subscriber, c criteria, id int32) string {
	_, taken := s.notifications[id]
	switch same := s.idOf(c); {
	case b.clashes(s, c):
		return raised(types.ErrInvalidCriteria)
	case same != 0 && same != id:
		return fmt.Sprint("a return of the ID ", same)
	case same == 0 && (taken || id <= 0 || id == s.network):
		return "a return of a new ID"
	}
	s.notifications[id] = c
	return returned
}

func (b *book) changeNotification(s *subscriber, id int32, c criteria) string {
	_, found := s.notifications[id]
	switch same := s.idOf(c); {
	case !found:
		return raised(types.ErrNotFound)
	case b.clashes(s, c), same != 0 && same != id:
		return raised(types.ErrInvalidCriteria)
	}
	s.notifications[id] = c
	return returned
}

func (s *subscriber) destroyNotification(id int32) string {
	if _, found := s.notifications[id]; !found {
		return raised(types.ErrNotFound)
	}
	delete(s.notifications, id)
	return returned
}

func criteriaLine(notifications map[int32]criteria) string {
	line := returned
	for _, id := range slices.Sorted(maps.Keys(notifications)) {
		line += fmt.Sprintf(" %d=%v", id, notifications[id])
	}
	return line
}
