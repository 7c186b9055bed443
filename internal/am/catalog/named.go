package catalog

import "github.com/osa-am/parlay/internal/store"

// Named returns an application's live manager with a name, or nil.
func (c *Catalog) Named(application, name string) *Manager {
	if app, err := c.Application(application); err == nil {
		return app.named[name]
	}
	return nil
}

// RemoveManager removes a named manager, if it is there, and returns the number of
// messages that went undelivered.
func (c *Catalog) RemoveManager(tx store.Tx, application, name string) (undelivered uint64) {
	if m := c.Named(application, name); m != nil {
		undelivered = tx.Mailbox(m.ID).Waiting()
		m.Remove(tx)
	}
	return undelivered
}

// Delivered returns how many messages a named manager has delivered, and whether the
// manager is live.
func (c *Catalog) Delivered(tx store.Tx, application, name string) (messages uint64, live bool) {
	m := c.Named(application, name)
	if m == nil {
		return 0, false
	}
	return tx.Mailbox(m.ID).Acknowledged - m.Dropped, true
}
