package admin

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/types"
)

// A backupStore is a store that makes its own backups.
type backupStore interface {
	Backup(context.Context, io.Writer) error
	Changes(after bolt.Mark) ([]byte, error)
}

func (s *Server) backupRoutes() []route {
	return []route{{http.MethodGet, "/backup", s.backup}, {http.MethodGet, "/backup/changes", s.changes}}
}

func (s *Server) backupStore() (backupStore, error) {
	store, ok := s.config.Store.(backupStore)
	if !ok {
		return nil, types.ErrNotSupported.Errorf("this store is in PostgreSQL; back it up with pg_dump or pg_basebackup")
	}
	return store, nil
}

func (s *Server) changes(w http.ResponseWriter, r *http.Request) error {
	store, err := s.backupStore()
	if err != nil {
		return err
	}
	query := r.URL.Query()
	id, idErr := strconv.ParseUint(query.Get("store"), 10, 64)
	position, positionErr := strconv.ParseUint(query.Get("position"), 10, 64)
	checksum, checksumErr := strconv.ParseUint(query.Get("checksum"), 10, 32)
	if errors.Join(idErr, positionErr, checksumErr) != nil {
		return types.ErrInvalidArgument.Errorf("store, position and checksum must all be given, as whole numbers")
	}
	changes, err := store.Changes(bolt.Mark{Store: id, Position: position, Checksum: uint32(checksum)})
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Length", strconv.Itoa(len(changes)))
	_, _ = w.Write(changes) // a follower that has gone asks again
	return nil
}

func (s *Server) backup(w http.ResponseWriter, r *http.Request) error {
	store, err := s.backupStore()
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	err = netguard.Stream(w, r, s.log, func(body io.Writer) error { return store.Backup(r.Context(), body) })
	if err == nil {
		s.logAction(r, "ok")
	}
	return err
}
