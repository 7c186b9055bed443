package fw

import (
	"context"
	"crypto/rand"
	"errors"
	"strings"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An accessSession is a copy of an access session, read at the start of a call.
type accessSession struct {
	*AccessServer
	// name is the application's ID, a slash and the secret. It is "" in a sweep.
	name   string
	rowKey string
	row    accessRow
	app    *framework.Application // nil in a sweep, if it has been removed
}

func (srv *AccessServer) sessionNamed(name string) *accessSession {
	id, secret, _ := strings.Cut(name, "/")
	return &accessSession{AccessServer: srv, name: name, rowKey: id + "/" + fingerprint(secret)}
}

func (s *accessSession) refer(ctx context.Context, typeID, kind string) op.Ref {
	return s.transport.Refer(ctx, typeID, kind+"/"+s.name)
}

func (s *accessSession) remote(ref op.Ref) Remote {
	return s.transport.Remote(s.row.Application, s.row.rule(s.app), ref)
}

// read returns the session's row and application, and whether the session is still valid.
func (s *accessSession) read(tx store.Tx) (row accessRow, app *framework.Application, ok bool) {
	row, ok = accessTable.Get(tx, s.rowKey)
	if ok {
		app, _ = s.load(tx, row.Application)
	}
	return row, app, ok && row.revoked(app) == ""
}

// A lockScope says what a command locks: one row, or everything, as a change of managers needs.
type lockScope bool

const rowOnly, withManagers lockScope = false, true

// atomically runs a command that has no result.
func (f *Framework) atomically(ctx context.Context, row store.RowID, scope lockScope, run func(store.Tx) error) error {
	locks := func(set *store.LockSet) {
		set.Rows, set.Everything = append(set.Rows, row), set.Everything || scope == withManagers
	}
	_, err := store.Do(ctx, f.service.Writer(), locks, func(tx store.Tx) (struct{}, error) { return struct{}{}, run(tx) })
	return asException(err)
}

// update changes the session's row for a call of the application, which also counts as a sign
// of life. edit may refuse, and may run more than once.
func (s *accessSession) update(ctx context.Context, scope lockScope, edit func(store.Tx, *accessRow) error) error {
	return s.atomically(ctx, accessTable.Row(s.rowKey), scope, func(tx store.Tx) error {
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

// updateInBackground changes the session's row without counting that as a sign of life.
func (s *accessSession) updateInBackground(ctx context.Context, edit func(*accessRow)) error {
	return s.atomically(ctx, accessTable.Row(s.rowKey), rowOnly, func(tx store.Tx) error {
		if row, found := accessTable.Get(tx, s.rowKey); found {
			edit(&row)
			accessTable.Put(tx, s.rowKey, row)
		}
		return nil
	})
}

func (srv *AccessServer) openAccess(ctx context.Context, row accessRow) (op.Ref, error) {
	s := srv.sessionNamed(row.Application + "/" + rand.Text())
	var displaced string
	err := srv.atomically(ctx, accessTable.Row(row.Application+"/"), rowOnly, func(tx store.Tx) (err error) {
		if app, _ := srv.load(tx, row.Application); row.revoked(app) != "" {
			return exception(types.P_ACCESS_DENIED, "the application has changed during the handshake; start another")
		}
		displaced, err = findRoom(tx, row.Application)
		if err == nil {
			accessTable.Put(tx, s.rowKey, row)
		}
		return err
	})
	if errors.Is(err, types.ErrTooMany) {
		srv.logRefusedLogin(row.Application, row.Source, err.Error(), "have the application end the access sessions that it no longer uses")
	}
	if err != nil {
		return "", err
	}
	if displaced != "" {
		// The new session is stored, so this must not fail the call. The next login tries again.
		_, _ = (&accessSession{AccessServer: srv, rowKey: displaced}).end(ctx, "it did not answer, and a new one needed its place")
	}
	srv.log.Info("access granted", "application", row.Application, "from", row.Source, "proof", row.Method)
	return s.refer(ctx, IpAccessType, accessKind), nil
}

// end ends the session with its agreements, and reports whether it was still there.
func (s *accessSession) end(ctx context.Context, because string) (found bool, _ error) {
	var row accessRow
	var undelivered uint64
	err := s.atomically(ctx, accessTable.Row(s.rowKey), withManagers, func(tx store.Tx) error {
		row, found = accessTable.Get(tx, s.rowKey)
		undelivered = 0
		for token := range row.ServiceAgreements {
			undelivered += s.service.Catalog().RemoveManager(tx, row.Application, row.managerName(token))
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
