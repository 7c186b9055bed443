package admin

import (
	"context"
	"io"
	"net/http"
	"time"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// A backupStore is a store that makes its own backups.
type backupStore interface {
	Backup(context.Context, io.Writer) error
}

func (s *Server) backupRoutes() []route { return []route{{http.MethodGet, "/backup", s.backup}} }

func (s *Server) backup(w http.ResponseWriter, r *http.Request) error {
	store, ok := s.config.Store.(backupStore)
	if !ok {
		return types.ErrNotSupported.Errorf("this store is in PostgreSQL; back it up with pg_dump or pg_basebackup")
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	control := http.NewResponseController(w)
	// The server's timeouts are for whole requests, and would cut a long backup off.
	_ = control.SetReadDeadline(time.Time{})
	err := store.Backup(r.Context(), deadlineWriter{w, control})
	if err != nil {
		s.log.Error("a backup failed", "from", netguard.Source(r.RemoteAddr), "error", err)
		// Status 200 may have been sent, so only breaking the connection reports the failure.
		panic(http.ErrAbortHandler)
	}
	logAction(s.log, r, "ok")
	return nil
}

// A deadlineWriter sets a new deadline for each write.
type deadlineWriter struct {
	io.Writer
	control *http.ResponseController
}

func (w deadlineWriter) Write(p []byte) (int, error) {
	if err := w.control.SetWriteDeadline(time.Now().Add(time.Minute)); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
