package bolt

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/osa-am/parlay/internal/store"
)

// mail keeps every mailbox in memory. A waiting message costs only its position
// there; its body stays in the journal.
type mail struct {
	// mu lets deliveries read while a batch runs. Writes need Store.mu as well, so
	// code that has locked Store.mu may read without mu.
	mu    sync.Mutex
	boxes map[store.MailboxID]*mailbox

	// Store.mu guards the rest.
	posted       []*mailbox                   // by this batch
	acknowledged []*mailbox                   // since the latest commit
	changed      map[store.MailboxID]*mailbox // since the latest checkpoint; nil if dropped
}

type mailbox struct {
	store.Mailbox
	// waiting has the positions of the messages after Acknowledged.
	waiting []uint64
	// These say which of mail's lists it is on.
	posted, acknowledged, changed bool
}

func (m *mail) init() {
	m.boxes, m.changed = make(map[store.MailboxID]*mailbox), make(map[store.MailboxID]*mailbox)
}

func (m *mail) touch(box *mailbox) {
	if !box.changed {
		box.changed, m.changed[box.ID] = true, box
	}
}

func (m *mail) post(id store.MailboxID, call, position uint64) *mailbox {
	m.mu.Lock()
	defer m.mu.Unlock()
	box := m.boxes[id]
	if box == nil {
		box = &mailbox{Mailbox: store.Mailbox{ID: id}}
		m.boxes[id] = box
	}
	box.Posted++
	box.LastCall = max(box.LastCall, call)
	box.waiting = append(box.waiting, position)
	m.touch(box)
	return box
}

// acknowledge returns the mailbox if that changed it.
func (m *mail) acknowledge(id store.MailboxID, through uint64) *mailbox {
	box := m.boxes[id]
	if box == nil || min(through, box.Posted) <= box.Acknowledged {
		return nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	through = min(through, box.Posted)
	box.waiting = box.waiting[through-box.Acknowledged:]
	if len(box.waiting) == 0 {
		box.waiting = nil
	}
	box.Acknowledged = through
	m.touch(box)
	return box
}

func (m *mail) drop(id store.MailboxID) {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.boxes, id)
	m.changed[id] = nil
}

// restart empties a mailbox whose messages up to a sequence number are lost.
func (m *mail) restart(id store.MailboxID, seq uint64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	box := &mailbox{Mailbox: store.Mailbox{ID: id, Posted: seq, Acknowledged: seq}}
	if old := m.boxes[id]; old != nil {
		box.LastCall = old.LastCall
	}
	m.boxes[id] = box
	m.touch(box)
}

func (m *mail) takePosted() []store.Mailbox {
	var posted []store.Mailbox
	for _, box := range m.posted {
		box.posted = false
		if m.boxes[box.ID] == box {
			posted = append(posted, box.Mailbox)
		}
	}
	m.posted = slices.Delete(m.posted, 0, len(m.posted))
	return posted
}

func (m *mail) hasAcknowledgements() bool { return len(m.acknowledged) > 0 }

func (m *mail) journalAcknowledgements(j *journal) {
	for _, box := range m.acknowledged {
		box.acknowledged = false
		if m.boxes[box.ID] == box {
			j.append(j.begin(acknowledgeRecord).uint(uint64(box.ID)).uint(box.Acknowledged))
		}
	}
	m.acknowledged = slices.Delete(m.acknowledged, 0, len(m.acknowledged))
}

// takeChanged encodes the mailboxes that a checkpoint has to write.
func (m *mail) takeChanged() map[store.MailboxID][]byte {
	encoded := make(map[store.MailboxID][]byte, len(m.changed))
	for id, box := range m.changed {
		encoded[id] = nil
		if box != nil {
			box.changed, encoded[id] = false, encoder{}.mailbox(box)
		}
	}
	clear(m.changed)
	return encoded
}

// oldest returns the position of the oldest waiting message.
func (m *mail) oldest() uint64 {
	oldest := uint64(math.MaxUint64)
	for _, box := range m.boxes {
		if len(box.waiting) > 0 {
			oldest = min(oldest, box.waiting[0])
		}
	}
	return oldest
}

func (e encoder) mailbox(box *mailbox) encoder {
	e = e.uint(box.LastCall).uint(box.Acknowledged).uint(uint64(len(box.waiting)))
	var previous uint64
	for _, position := range box.waiting {
		e, previous = e.uint(position-previous), position
	}
	return e
}

func (d *decoder) mailbox(id store.MailboxID) *mailbox {
	box := &mailbox{Mailbox: store.Mailbox{ID: id, LastCall: d.uint(), Acknowledged: d.uint()}}
	box.waiting = make([]uint64, d.count())
	box.Posted = box.Acknowledged + uint64(len(box.waiting))
	var position uint64
	for i := range box.waiting {
		position += d.uint()
		box.waiting[i] = position
	}
	return box
}

func (t *tx) Mailbox(id store.MailboxID) store.Mailbox {
	if box := t.mail.boxes[id]; box != nil {
		return box.Mailbox
	}
	return store.Mailbox{ID: id}
}

func (t *tx) Post(id store.MailboxID, call uint64, body []byte) store.Mailbox {
	record := t.journal.begin(postRecord).uint(uint64(id)).uint(t.Mailbox(id).Posted + 1).uint(call)
	box := t.mail.post(id, call, t.journal.append(append(record, body...)))
	if !box.posted {
		box.posted, t.mail.posted = true, append(t.mail.posted, box)
	}
	return box.Mailbox
}

func (t *tx) Acknowledge(id store.MailboxID, through uint64) {
	if box := t.mail.acknowledge(id, through); box != nil && !box.acknowledged {
		box.acknowledged, t.mail.acknowledged = true, append(t.mail.acknowledged, box)
	}
}

func (t *tx) DropMailbox(id store.MailboxID) {
	t.journal.append(t.journal.begin(dropRecord).uint(uint64(id)))
	t.mail.drop(id)
}

func (t *tx) Backlog() []store.Mailbox {
	var backlog []store.Mailbox
	for _, box := range t.mail.boxes {
		if len(box.waiting) > 0 {
			backlog = append(backlog, box.Mailbox)
		}
	}
	return backlog
}

// Messages implements [store.Store].
func (s *Store) Messages(_ context.Context, id store.MailboxID, after, through uint64, visit func(uint64, []byte) bool) error {
	// The read transaction starts first, so that it sees the messages even if they are
	// acknowledged and trimmed meanwhile.
	return s.journal.read(func(r *reader) error {
		seq, positions := s.mail.between(id, after, through)
		for _, position := range positions {
			record, _, err := r.record(position)
			if err != nil {
				return err
			}
			seq++
			body, ok := postBody(record, id, seq)
			if !ok {
				return damaged("position %d of %s is not message %d of mailbox %d", position, journalName, seq, id)
			}
			if !visit(seq, body) {
				break
			}
		}
		return nil
	})
}

// between returns positions of waiting messages, and the sequence number before
// the first. Appends never overwrite them, so they are read without the lock.
func (m *mail) between(id store.MailboxID, after, through uint64) (uint64, []uint64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	box := m.boxes[id]
	if box == nil {
		return 0, nil
	}
	after, through = max(after, box.Acknowledged), min(through, box.Posted)
	if after >= through {
		return 0, nil
	}
	return after, box.waiting[after-box.Acknowledged : through-box.Acknowledged]
}

// postBody returns the body of a record, if it is the expected message.
func postBody(record []byte, id store.MailboxID, seq uint64) ([]byte, bool) {
	var fields [4]uint64
	for i := range fields {
		value, n := binary.Uvarint(record)
		if n <= 0 {
			return nil, false
		}
		fields[i], record = value, record[n:]
	}
	return record, fields[0] == postRecord && fields[1] == uint64(id) && fields[2] == seq
}
