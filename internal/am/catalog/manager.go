package catalog

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"iter"
	"maps"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Transport names the way that a manager's messages travel.
type Transport string

// The transports that the service itself knows. Any other has only to register a sender.
const (
	// Session is that of managers whose application fetches its messages over a connection.
	// The messages of all other transports are pushed.
	Session Transport = "session"
	// SOAP is that of the managers behind Parlay X subscriptions.
	SOAP Transport = "soap"
	// Webhook is that of the managers behind webhooks. Each has a row in [store.Secrets], keyed by its name.
	Webhook Transport = "webhook"
)

// A ManagerSpec describes a manager: one application's instance of IpAccountManager.
type ManagerSpec struct {
	// Application owns the manager, and its agreement applies.
	Application string    `json:"application"`
	Transport   Transport `json:"carrier"`
	// Name is optional, and unique among the application's managers.
	Name string `json:"name,omitempty"`
	// Terms narrow the agreement for this manager, except for the rate.
	Terms *types.Agreement `json:"terms,omitempty"`
	// OnBehalfOf is the application that the manager acts for, if not Application. The history
	// names it, and enableNotifications gives its provisions.
	OnBehalfOf string `json:"on_behalf_of,omitempty"`
	// Actor is the member of staff whose command line has the session. Their role and limit apply.
	Actor string `json:"actor,omitempty"`
	// Data is the transport's own, and is handed to its sender.
	Data string `json:"data,omitempty"`
}

// A ManagerRow is what is stored of a manager.
type ManagerRow struct {
	ManagerSpec
	// Secret is the SHA-256 of the token.
	Secret  []byte    `json:"secret"`
	Created time.Time `json:"created"`
	// Callbacks is setCallback's stack, and NetworkCallbacks enableNotifications'.
	Callbacks        []op.Ref `json:"callbacks,omitempty"`
	NetworkCallbacks []op.Ref `json:"network_callbacks,omitempty"`
	Listening        bool     `json:"listening,omitempty"`
	LastNotification int32    `json:"last_notification,omitempty"`
	// ListensTo is the application whose provisions enableNotifications has started, if not
	// Application. Format 1 lacks it, so its managers hear what they did until they enable again.
	ListensTo string `json:"listens_to,omitempty"`
	// Epoch counts attachments. Only the latest can call.
	Epoch uint64 `json:"epoch,omitempty"`
	// Client and Attempt are those that the latest attachment gave.
	Client  uint64 `json:"client,omitempty"`
	Attempt uint64 `json:"attempt,omitempty"`
	// Expires is when the sweep removes the manager; zero is never.
	Expires time.Time `json:"expires,omitzero"`
	// Ended says why the manager was ended. The row then stays to tell that.
	Ended string `json:"ended,omitempty"`
	// Dropped counts the messages that were dropped for their age, and DroppedThrough is the
	// sequence number of the latest.
	Dropped        uint64 `json:"dropped,omitempty"`
	DroppedThrough uint64 `json:"dropped_through,omitempty"`
}

// A Manager is the catalog's entry for one. Its ID is also that of its mailbox.
type Manager struct {
	ManagerRow
	ID store.MailboxID
	// Owner is nil unless the manager is live.
	Owner *Application

	notifications map[int32]*Notification
	byCriteria    map[criteriaKey]*Notification
	watched       int
	// narrowed is narrowedFrom within Terms.
	narrowed, narrowedFrom *types.Agreement
}

// Live reports whether m can be used. m may be nil.
func (m *Manager) Live() bool {
	return m != nil && m.Owner != nil && m.Owner.Agreement != nil
}

// Agreement returns what a live manager may do: its application's agreement, within its Terms.
func (m *Manager) Agreement() *types.Agreement {
	if a := m.Owner.Agreement; m.narrowedFrom != a {
		m.narrowed, m.narrowedFrom = agreement.Narrow(a, m.Terms), a
	}
	return m.narrowed
}

func (m *Manager) key() string { return strconv.FormatUint(uint64(m.ID), 10) }

// Update saves a change to the manager's row.
func (m *Manager) Update(tx store.Tx, change func(*ManagerRow)) {
	row := m.ManagerRow
	change(&row)
	managerTable.Put(tx, m.key(), row)
}

// A Token is a manager's token, hashed so that it can be compared with the stored one. Its
// text is the manager's ID, a dot and a secret.
type Token struct {
	ID   store.MailboxID
	hash [sha256.Size]byte
}

// ParseToken reads a token. Any text that is not one gives a token that finds no manager.
func ParseToken(text string) Token {
	id, _, _ := strings.Cut(text, ".")
	return Token{store.MailboxID(number(id)), sha256.Sum256([]byte(text))}
}

// Find returns the manager that a token stands for, and an error unless it is live.
func (c *Catalog) Find(t Token) (*Manager, error) {
	m := c.managers[t.ID]
	if m == nil || subtle.ConstantTimeCompare(m.Secret, t.hash[:]) != 1 {
		return nil, UnknownSession()
	}
	return m, m.Check()
}

// Manager returns the manager with an ID, which may have ended, or nil.
func (c *Catalog) Manager(id store.MailboxID) *Manager { return c.managers[id] }

// Managers yields all managers in no order, including those that have ended.
func (c *Catalog) Managers() iter.Seq[*Manager] { return maps.Values(c.managers) }

// Check returns why m cannot be used, or nil. m may be nil.
func (m *Manager) Check() error {
	switch {
	case m.Live():
		return nil
	case m != nil && m.Ended != "":
		return types.ErrSessionEnded.Errorf("the session was ended because %s; open a new one", m.Ended)
	}
	return UnknownSession()
}

// UnknownSession is the refusal of a token that stands for no manager that its caller may use.
func UnknownSession() error {
	return types.ErrUnknownSession.Errorf("there is no such session; it may have been closed, have expired, or be newer than a backup that was restored")
}

// AddManager makes a manager. Whoever has the token that it returns can use the manager.
func (c *Catalog) AddManager(tx store.Tx, spec ManagerSpec) (_ *Manager, token string, _ error) {
	app, err := c.Application(spec.Application)
	if err = cmp.Or(err, c.config.CheckText(spec.Name, spec.OnBehalfOf)); err != nil {
		return nil, "", err
	}
	if app.named[spec.Name] != nil {
		return nil, "", types.ErrExists.Errorf("the name %.64q is in use", spec.Name)
	}
	if len(app.managers) >= c.config.Managers {
		return nil, "", types.ErrTooMany.Errorf("the application has %d sessions, which is the limit; end some", len(app.managers))
	}
	id := nextID(tx, "managers")
	key := strconv.FormatUint(id, 10)
	token = key + "." + rand.Text()
	hash := ParseToken(token).hash
	row := ManagerRow{ManagerSpec: spec, Secret: hash[:], Created: c.config.Now()}
	if spec.Transport == Session {
		row.Expires = row.Created.Add(c.config.SessionLifetime)
	}
	managerTable.Put(tx, key, row)
	return c.managerEntry(store.MailboxID(id)), token, nil
}

// empty deletes the manager's notifications and messages, and a webhook's secret.
func (m *Manager) empty(tx store.Tx) {
	if m.Transport == Webhook {
		store.Secrets.Delete(tx, m.Name)
	}
	for _, n := range m.notifications {
		m.DeleteNotification(tx, n.ID)
	}
	tx.DropMailbox(m.ID)
}

// Remove deletes the manager with its notifications and messages.
func (m *Manager) Remove(tx store.Tx) {
	m.empty(tx)
	managerTable.Delete(tx, m.key())
}

// EndManager removes a manager against its application's will. Its row stays for a
// session's lifetime, to tell the application why.
func (c *Catalog) EndManager(tx store.Tx, m *Manager, because string) {
	c.config.Log.Warn("ending a session", "application", m.Application, "session", m.ID, "because", because, "undelivered", tx.Mailbox(m.ID).Waiting())
	m.empty(tx)
	m.Update(tx, func(row *ManagerRow) {
		row.Ended = because
		row.Expires = c.config.Now().Add(c.config.SessionLifetime)
	})
}

// DropMessages drops a manager's unacknowledged messages up to a sequence number, because
// they are older than age. The manager goes on with the later ones.
func (c *Catalog) DropMessages(tx store.Tx, id store.MailboxID, through uint64, age time.Duration) {
	m, box := c.managers[id], tx.Mailbox(id)
	if !m.Live() || box.Acknowledged >= through {
		return
	}
	dropped := through - box.Acknowledged
	c.config.Log.Warn("dropping undelivered callbacks", "application", m.Application, "session", id, "dropped", dropped, "older_than", age)
	tx.Acknowledge(id, through)
	m.Update(tx, func(row *ManagerRow) {
		row.Dropped += dropped
		row.DroppedThrough = through
	})
}
