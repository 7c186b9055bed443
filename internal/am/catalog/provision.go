package catalog

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Provision is a notification that the network has set up for an application.
// Each of the application's managers gets it after enableNotifications.
type Provision struct {
	ID          int32  `json:"id"`
	Application string `json:"application"`
	Criteria
}

func provisionKey(id int32) string { return strconv.Itoa(int(id)) }

// Provide saves a provision with normalized criteria, and returns its ID. If the application
// has an equal one it returns that, so that a retry does not double the notifications.
func (a *Application) Provide(tx store.Tx, criteria Criteria) int32 {
	for n := range a.provisions {
		if slices.Equal(n.Events, criteria.Events) && slices.Equal(n.Users, criteria.Users) {
			return n.ID
		}
	}
	id := int32(nextID(tx, "provisions"))
	provisionTable.Put(tx, provisionKey(id), Provision{id, a.ID, criteria})
	return id
}

// ProvisionOverlaps reports whether one of the application's provisions wants an event that
// the criteria want too.
func (a *Application) ProvisionOverlaps(criteria *Criteria) bool {
	for n := range a.provisions {
		if n.overlaps(criteria) {
			return true
		}
	}
	return false
}

// Provisions lists the provisions by ID.
func (c *Catalog) Provisions() []Provision {
	provisions := []Provision{}
	for _, n := range c.provisions {
		provisions = append(provisions, Provision{n.ID, n.provisioned.ID, n.Criteria})
	}
	slices.SortFunc(provisions, func(a, b Provision) int { return cmp.Compare(a.ID, b.ID) })
	return provisions
}

// Withdraw removes a provision.
func (c *Catalog) Withdraw(tx store.Tx, id int32) error {
	if c.provisions[provisionKey(id)] == nil {
		return types.ErrNotFound.Errorf("there is no provisioned notification %d", id)
	}
	provisionTable.Delete(tx, provisionKey(id))
	return nil
}
