package bolt

import (
	"iter"
	"strings"

	"github.com/tidwall/btree"
	"go.etcd.io/bbolt"
)

// A layer is the in-memory result of a stretch of the journal.
type layer struct {
	// accounts are encoded, slot first, which is a third of the size of the structs.
	accounts hashMap
	// opened has the addresses of the new accounts, in order, with empty values, and nil
	// where an account has moved away.
	opened index
	// rows has nil for a deleted row.
	rows index
	// references are encoded, and empty if they are reclaimed.
	references hashMap
}

type index = btree.Map[string, []byte]

// size measures memory in changed accounts. A new account or a row takes about three times as much.
func (l *layer) size() int {
	return l.accounts.count + l.references.count + 2*l.opened.Len() + 3*l.rows.Len()
}

// merged yields, in order, the keys with a prefix that sort after a given one.
// The first overlay that has a key decides its value, and hides it with nil; disk
// comes last. Values from disk are checked, and last as long as its transaction.
func (t *tx) merged(bucket, prefix, after string, overlays ...*index) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		from := max(prefix, after+"\x00")
		var sources []*source
		for _, overlay := range overlays {
			sources = append(sources, overlaySource(overlay, from))
		}
		if b := t.bucket(bucket); b != nil {
			sources = append(sources, t.diskSource(bucket, b.Cursor(), from))
		}
		for t.err == nil {
			var least *source
			for _, s := range sources {
				if s.valid && (least == nil || s.key < least.key) {
					least = s
				}
			}
			if least == nil || !strings.HasPrefix(least.key, prefix) {
				return
			}
			key, value := least.key, least.value
			if value != nil && !yield(key, value) {
				return
			}
			for _, s := range sources {
				if s.valid && s.key == key {
					s.advance()
				}
			}
		}
	}
}

// A source is one sorted input of a merge.
type source struct {
	valid   bool
	key     string
	value   []byte
	advance func()
}

func overlaySource(overlay *index, from string) *source {
	s, it := new(source), overlay.Iter()
	load := func(valid bool) {
		s.valid = valid
		if valid {
			s.key, s.value = it.Key(), it.Value()
		}
	}
	s.advance = func() { load(it.Next()) }
	load(it.Seek(from))
	return s
}

func (t *tx) diskSource(bucket string, cursor *bbolt.Cursor, from string) *source {
	s := new(source)
	load := func(key, raw []byte) {
		s.valid = key != nil
		if s.valid {
			s.key, s.value = string(key), t.checked(bucket, key, raw)
		}
	}
	s.advance = func() { load(cursor.Next()) }
	// A damaged key may have slipped to before the start.
	cursor.Seek([]byte(from))
	load(cursor.Prev())
	load(cursor.Seek([]byte(from)))
	return s
}
