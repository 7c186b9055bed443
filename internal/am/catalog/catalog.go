// Package catalog holds what every call consults: the applications' agreements, their
// managers and their notifications. It is indexed in memory.
//
// The catalog is a function of its rows alone. A method that changes it only writes a row,
// and the store passes that row to [Catalog.Mirror]. So a restart, a rollback and another
// node's write all take the same path.
//
// Use it only within a command: commands run one at a time, so it has no lock. A command
// that changes it must lock everything.
package catalog

import (
	"log/slog"
	"slices"
	"time"

	"golang.org/x/time/rate"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// The tables that the catalog mirrors, with their keys.
const (
	agreementTable    store.Table[types.Agreement] = store.CatalogPrefix + "agreements"    // application
	managerTable      store.Table[ManagerRow]      = store.CatalogPrefix + "managers"      // manager
	notificationTable store.Table[NotificationRow] = store.CatalogPrefix + "notifications" // manager/assignment
	provisionTable    store.Table[Provision]       = store.CatalogPrefix + "provisions"    // ID
)

// A Catalog is one node's view of the catalog's rows.
type Catalog struct {
	config       Config
	applications map[string]*Application
	managers     map[store.MailboxID]*Manager
	provisions   map[string]*Notification
	// listening has the managers that have enabled notifications, by the application whose
	// provisions they hear. That need not exist.
	listening map[string]map[*Manager]struct{}
	index     index
	matches   []Match // reused by Match
}

// Config holds what a catalog needs of the service's settings.
type Config struct {
	// Managers is how many one application can have.
	Managers int
	// SessionLifetime is how long a session lasts without a connection.
	SessionLifetime time.Duration
	// CheckText refuses texts that are too long.
	CheckText func(...string) error
	Now       func() time.Time
	Log       *slog.Logger
}

// New returns an empty catalog, which the store fills when it starts.
func New(config Config) *Catalog {
	return &Catalog{
		config:       config,
		applications: make(map[string]*Application),
		managers:     make(map[store.MailboxID]*Manager),
		provisions:   make(map[string]*Notification),
		listening:    make(map[string]map[*Manager]struct{}),
	}
}

// An Application is the catalog's entry for one.
type Application struct {
	ID string
	// Agreement is nil if the application does not exist.
	Agreement *types.Agreement
	// Watched counts the users and ranges in all its managers' notifications.
	Watched int

	limiter *rate.Limiter
	// managers leaves out those that have ended. named are those among them with a name.
	managers   map[*Manager]struct{}
	named      map[string]*Manager
	provisions map[*Notification]struct{}
}

// Application returns an application that exists.
func (c *Catalog) Application(id string) (*Application, error) {
	if app := c.applications[id]; app != nil && app.Agreement != nil {
		return app, nil
	}
	return nil, types.ErrNotFound.Errorf("there is no application %.64q", id)
}

// Applications lists the IDs of the applications, in order.
func (c *Catalog) Applications() []string {
	var ids []string
	for id, app := range c.applications {
		if app.Agreement != nil {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

// CountCall counts a call against the application's rate, or refuses it.
func (a *Application) CountCall(now time.Time) error {
	if a.limiter != nil && !a.limiter.AllowN(now, 1) {
		return types.ErrRateLimited.Errorf("the agreement allows %d calls a second; try again shortly", a.Agreement.Rate)
	}
	return nil
}

// SetAgreement gives an application its agreement. It applies at once, also to sessions
// that are open. nil removes the application, ends its managers and withdraws its
// provisioned notifications.
func (c *Catalog) SetAgreement(tx store.Tx, id string, a *types.Agreement) {
	if a != nil {
		agreementTable.Put(tx, id, *a)
		return
	}
	app := c.applicationEntry(id)
	for m := range app.managers {
		c.EndManager(tx, m, "its application was removed")
	}
	for n := range app.provisions {
		provisionTable.Delete(tx, provisionKey(n.ID))
	}
	agreementTable.Delete(tx, id)
}

// Agreement returns a copy of an application's agreement.
func (c *Catalog) Agreement(tx store.Tx, id string) (types.Agreement, bool) {
	return agreementTable.Get(tx, id)
}
