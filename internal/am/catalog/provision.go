package catalog

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Provision is a notification that the network has set up for an application.
// Each manager that acts for the application gets it after enableNotifications.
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

// ProvisionOverlaps reports whether one of the provisions that a manager has enabled wants
// an event that the criteria want too.
func (c *Catalog) ProvisionOverlaps(m *Manager, criteria *Criteria) bool {
	app := c.applications[m.listensTo()]
	if app == nil || !m.Listening {
		return false
	}
	for n := range app.provisions {
		if n.overlaps(criteria) {
			return true
		}
	}
	return false
}

func (m *Manager) listensTo() string { return cmp.Or(m.ListensTo, m.Application) }

// mayHearProvisioned applies a limit that a provision otherwise lifts. The operator has
// granted it to one application, so naming that one must not widen another's NotificationRanges.
func (m *Manager) mayHearProvisioned(address types.Address) bool {
	return m.listensTo() == m.Application || m.Live() && agreement.Reaches(m.Owner.Agreement.NotificationRanges, address)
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
