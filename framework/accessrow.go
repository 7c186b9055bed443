package framework

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"net/netip"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/dial"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// accessTable is keyed by the application's ID, a slash and the fingerprint of the
// session's secret. A command that adds a row touches the key of the ID and slash alone,
// so that the rows are counted by one command at a time.
const accessTable store.Table[accessRow] = "access"

// maxAccess is the number of access sessions that one application can have.
const maxAccess = 256

// An accessRow is an access session.
type accessRow struct {
	Application string     `json:"application"`
	Source      netip.Addr `json:"source"`
	// Proof, and Secret, which is a fingerprint, are what the session rests on.
	Proof  proof  `json:"proof"`
	Secret string `json:"secret"`
	// Client is the application's IpClientAccess, if it has one.
	Client op.Ref `json:"client,omitempty"`
	// Signing is NULL as the application spells it, once it has chosen.
	Signing *string `json:"signing,omitempty"`
	// Obtained has the interfaces in use by name, each with its callback object.
	Obtained map[string]op.Ref `json:"obtained,omitempty"`
	// Agreements has, by service token, the object to tell when each one ends.
	Agreements map[string]op.Ref `json:"agreements,omitempty"`
	// Pulse is the heartbeat that the application has asked for.
	Pulse pulse `json:"pulse,omitzero"`
	// Supervised is the interval at which it has agreed to send its own, and
	// Pulsed when it last did.
	Supervised time.Duration `json:"supervised,omitempty"`
	Pulsed     time.Time     `json:"pulsed,omitzero"`
	// Lost is when the application stopped showing signs of life.
	Lost time.Time `json:"lost,omitzero"`
}

func fingerprint(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// revoked says why the session's proof no longer holds for app, or returns "".
func (r *accessRow) revoked(app *Application) string {
	switch {
	case app == nil:
		return "its application was removed"
	case r.Proof == bySecret && r.Secret != fingerprint(app.Secret):
		return "its application's secret was replaced"
	case !app.allows(r.Proof, r.Source):
		return "its way of authenticating is no longer allowed"
	}
	return ""
}

func (r *accessRow) rule(app *Application) dial.Rule {
	if app == nil {
		return dial.Rule{Caller: r.Source}
	}
	return dial.Rule{Caller: r.Source, Hosts: app.CallbackHosts}
}

func (r *accessRow) algorithm() string {
	if r.Signing == nil {
		return "NULL"
	}
	return *r.Signing
}

// A session is an access session as it stood when a call found it.
type session struct {
	*entrance
	// name is the application's ID, a slash and the secret. It is "" in a sweep.
	name   string
	rowKey string
	row    accessRow
	app    *Application // nil in a sweep, if it has been removed
}

func (e *entrance) sessionNamed(name string) *session {
	id, secret, _ := strings.Cut(name, "/")
	return &session{entrance: e, name: name, rowKey: id + "/" + fingerprint(secret)}
}

func (s *session) refer(ctx context.Context, typeID, kind string) op.Ref {
	return s.transport.Refer(ctx, typeID, kind+"/"+s.name)
}

func (s *session) remote(ref op.Ref) fw.Remote {
	return s.transport.Remote(s.row.Application, s.row.rule(s.app), ref)
}

// read returns the session's row and application, if the session still holds.
func (s *session) read(tx store.Tx) (row accessRow, app *Application, ok bool) {
	if row, ok = accessTable.Get(tx, s.rowKey); ok {
		app, _ = s.load(tx, row.Application)
	}
	return row, app, ok && row.revoked(app) == ""
}

// A reach says whether a command changes managers, which holds up all nodes, or one row only.
type reach bool

const rowOnly, withManagers reach = false, true

// atomically runs a command that has no result.
func (f *Framework) atomically(ctx context.Context, row store.RowID, r reach, run func(store.Tx) error) error {
	touches := func(fp *store.Footprint) {
		fp.Rows, fp.Everything = append(fp.Rows, row), fp.Everything || r == withManagers
	}
	_, err := store.Do(ctx, f.service.Writer(), touches, func(tx store.Tx) (struct{}, error) { return struct{}{}, run(tx) })
	return asException(err)
}

// amend changes the session's row, unless edit refuses. edit may run more than once.
func (s *session) amend(ctx context.Context, r reach, edit func(store.Tx, *accessRow) error) error {
	return s.atomically(ctx, accessTable.Row(s.rowKey), r, func(tx store.Tx) error {
		row, _, ok := s.read(tx)
		if !ok {
			return exception(types.P_ACCESS_DENIED, "the access session has ended")
		}
		if err := edit(tx, &row); err != nil {
			return err
		}
		row.Lost = time.Time{}
		accessTable.Put(tx, s.rowKey, row)
		return nil
	})
}

func (e *entrance) openAccess(ctx context.Context, row accessRow) (op.Ref, error) {
	s := e.sessionNamed(row.Application + "/" + rand.Text())
	var displaced string
	err := e.atomically(ctx, accessTable.Row(row.Application+"/"), rowOnly, func(tx store.Tx) (err error) {
		if app, _ := e.load(tx, row.Application); row.revoked(app) != "" {
			return exception(types.P_ACCESS_DENIED, "the application has changed during the handshake; start another")
		}
		if displaced, err = findRoom(tx, row.Application); err == nil {
			accessTable.Put(tx, s.rowKey, row)
		}
		return err
	})
	if err == nil && displaced != "" {
		_, err = (&session{entrance: e, rowKey: displaced}).end(ctx, "it did not answer, and a new one needed its place")
	}
	if err != nil {
		return "", err
	}
	e.log.Info("access granted", "application", row.Application, "from", row.Source, "proof", row.Proof)
	return s.refer(ctx, fw.IpAccessType, accessKind), nil
}

// findRoom returns the key of the session that has been lost for longest, if the
// application has all that it can have. Logins that race may name the same one.
func findRoom(tx store.Tx, application string) (oldest string, _ error) {
	count := 0
	var since time.Time
	for key, row := range accessTable.Scan(tx, application+"/", "", 2*maxAccess) {
		if count++; !row.Lost.IsZero() && (oldest == "" || row.Lost.Before(since)) {
			oldest, since = key, row.Lost
		}
	}
	switch {
	case count < maxAccess:
		return "", nil
	case oldest == "" || count == 2*maxAccess:
		return "", commonException(types.P_RESOURCES_UNAVAILABLE, "the application has %d access sessions, which is the limit; end some", maxAccess)
	}
	return oldest, nil
}

// end ends the session with its agreements, and reports whether it was still there.
func (s *session) end(ctx context.Context, because string) (found bool, _ error) {
	var row accessRow
	var undelivered uint64
	err := s.atomically(ctx, accessTable.Row(s.rowKey), withManagers, func(tx store.Tx) error {
		row, found = accessTable.Get(tx, s.rowKey)
		undelivered = 0
		for token := range row.Agreements {
			undelivered += s.service.RemoveManager(tx, row.Application, agreementName(token))
		}
		accessTable.Delete(tx, s.rowKey)
		return nil
	})
	if err != nil || !found {
		return false, err
	}
	s.log.Info("access ended", "application", row.Application, "from", row.Source, "because", because, "undelivered", undelivered)
	return true, nil
}
