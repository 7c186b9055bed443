package am

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Carrier names the way that a manager's messages travel.
type Carrier string

// Session is the carrier of managers whose application fetches its messages
// through an [Attachment]. Every other carrier has a [Courier].
const Session Carrier = "session"

// A ManagerSpec describes a manager: one application's instance of IpAccountManager.
type ManagerSpec struct {
	// Application owns the manager, and its agreement applies.
	Application string  `json:"application"`
	Carrier     Carrier `json:"carrier"`
	// Name is optional, and unique among the application's managers.
	Name string `json:"name,omitempty"`
	// Terms narrow the agreement for this manager, except for the rate.
	Terms *types.Agreement `json:"terms,omitempty"`
	// OnBehalfOf is who the history names, if not Application.
	OnBehalfOf string `json:"on_behalf_of,omitempty"`
	// Data is the carrier's own, and is handed to its courier.
	Data string `json:"data,omitempty"`
}

type managerRow struct {
	ManagerSpec
	// Secret is the SHA-256 of the token.
	Secret  []byte    `json:"secret"`
	Created time.Time `json:"created"`
	// Callbacks is setCallback's stack, and NetworkCallbacks enableNotifications'.
	Callbacks        []op.Ref `json:"callbacks,omitempty"`
	NetworkCallbacks []op.Ref `json:"network_callbacks,omitempty"`
	Listening        bool     `json:"listening,omitempty"`
	LastNotification int32    `json:"last_notification,omitempty"`
	// Epoch counts attachments. Only the latest can call.
	Epoch uint64 `json:"epoch,omitempty"`
	// Client and Attempt are those that the latest attachment gave.
	Client  uint64 `json:"client,omitempty"`
	Attempt uint64 `json:"attempt,omitempty"`
	// Expires is when the sweep removes the manager; zero is never.
	Expires time.Time `json:"expires,omitzero"`
	// Ended says why the manager was ended. The row then stays to tell that.
	Ended string `json:"ended,omitempty"`
}

// A manager is the catalog's entry for one. Its ID is also that of its mailbox.
type manager struct {
	managerRow
	id store.MailboxID
	// application is nil unless the manager is live.
	application   *application
	notifications map[int32]*subscription
	byCriteria    map[criteriaKey]*subscription
	watched       int
	// narrowed is narrowedFrom within Terms.
	narrowed, narrowedFrom *types.Agreement
}

func (m *manager) live() bool {
	return m != nil && m.application != nil && m.application.agreement != nil
}

func (m *manager) agreement() *types.Agreement {
	if a := m.application.agreement; m.narrowedFrom != a {
		m.narrowed, m.narrowedFrom = agreement.Narrow(a, m.Terms), a
	}
	return m.narrowed
}

func (m *manager) key() string { return strconv.FormatUint(uint64(m.id), 10) }

// update saves a change to the manager's row.
func (m *manager) update(tx store.Tx, change func(*managerRow)) {
	row := m.managerRow
	change(&row)
	managerTable.Put(tx, m.key(), row)
}

// maxStack is how many callback references are remembered. The standard has no way
// to withdraw one, so the oldest makes room.
const maxStack = 16

// stacked returns stack with ref on top.
func stacked(stack []op.Ref, ref op.Ref) []op.Ref {
	if ref == "" {
		return stack
	}
	stack = append([]op.Ref{ref}, slices.DeleteFunc(slices.Clone(stack), func(r op.Ref) bool { return r == ref })...)
	return stack[:min(len(stack), maxStack)]
}

// A handle is a token taken apart. A token is a manager's ID, a dot and a secret.
type handle struct {
	id     store.MailboxID
	secret [sha256.Size]byte
}

func handleOf(token string) handle {
	id, _, _ := strings.Cut(token, ".")
	return handle{store.MailboxID(number(id)), sha256.Sum256([]byte(token))}
}

// find returns the live manager that a token stands for.
func (c *catalog) find(h handle) (*manager, error) {
	m := c.managers[h.id]
	if m == nil || subtle.ConstantTimeCompare(m.Secret, h.secret[:]) != 1 {
		m = nil
	}
	return m, m.check()
}

// check says why m cannot be used, if that is so.
func (m *manager) check() error {
	switch {
	case m.live():
		return nil
	case m != nil && m.Ended != "":
		return types.ErrSessionEnded.Errorf("the session was ended because %s; open a new one", m.Ended)
	}
	return types.ErrUnknownSession.Errorf("there is no such session; it may have been closed or have expired")
}

func (s *Service) createManager(tx store.Tx, spec ManagerSpec) (_ *manager, token string, _ error) {
	app, err := s.catalog.agreed(spec.Application)
	if err = cmp.Or(err, s.checkText(spec.Name, spec.OnBehalfOf)); err != nil {
		return nil, "", err
	}
	if app.named[spec.Name] != nil {
		return nil, "", types.ErrExists.Errorf("the name %.64q is in use", spec.Name)
	}
	if len(app.managers) >= s.config.Limits.Managers {
		return nil, "", types.ErrTooMany.Errorf("the application has %d sessions, which is the limit; end some", len(app.managers))
	}
	id := nextID(tx, "managers")
	key := strconv.FormatUint(id, 10)
	token = key + "." + rand.Text()
	secret := handleOf(token).secret
	row := managerRow{ManagerSpec: spec, Secret: secret[:], Created: s.now()}
	if spec.Carrier == Session {
		row.Expires = row.Created.Add(s.config.Limits.SessionLifetime)
	}
	managerTable.Put(tx, key, row)
	return s.catalog.manager(store.MailboxID(id)), token, nil
}

func (s *Service) emptyManager(tx store.Tx, m *manager) {
	for _, n := range m.notifications {
		notificationTable.Delete(tx, m.notificationKey(n.id))
	}
	tx.DropMailbox(m.id)
}

func (s *Service) removeManager(tx store.Tx, m *manager) {
	s.emptyManager(tx, m)
	managerTable.Delete(tx, m.key())
}

// endManager removes a manager against its application's will, and keeps the reason.
func (s *Service) endManager(tx store.Tx, m *manager, because string) {
	s.config.Log.Warn("ending a session", "application", m.Application, "session", m.id, "because", because, "undelivered", tx.Mailbox(m.id).Waiting())
	s.emptyManager(tx, m)
	m.update(tx, func(row *managerRow) { row.Ended, row.Expires = because, s.now().Add(s.config.Limits.SessionLifetime) })
}
