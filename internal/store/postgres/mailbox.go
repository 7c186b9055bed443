package postgres

import (
	"bytes"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
)

// A mailbox is what a batch knows of one.
type mailbox struct {
	store.Mailbox
	// bodies are what the batch has posted, up to the sequence number Posted.
	bodies [][]byte
	// sent is the state that the database has, and stored says that it has a row for it.
	sent   store.Mailbox
	stored bool
	// answers says that one of the bodies answers a call.
	answers bool
	// dropped says that the mailbox's rows in the database must be deleted.
	dropped        bool
	locked, unsent bool
}

const selectMailboxes = `select id, posted, acknowledged, last_call from parlay.mailboxes`

// readMailbox undoes the conversion to bigint, which wraps the largest call numbers.
func readMailbox(row pgx.CollectableRow) (store.Mailbox, error) {
	var id, posted, acknowledged, lastCall int64
	err := row.Scan(&id, &posted, &acknowledged, &lastCall)
	return store.Mailbox{ID: store.MailboxID(id), Posted: uint64(posted), Acknowledged: uint64(acknowledged), LastCall: uint64(lastCall)}, err
}

func (t *tx) queueMailboxes(b *pgx.Batch, ids []store.MailboxID, lock bool) {
	if len(ids) == 0 {
		return
	}
	keys := make([]int64, len(ids))
	for i, id := range ids {
		keys[i], t.mailboxes[id] = int64(id), &mailbox{Mailbox: store.Mailbox{ID: id}, locked: lock}
	}
	// The locks are taken in the order of the keys.
	latest := forUpdate(selectMailboxes+` where id = wanted`+latestGeneration, lock)
	b.Queue(`select box.* from unnest($1::bigint[]) wanted, lateral (`+latest+`) box`, keys).Query(func(rows pgx.Rows) error {
		states, err := pgx.CollectRows(rows, readMailbox)
		for _, state := range states {
			box := t.mailboxes[state.ID]
			box.Mailbox, box.sent, box.stored = state, state, true
		}
		return err
	})
}

func (t *tx) mailbox(id store.MailboxID) *mailbox {
	if t.mailboxes[id] == nil {
		t.roundTrip(func(b *pgx.Batch) { t.queueMailboxes(b, []store.MailboxID{id}, false) })
	}
	return t.mailboxes[id]
}

func (t *tx) markUnsent(box *mailbox) {
	t.requireLock(box.locked)
	if !box.unsent {
		box.unsent, t.unsent.mailboxes = true, append(t.unsent.mailboxes, box)
	}
}

func (t *tx) Mailbox(id store.MailboxID) store.Mailbox { return t.mailbox(id).Mailbox }

func (t *tx) Post(id store.MailboxID, call uint64, body []byte) store.Mailbox {
	box := t.mailbox(id)
	t.markUnsent(box)
	box.Posted++
	box.LastCall, box.answers = max(box.LastCall, call), box.answers || call != 0
	box.bodies = append(box.bodies, bytes.Clone(body))
	return box.Mailbox
}

// Acknowledge is as durable as any other write, because the next owner of the mailbox
// may be another node.
func (t *tx) Acknowledge(id store.MailboxID, through uint64) {
	if box := t.mailbox(id); min(through, box.Posted) > box.Acknowledged {
		t.markUnsent(box)
		box.Acknowledged = min(through, box.Posted)
	}
}

func (t *tx) DropMailbox(id store.MailboxID) {
	box := t.mailbox(id)
	t.markUnsent(box)
	*box = mailbox{Mailbox: store.Mailbox{ID: id}, dropped: true, locked: box.locked, unsent: true}
}

func (t *tx) Backlog() []store.Mailbox {
	return scan(t, readMailbox, func(b *pgx.Batch) *pgx.QueuedQuery {
		return b.Queue(selectMailboxes + ` where posted > acknowledged order by id`)
	})
}

// publish caches and announces a committed batch's messages, and returns their mailboxes.
func (t *tx) publish() (posted []store.Mailbox) {
	for _, box := range t.mailboxes {
		if len(box.bodies) > 0 {
			posted = append(posted, box.Mailbox)
		}
	}
	t.cache.update(t.mailboxes)
	t.announcements.add(posted)
	return posted
}
