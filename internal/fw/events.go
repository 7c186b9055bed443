package fw

import (
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// maxEventNotifications bounds those of one access session.
const maxEventNotifications = 64

// An eventNotification is a stored request for Framework events.
type eventNotification struct {
	ID    int32         `json:"id"`
	Event TpFwEventName `json:"event"`
	// Foreign is set if it lists only other types of service, and so is never reported.
	Foreign bool `json:"foreign,omitempty"`
}

// events implements IpEventNotification. availability.go makes the reports.
type events struct{ *accessSession }

// CreateNotification takes any type of service, because applications ask for each one
// that they were written for. An empty list means all.
func (e events) CreateNotification(ctx context.Context, criteria TpFwEventCriteria) (int32, error) {
	var serviceTypes []string
	switch criteria.Kind {
	case P_EVENT_FW_SERVICE_AVAILABLE:
		serviceTypes = criteria.ServiceTypeNameList
	case P_EVENT_FW_SERVICE_UNAVAILABLE:
		serviceTypes = criteria.UnavailableServiceTypeNameList
	default:
		return 0, exception(types.P_INVALID_EVENT_TYPE, "only P_EVENT_FW_SERVICE_AVAILABLE and P_EVENT_FW_SERVICE_UNAVAILABLE are reported")
	}
	n := eventNotification{Event: criteria.Kind, Foreign: len(serviceTypes) > 0 && !slices.Contains(serviceTypes, serviceType)}
	err := e.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		if len(row.Events) >= maxEventNotifications {
			return commonException(types.P_RESOURCES_UNAVAILABLE, "the session has %d notifications, which is the limit; destroy some", maxEventNotifications)
		}
		row.LastEvent++
		n.ID = row.LastEvent
		row.Events = append(row.Events, n)
		return nil
	})
	return n.ID, err
}

func (e events) DestroyNotification(ctx context.Context, id int32) error {
	return e.update(ctx, rowOnly, func(_ store.Tx, row *accessRow) error {
		i := slices.IndexFunc(row.Events, func(n eventNotification) bool { return n.ID == id })
		if i < 0 {
			return exception(types.P_INVALID_ASSIGNMENT_ID, "the session has no notification %d", id)
		}
		row.Events = slices.Delete(row.Events, i, i+1)
		return nil
	})
}
