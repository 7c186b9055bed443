package am

import (
	"strconv"
	"time"

	"golang.org/x/time/rate"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// The tables that the catalog mirrors, with their keys.
const (
	agreementTable    store.Table[types.Agreement] = store.CatalogPrefix + "agreements"    // application
	managerTable      store.Table[managerRow]      = store.CatalogPrefix + "managers"      // manager
	notificationTable store.Table[notificationRow] = store.CatalogPrefix + "notifications" // manager/assignment
	provisionTable    store.Table[Provision]       = store.CatalogPrefix + "provisions"    // ID
)

// The catalog is what every call consults, indexed. It is a function of the rows
// alone: commands change it by writing a row, which the store shows to observer.
// That keeps it right after a restart, a rollback or another node's write. Rows may
// be shown in any order, so entries spring up when first mentioned.
type catalog struct {
	applications map[string]*application
	managers     map[store.MailboxID]*manager
	provisions   map[string]*subscription
	index        index
}

type application struct {
	id string
	// agreement is nil if the application does not exist.
	agreement *types.Agreement
	limiter   *rate.Limiter
	// managers leaves out those that have ended; listening are those among them that
	// have enabled notifications, and named those with a name.
	managers, listening map[*manager]struct{}
	named               map[string]*manager
	provisions          map[*subscription]struct{}
	watched             int
}

func newCatalog() catalog {
	return catalog{
		applications: make(map[string]*application), managers: make(map[store.MailboxID]*manager),
		provisions: make(map[string]*subscription),
	}
}

func (c *catalog) application(id string) *application {
	if c.applications[id] == nil {
		c.applications[id] = &application{
			id: id, managers: make(map[*manager]struct{}), listening: make(map[*manager]struct{}),
			named: make(map[string]*manager), provisions: make(map[*subscription]struct{}),
		}
	}
	return c.applications[id]
}

func (c *catalog) manager(id store.MailboxID) *manager {
	if c.managers[id] == nil {
		c.managers[id] = &manager{id: id}
	}
	return c.managers[id]
}

// agreed returns an application that exists.
func (c *catalog) agreed(id string) (*application, error) {
	if app := c.applications[id]; app != nil && app.agreement != nil {
		return app, nil
	}
	return nil, types.ErrNotFound.Errorf("there is no application %.64q", id)
}

// admit counts a call against the application's rate.
func (a *application) admit(now time.Time) error {
	if a.limiter != nil && !a.limiter.AllowN(now, 1) {
		return types.ErrRateLimited.Errorf("the agreement allows %d calls a second; try again shortly", a.agreement.Rate)
	}
	return nil
}

func (c *catalog) setAgreement(id string, a *types.Agreement) {
	app := c.application(id)
	app.agreement, app.limiter = a, nil
	if a != nil && a.Rate > 0 {
		app.limiter = rate.NewLimiter(rate.Limit(a.Rate), a.Rate)
	}
}

func (c *catalog) setManager(m *manager, row *managerRow) {
	if app := m.application; app != nil {
		delete(app.managers, m)
		delete(app.listening, m)
		if app.named[m.Name] == m {
			delete(app.named, m.Name)
		}
		app.watched -= m.watched
	}
	m.managerRow, m.application, m.narrowedFrom = managerRow{}, nil, nil
	if row == nil {
		delete(c.managers, m.id)
		return
	}
	m.managerRow = *row
	if row.Ended != "" {
		return
	}
	app := c.application(row.Application)
	m.application, app.managers[m] = app, struct{}{}
	app.watched += m.watched
	if row.Listening {
		app.listening[m] = struct{}{}
	}
	if row.Name != "" {
		app.named[row.Name] = m
	}
}

func (c *catalog) setNotification(m *manager, id int32, row *notificationRow) {
	before := m.watched
	if old := m.notifications[id]; old != nil {
		c.index.remove(old)
		delete(m.notifications, id)
		if m.byCriteria[old.key()] == old {
			delete(m.byCriteria, old.key())
		}
		m.watched -= len(old.Users)
	}
	if row != nil {
		if m.notifications == nil {
			m.notifications, m.byCriteria = make(map[int32]*subscription), make(map[criteriaKey]*subscription)
		}
		n := &subscription{notificationRow: *row, manager: m, id: id}
		m.notifications[id], m.byCriteria[n.key()] = n, n
		m.watched += len(n.Users)
		c.index.add(n)
	}
	if m.application != nil {
		m.application.watched += m.watched - before
	}
	if m.Application == "" && len(m.notifications) == 0 {
		delete(c.managers, m.id)
	}
}

func (c *catalog) setProvision(key string, row *Provision) {
	if old := c.provisions[key]; old != nil {
		c.index.remove(old)
		delete(old.provisioned.provisions, old)
		delete(c.provisions, key)
	}
	if row != nil {
		n := &subscription{notificationRow: notificationRow{Criteria: row.Criteria}, provisioned: c.application(row.Application), id: row.ID}
		c.provisions[key], n.provisioned.provisions[n] = n, struct{}{}
		c.index.add(n)
	}
}

// SetAgreement gives an application its agreement, within a command that touches
// everything. It holds at once, also for sessions that are open. nil removes the
// application, ends its managers and withdraws its provisioned notifications.
func (s *Service) SetAgreement(tx store.Tx, id string, a *types.Agreement) {
	if a != nil {
		agreementTable.Put(tx, id, *a)
		return
	}
	app := s.catalog.application(id)
	for m := range app.managers {
		s.endManager(tx, m, "its application was removed")
	}
	for n := range app.provisions {
		provisionTable.Delete(tx, strconv.Itoa(int(n.id)))
	}
	agreementTable.Delete(tx, id)
}

// Agreement returns an application's agreement, within a command.
func (s *Service) Agreement(tx store.Tx, id string) (types.Agreement, bool) {
	return agreementTable.Get(tx, id)
}
