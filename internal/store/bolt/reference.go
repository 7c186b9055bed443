package bolt

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	// referencePrefix starts the keys of references among the rows. No table's name does.
	referencePrefix = "\x00"
	// afterReferences sorts after every reference and before every row.
	afterReferences = "\x01"

	// reclaimSample is how many references one call of ReclaimReferences looks at.
	reclaimSample = 2048
	// reclaimShare is the share of lapsed ones, as one in this many, that is worth a pass.
	reclaimShare = 16
)

func (t *tx) Reference(key store.ReferenceKey) (store.Reference, bool) {
	value := t.changedReference(string(key[:]))
	if value == nil {
		value = t.stored(rowsBucket, referencePrefix+string(key[:]))
	}
	if len(value) == 0 {
		return store.Reference{}, false
	}
	return t.decodeReference(value), true
}

// changedReference returns a reference's value if it is in memory, or nil.
func (t *tx) changedReference(key string) []byte {
	if value := t.live.references.get(key); value != nil {
		return value
	}
	return t.frozen.references.get(key)
}

// A reference is its Until in Unix seconds, its account's ID, its Entry and Ending, and
// its Content up to the end.
func (t *tx) PutReference(key store.ReferenceKey, r store.Reference) {
	id := t.idOf(r.Address)
	value := t.scratch[:0].uint(uint64(r.UntilSecond())).accountID(id).uint(r.Entry).uint(r.Ending)
	t.scratch = append(value, r.Content...)
	t.journal.append(append(t.journal.begin(referenceRecord).text(string(key[:])), t.scratch...))
	t.live.references.put(string(key[:]), t.scratch)
}

func (t *tx) decodeReference(value []byte) store.Reference {
	d := decoder{rest: string(value)}
	r := d.reference(t.addressOf)
	t.Fail(d.end("a reference"))
	return r
}

func (d *decoder) reference(addressOf func(ledger.AccountID) types.Address) store.Reference {
	r := store.Reference{Until: fromSecond(d.uint()), Address: addressOf(d.accountID()), Entry: d.uint(), Ending: d.uint()}
	r.Content = d.rest
	return r
}

func fromSecond(second uint64) time.Time { return time.Unix(int64(second), 0).UTC() }

// accountID appends a packed telephone number, or 0 and the text of any other ID.
func (e encoder) accountID(id ledger.AccountID) encoder {
	if number := store.PackNumber(string(id)); number != 0 {
		return e.uint(number)
	}
	return e.uint(0).text(string(id))
}

func (d *decoder) accountID() ledger.AccountID {
	if number := d.uint(); number != 0 {
		return ledger.AccountID(store.UnpackNumber(number))
	}
	return ledger.AccountID(d.text())
}

// ReclaimReferences goes round the references in the state file, a sample at a time. An
// index by time would take half as much room again as they do. Keys are random, so a sample
// with few lapsed ones shows that the rest can wait. Nothing goes to the journal.
func (t *tx) ReclaimReferences(now time.Time) (more bool) {
	b := t.bucket(rowsBucket)
	if b == nil {
		return false
	}
	cursor := b.Cursor()
	key, raw := cursor.Seek([]byte(cmp.Or(t.reclaimFrom, referencePrefix)))
	var seen, lapsed int
	for ; bytes.HasPrefix(key, []byte(referencePrefix)) && seen < reclaimSample; key, raw = cursor.Next() {
		seen++
		second, _ := binary.Uvarint(t.checked(rowsBucket, key, raw))
		if now.Before(fromSecond(second)) {
			continue
		}
		if name := string(key[len(referencePrefix):]); t.changedReference(name) == nil {
			t.live.references.put(name, nil)
			lapsed++
		}
	}
	t.reclaimFrom = ""
	if seen == reclaimSample {
		t.reclaimFrom = string(key)
	}
	return lapsed > 0 && lapsed*reclaimShare >= seen
}

// sortedReferences yields what a checkpoint writes of the layer's references.
func (l *layer) sortedReferences(yield func(string, []byte) bool) {
	for key, value := range l.references.sorted {
		if len(value) == 0 {
			value = nil
		}
		if !yield(referencePrefix+key, value) {
			return
		}
	}
}

// EachReference visits every reference, until visit fails. Batches wait meanwhile.
func (s *Store) EachReference(visit func(store.ReferenceKey, store.Reference) error) error {
	var stopped error
	err := s.transact(func(t *tx) error {
		var overlay index
		for _, l := range [...]*layer{t.frozen, t.live} {
			for key, value := range l.sortedReferences {
				overlay.Set(key, value)
			}
		}
		for key, value := range t.merged(rowsBucket, referencePrefix, "", &overlay) {
			stopped = visit(store.ReferenceKey([]byte(key[len(referencePrefix):])), t.decodeReference(value))
			if stopped != nil {
				break
			}
		}
		return nil
	})
	return cmp.Or(err, stopped)
}
