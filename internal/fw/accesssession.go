package fw

import (
	"context"
	"crypto/rand"
	"strings"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A session is an access session as it stood when a call found it.
type session struct {
	*Entrance
	// name is the application's ID, a slash and the secret. It is "" in a sweep.
	name   string
	rowKey string
	row    accessRow
	app    *framework.Application // nil in a sweep, if it has been removed
}

func (e *Entrance) sessionNamed(name string) *session {
	id, secret, _ := strings.Cut(name, "/")
	return &session{Entrance: e, name: name, rowKey: id + "/" + fingerprint(secret)}
}

func (s *session) refer(ctx context.Context, typeID, kind string) op.Ref {
	return s.transport.Refer(ctx, typeID, kind+"/"+s.name)
}

func (s *session) remote(ref op.Ref) Remote {
	return s.transport.Remote(s.row.Application, s.row.rule(s.app), ref)
}

// read returns the session's row and application, if the session still holds.
func (s *session) read(tx store.Tx) (row accessRow, app *framework.Application, ok bool) {
	row, ok = accessTable.Get(tx, s.rowKey)
	if ok {
		app, _ = s.load(tx, row.Application)
	}
	return row, app, ok && row.revoked(app) == ""
}

// A reach says whether a command changes managers, which holds up all nodes, or one row only.
type reach bool

const rowOnly, withManagers reach = false, true

// atomically runs a command that has no result.
func (f *Framework) atomically(ctx context.Context, row store.RowID, r reach, run func(store.Tx) error) error {
	touches := func(fp *store.LockSet) {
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

// rewrite is amend for changes that are no sign of life.
func (s *session) rewrite(ctx context.Context, edit func(*accessRow)) error {
	return s.atomically(ctx, accessTable.Row(s.rowKey), rowOnly, func(tx store.Tx) error {
		if row, found := accessTable.Get(tx, s.rowKey); found {
			edit(&row)
			accessTable.Put(tx, s.rowKey, row)
		}
		return nil
	})
}

func (e *Entrance) openAccess(ctx context.Context, row accessRow) (op.Ref, error) {
	s := e.sessionNamed(row.Application + "/" + rand.Text())
	var displaced string
	err := e.atomically(ctx, accessTable.Row(row.Application+"/"), rowOnly, func(tx store.Tx) (err error) {
		if app, _ := e.load(tx, row.Application); row.revoked(app) != "" {
			return exception(types.P_ACCESS_DENIED, "the application has changed during the handshake; start another")
		}
		displaced, err = findRoom(tx, row.Application)
		if err == nil {
			accessTable.Put(tx, s.rowKey, row)
		}
		return err
	})
	if err != nil {
		return "", err
	}
	if displaced != "" {
		// The new session is stored, so this must not fail the call. The next login tries again.
		_, _ = (&session{Entrance: e, rowKey: displaced}).end(ctx, "it did not answer, and a new one needed its place")
	}
	e.log.Info("access granted", "application", row.Application, "from", row.Source, "proof", row.Proof)
	return s.refer(ctx, IpAccessType, accessKind), nil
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
