package catalog

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/time/rate"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Mirror takes in a row that has changed; value is nil if it was deleted. It returns the
// manager that the row belongs to, if there is one.
func (c *Catalog) Mirror(id store.RowID, value []byte) (changed *Manager, err error) {
	switch id.Table {
	case string(agreementTable):
		err = mirror(agreementTable, id.Key, value, c.setAgreement)
	case string(provisionTable):
		err = mirror(provisionTable, id.Key, value, c.setProvision)
	case string(notificationTable):
		err = mirror(notificationTable, id.Key, value, func(key string, row *NotificationRow) {
			manager, assignment, _ := strings.Cut(key, "/")
			changed = c.managerEntry(store.MailboxID(number(manager)))
			c.setNotification(changed, int32(number(assignment)), row)
		})
	case string(managerTable):
		err = mirror(managerTable, id.Key, value, func(key string, row *ManagerRow) {
			changed = c.managerEntry(store.MailboxID(number(key)))
			c.setManager(changed, row)
		})
	default:
		err = fmt.Errorf("the catalog has an unknown table, %s", id.Table)
	}
	return changed, err
}

func mirror[T any](table store.Table[T], key string, value []byte, set func(key string, row *T)) error {
	row, err := table.Decode(key, value)
	if err == nil {
		set(key, row)
	}
	return err
}

// number reads a part of a key, and gives 0 for anything else.
func number(text string) uint64 {
	n, _ := strconv.ParseUint(text, 10, 63)
	return n
}

// applicationEntry and managerEntry make the entry if it is missing, because rows can
// arrive in any order.
func (c *Catalog) applicationEntry(id string) *Application {
	if c.applications[id] == nil {
		c.applications[id] = &Application{
			ID: id, managers: make(map[*Manager]struct{}),
			named: make(map[string]*Manager), provisions: make(map[*Notification]struct{}),
		}
	}
	return c.applications[id]
}

func (c *Catalog) managerEntry(id store.MailboxID) *Manager {
	if c.managers[id] == nil {
		c.managers[id] = &Manager{ID: id}
	}
	return c.managers[id]
}

func (c *Catalog) setAgreement(id string, a *types.Agreement) {
	app := c.applicationEntry(id)
	app.Agreement, app.limiter = a, nil
	if a != nil && a.Rate > 0 {
		app.limiter = rate.NewLimiter(rate.Limit(a.Rate), a.Rate)
	}
}

func (c *Catalog) setManager(m *Manager, row *ManagerRow) {
	if app := m.Owner; app != nil {
		delete(app.managers, m)
		c.setListening(m, false)
		if app.named[m.Name] == m {
			delete(app.named, m.Name)
		}
		app.Watched -= m.watched
	}
	m.ManagerRow, m.Owner, m.narrowedFrom = ManagerRow{}, nil, nil
	if row == nil {
		delete(c.managers, m.ID)
		return
	}
	m.ManagerRow = *row
	if row.Ended != "" {
		return
	}
	app := c.applicationEntry(row.Application)
	m.Owner, app.managers[m] = app, struct{}{}
	app.Watched += m.watched
	c.setListening(m, row.Listening)
	if row.Name != "" {
		app.named[row.Name] = m
	}
}

func (c *Catalog) setListening(m *Manager, listening bool) {
	id := m.listensTo()
	if listening {
		if c.listening[id] == nil {
			c.listening[id] = make(map[*Manager]struct{})
		}
		c.listening[id][m] = struct{}{}
		return
	}
	delete(c.listening[id], m)
	if len(c.listening[id]) == 0 {
		delete(c.listening, id)
	}
}

func (c *Catalog) setNotification(m *Manager, id int32, row *NotificationRow) {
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
			m.notifications, m.byCriteria = make(map[int32]*Notification), make(map[criteriaKey]*Notification)
		}
		n := &Notification{NotificationRow: *row, manager: m, ID: id}
		m.notifications[id], m.byCriteria[n.key()] = n, n
		m.watched += len(n.Users)
		c.index.add(n)
	}
	if m.Owner != nil {
		m.Owner.Watched += m.watched - before
	}
	if m.Application == "" && len(m.notifications) == 0 {
		delete(c.managers, m.ID)
	}
}

func (c *Catalog) setProvision(key string, row *Provision) {
	if old := c.provisions[key]; old != nil {
		c.index.remove(old)
		delete(old.provisioned.provisions, old)
		delete(c.provisions, key)
	}
	if row != nil {
		n := &Notification{NotificationRow: NotificationRow{Criteria: row.Criteria}, provisioned: c.applicationEntry(row.Application), ID: row.ID}
		c.provisions[key], n.provisioned.provisions[n] = n, struct{}{}
		c.index.add(n)
	}
}
