package bolt

import (
	"bytes"
	"strings"

	"github.com/osa-am/parlay/internal/store"
)

// EachRow visits the rows of every table, until visit fails. Batches wait meanwhile.
func (s *Store) EachRow(visit func(id store.RowID, value []byte) error) error {
	var stopped error
	err := s.transact(func(t *tx) error {
		for key, value := range t.rows("", afterReferences) {
			if id := rowID(key); !strings.HasPrefix(id.Table, ownTables) {
				stopped = visit(id, bytes.Clone(value))
				if stopped != nil {
					break
				}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return stopped
}

// Mailboxes lists every mailbox that has been posted to, empty or not.
func (s *Store) Mailboxes() (boxes []store.Mailbox, err error) {
	err = s.transact(func(*tx) error {
		for _, box := range s.mail.boxes {
			boxes = append(boxes, box.Mailbox)
		}
		return nil
	})
	return boxes, err
}
