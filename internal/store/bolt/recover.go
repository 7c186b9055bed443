package bolt

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// replayChunk is how much of the journal one read transaction replays.
const replayChunk = 8 << 20

// recover loads the checkpoint and replays the journal after it.
func (s *Store) recover(ctx context.Context) error {
	start := time.Now()
	from, err := s.loadCheckpoint()
	if err != nil {
		return err
	}
	s.checkpoints = checkpoints{position: from, begun: from, begunAt: s.options.Now()}
	end, err := s.journalEnd(from)
	// Replay moves the journal's end as it goes, so that the checkpoints of a long
	// one stand at the right positions.
	for s.journal.end = from; err == nil && s.journal.end < end; {
		err = cmp.Or(ctx.Err(), s.replay(min(end, s.journal.end+replayChunk), (*tx).replay))
		if err == nil && s.journal.end < end {
			err = s.checkpointIfLarge()
		}
	}
	if err == nil && from < end {
		s.options.Log.Info("replayed the journal", "bytes", end-from, "took", time.Since(start))
	}
	s.journal.durable.Store(end)
	if err == nil {
		err = s.upgrade()
	}
	if err != nil || s.options.Inspect {
		return err
	}
	// This comes last, so that files which do not belong together are left as they are.
	if err := repeatHeader(s.state); err != nil {
		return fmt.Errorf("writing %s: %w", stateName, err)
	}
	return s.journal.openWAL(s.options.CheckpointBytes)
}

// checkpointIfLarge keeps memory bounded while a whole journal fills a new state file.
// An ordinary replay is checkpointed after the first batch, so that the server is ready sooner.
func (s *Store) checkpointIfLarge() error {
	if s.live.size() < 2*checkpointSize || s.state.IsReadOnly() {
		return nil
	}
	return cmp.Or(s.beginCheckpoint(), s.awaitCheckpoint())
}

func (s *Store) loadCheckpoint() (position uint64, err error) {
	s.mail.init()
	t := &tx{Store: s}
	defer t.release()
	for key, value := range t.merged(mailboxesBucket, "", "") {
		d, id := decoder{rest: string(value)}, store.MailboxID(keyNumber([]byte(key)))
		s.mail.boxes[id] = d.mailbox(id)
		t.Fail(d.end("a mailbox"))
	}
	if t.err != nil {
		return 0, t.err
	}
	return metaNumber(t.disk, positionKey)
}

// journalEnd returns the journal's end, having checked that it reaches from the
// checkpoint to there.
func (s *Store) journalEnd(checkpoint uint64) (uint64, error) {
	switch start, end, err := s.journal.recover(s.options.Inspect); {
	case err != nil:
		return 0, err
	case checkpoint < start:
		return 0, damaged("%s is missing or older than the oldest record in %s", stateName, journalName)
	case end < checkpoint:
		return 0, damaged("%s ends at position %d, but once reached %d", journalName, end, checkpoint)
	default:
		return end, nil
	}
}

// replay applies the records from the journal's end up to a position.
func (s *Store) replay(until uint64, apply func(t *tx, record string, position uint64)) error {
	t := &tx{Store: s}
	defer t.release()
	return s.journal.read(func(r *reader) error {
		for s.journal.end < until && t.err == nil {
			record, next, err := r.record(s.journal.end)
			if err != nil {
				return err
			}
			apply(t, string(record), s.journal.end)
			s.journal.end = next
		}
		return t.err
	})
}

func (t *tx) replay(record string, position uint64) {
	d := decoder{rest: record}
	switch kind := d.uint(); kind {
	case entryRecord, oldEntryRecord:
		t.replayEntry(new(d.entry(kind)), position)
	case accountRecord:
		a := d.account(types.Address(d.text()))
		t.noteAddress(&a)
		if t.load(a.Address).version < position {
			t.setAccount(&a, position)
		}
	case moveRecord:
		from, to, s := types.Address(d.text()), types.Address(d.text()), d.slot()
		t.setMove(from, new(d.account(to)), s.heads, position)
	case referenceRecord:
		key := d.text()
		t.live.references.put(key, []byte(d.rest))
	case rowRecord:
		t.live.rows.Set(d.row())
	case postRecord:
		id, seq, call := store.MailboxID(d.uint()), d.uint(), d.uint()
		if t.mail.post(id, call, position).Posted != seq {
			t.Fail(damaged("message %d of mailbox %d is out of sequence", seq, id))
		}
	case acknowledgeRecord:
		t.mail.acknowledge(store.MailboxID(d.uint()), d.uint())
	case dropRecord:
		t.mail.drop(store.MailboxID(d.uint()))
	case lostRecord:
		t.Fail(damaged("%s cannot be rebuilt, because a salvage has left a gap at position %d", stateName, position))
	default:
		t.Fail(damaged("the record at position %d has the unknown kind %d", position, kind))
	}
	t.Fail(d.end("a journal record"))
}

func (t *tx) replayEntry(e *journalEntry, position uint64) {
	if e.Currency != "" {
		t.count(e.Currency, &e.Entry, position)
	}
	if t.load(e.Address).version >= position {
		return // an unfinished checkpoint wrote it
	}
	a, found := t.Account(e.Address)
	if !found || !e.follows(&a) {
		t.Fail(damaged("entry %d of %s does not follow from the account", e.Number, e.Address))
		return
	}
	t.setEntry(&a, &e.Entry, position)
}
