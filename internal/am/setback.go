package am

import (
	"context"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/store"
)

// endSetBackSessions ends every session of a store that has just been restored or salvaged.
// A client's acknowledgements and call numbers may be ahead of such a store, and resuming
// with them would skip messages in silence. Managers whose messages are pushed stay: their
// receivers keep no such numbers, and could not be told to subscribe again.
func (s *Service) endSetBackSessions(ctx context.Context) error {
	_, err := store.Do(ctx, s.writer, nil, func(tx store.Tx) (bool, error) {
		setBack, found := store.SetBackTable.Get(tx, store.RecoveryKey)
		if !found {
			return false, nil
		}
		for m := range s.catalog.Managers() {
			if m.Transport == catalog.Session && m.Ended == "" {
				s.catalog.EndManager(tx, m, setBack.Cause)
			}
		}
		store.SetBackTable.Delete(tx, store.RecoveryKey)
		return true, nil
	})
	return err
}
