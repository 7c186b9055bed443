package admin

import (
	"context"
	"io"
	"net/http"
	"time"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// A backer is a store that makes its own backups.
type backer interface {
	Backup(context.Context, io.Writer) error
}

func (s *Server) backupRoutes() []route { return []route{{http.MethodGet, "/backup", s.backup}} }

func (s *Server) backup(w http.ResponseWriter, r *http.Request) error {
	store, ok := s.config.Store.(backer)
	if !ok {
		return types.ErrNotSupported.Errorf("this store is in PostgreSQL; back it up with pg_dump or pg_basebackup")
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	control := http.NewResponseController(w)
	// The server's timeouts are for whole requests, and would cut a long backup off.
	_ = control.SetReadDeadline(time.Time{})
	err := store.Backup(r.Context(), patientWriter{w, control})
	if err != nil {
		s.log.Error("a backup failed", "from", netguard.Source(r.RemoteAddr), "error", err)
		// The status has gone out, so only a broken connection can say so.
		panic(http.ErrAbortHandler)
	}
	s.log.Info("operator action", "method", r.Method, "path", r.URL.Path, "from", netguard.Source(r.RemoteAddr), "outcome", "ok")
	return nil
}

// A patientWriter gives each write its own time.
type patientWriter struct {
	io.Writer
	control *http.ResponseController
}

func (w patientWriter) Write(p []byte) (int, error) {
	if err := w.control.SetWriteDeadline(time.Now().Add(time.Minute)); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
