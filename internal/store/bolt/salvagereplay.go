package bolt

import (
	"cmp"
	"errors"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// replayInto brings the state file of a salvaged store to the end of its journal. Ordinary
// replay then never meets a gap.
func (l *losses) replayInto(dir string) error {
	s, err := newStore(dir, Options{})
	if err != nil {
		return err
	}
	return errors.Join(guard(func() error { return l.replayAll(s) }), s.closeFiles(false))
}

func (l *losses) replayAll(s *Store) error {
	from, err := s.loadCheckpoint()
	r := lenientReplay{losses: l, checkpoint: from}
	if !l.stateServes() {
		from = l.start
	}
	// Should this be interrupted, the whole folder is thrown away. So the checkpoints on the
	// way need not stand at true positions.
	for s.journal.end = from; err == nil && s.journal.end < l.end; {
		err = cmp.Or(l.ctx.Err(), s.replay(min(l.end, s.journal.end+replayChunk), r.apply), s.checkpointIfLarge())
	}
	if err != nil {
		return err
	}
	err = s.transact(func(t *tx) error {
		t.mendDue()
		if l.version > 1 {
			t.mendTotals()
		}
		l.noteDoubts(t)
		_, lost := l.accounts()
		store.SalvageTable.Put(t, store.RecoveryKey, lost)
		l.droppedMessages += t.discardLostMail(l.gaps, l.start)
		if l.droppedMessages > 0 || l.setBack() {
			store.SetBackTable.Put(t, store.RecoveryKey, store.SetBack{Cause: "the store was damaged and has been salvaged"})
		}
		return nil
	})
	return cmp.Or(err, s.Checkpoint())
}

// noteDoubts keeps a refund from being made again. A later entry has its money in the balance,
// while the row that counts it against its charge may be lost.
func (l *losses) noteDoubts(t *tx) {
	if !l.setBack() {
		return
	}
	for id, trail := range l.trails {
		if trail.doubt > 0 {
			store.DoubtTable.Put(t, string(id), trail.doubt)
		}
	}
}

// A lenientReplay applies records although some before them are lost.
type lenientReplay struct {
	*losses
	// checkpoint is that of the new state file. Records before it can only bring back what
	// that has lost.
	checkpoint uint64
}

func (r *lenientReplay) apply(t *tx, record string, position uint64) {
	d, early := decoder{rest: record}, position < r.checkpoint
	switch kind := d.uint(); kind {
	case lostRecord:
		return
	case entryRecord, oldEntryRecord:
		t.forceEntry(new(d.entry(kind)), position)
		return
	case rowRecord:
		if early && !r.state.mayLack(rowsBucket, d.text()) {
			return
		}
	case postRecord, acknowledgeRecord, dropRecord:
		if early {
			return
		}
		if id, seq := store.MailboxID(d.uint()), d.uint(); kind == postRecord && t.Mailbox(id).Posted+1 != seq {
			r.droppedMessages += t.Mailbox(id).Waiting()
			t.mail.restart(id, seq-1)
		}
	}
	t.replay(record, position)
}

// forceEntry gives an account the balance that an entry has recorded, whatever came before.
func (t *tx) forceEntry(e *journalEntry, position uint64) {
	if e.Currency != "" {
		t.count(e.Currency, &e.Entry, position)
	}
	if t.load(e.Address).version >= position {
		return
	}
	a, found := t.Account(e.Address)
	if !found {
		a, found = t.findLost(e, position)
	}
	if !found || a.ID() != e.id {
		return
	}
	if e.Number != a.Entries+1 {
		// A lost entry may have ended a hold, which must not give its money back again.
		a.Holds = nil
	}
	t.setEntry(&a, &e.Entry, position)
}

// findLost puts an account where an entry expects it, if its move or its opening is lost.
func (t *tx) findLost(e *journalEntry, position uint64) (ledger.Account, bool) {
	from := t.addressOf(e.id)
	if a, found := t.Account(from); found && a.ID() == e.id {
		a.Identity, a.Address = e.id, e.Address
		t.setMove(from, &a, t.load(from).heads, position)
		return a, true
	}
	if e.Currency == "" {
		return ledger.Account{}, false
	}
	// It may have had a PIN, or have been disabled.
	a := ledger.NewAccount(e.Address, e.Currency)
	a.Disabled = true
	if e.id != a.ID() {
		a.Identity = e.id
	}
	t.noteAddress(&a)
	t.setAccount(&a, position)
	return a, true
}

// mendDue makes the index of expiries agree with the accounts.
func (t *tx) mendDue() {
	prefix := rowKey(store.RowID{Table: dueTable})
	stale := make(map[string]bool)
	for key := range t.rows(prefix, "") {
		stale[strings.TrimPrefix(key, prefix)] = true
	}
	t.eachAccount(func(a *ledger.Account) {
		if at := a.NextExpiry(); !at.IsZero() {
			key := dueKey(at, a.Address)
			if !stale[key] {
				t.Put(store.RowID{Table: dueTable, Key: key}, []byte{})
			}
			delete(stale, key)
		}
	})
	for key := range stale {
		t.Put(store.RowID{Table: dueTable, Key: key}, nil)
	}
}

// mendTotals adds what the lost entries would have to the totals before all time, so that
// transfers cancel and the totals add up to the balances again.
func (t *tx) mendTotals() {
	uncounted, transferred := make(map[string]decimal.Decimal), make(map[string]decimal.Decimal)
	t.eachAccount(func(a *ledger.Account) {
		for _, b := range a.Balances {
			uncounted[a.Currency] = uncounted[a.Currency].Add(b.Amount.Decimal())
		}
	})
	t.saveTotals()
	for row, value := range t.rows(totalPrefix, "") {
		key, sums := parseTotalKey(row), uncounted
		if key.Kind == types.KindTransferIn || key.Kind == types.KindTransferOut {
			sums = transferred
		}
		sums[key.Currency] = sums[key.Currency].Sub(t.decodeTotal(value).Sum())
	}
	for kind, sums := range map[types.Kind]map[string]decimal.Decimal{types.KindOpening: uncounted, types.KindTransferIn: transferred} {
		for currency, sum := range sums {
			if !sum.IsZero() {
				t.changingTotal(store.TotalKey{Currency: currency, Kind: kind}).Add(0, sum)
			}
		}
	}
}

// discardLostMail acknowledges each mailbox up to its last message that is lost, and returns
// how many messages that drops.
func (t *tx) discardLostMail(gaps []Gap, start uint64) (dropped uint64) {
	for id, box := range t.mail.boxes {
		for i := len(box.waiting) - 1; i >= 0; i-- {
			if position := box.waiting[i]; position < start || inGap(gaps, position) {
				t.Acknowledge(id, box.Acknowledged+uint64(i)+1)
				dropped += uint64(i) + 1
				break
			}
		}
	}
	return dropped
}
