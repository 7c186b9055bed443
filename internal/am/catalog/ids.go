package catalog

import (
	"math"

	"github.com/osa-am/parlay/internal/store"
)

// A manager's IDs come from three ranges, so that no two live ones are ever equal.
// A request's ID follows from its call number, which spares queries a write and
// gives a repeated call the same ID.
const (
	lastRequestID = 999_999_999
	// NetworkAssignment is the ID of all notifications that the operator has provisioned.
	NetworkAssignment = lastRequestID + 1
	// FirstAssignment is the ID of a manager's first notification.
	FirstAssignment = NetworkAssignment + 1
)

// RequestID returns the ID of the request that a manager's call with this number makes.
func RequestID(call uint64) int32 { return int32((call-1)%lastRequestID) + 1 }

// nextAssignment returns an ID for a new notification.
func (m *Manager) nextAssignment() int32 {
	for id := m.LastNotification; ; {
		if id < FirstAssignment || id == math.MaxInt32 {
			id = FirstAssignment - 1
		}
		id++
		if m.notifications[id] == nil {
			return id
		}
	}
}

// counterTable holds the latest ID of each kind.
const counterTable store.Table[uint64] = "counters"

func nextID(tx store.Tx, kind string) uint64 {
	n, _ := counterTable.Get(tx, kind)
	counterTable.Put(tx, kind, n+1)
	return n + 1
}
