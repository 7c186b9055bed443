package voucher

import (
	"cmp"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// RangeMark stands between the two ends of a range. A dash will not do: cards have dashes in their serials.
const RangeMark = ".."

// A Range is the serials from one to another, both included. They are either all IDs, or all
// serials of a supplier and of one length.
type Range struct {
	supplier    bool
	first, last string // as keys of table or serialTable
}

// ParseRange reads a range such as "100..199" or "SN-0100..SN-0199".
func ParseRange(text string) (Range, error) {
	first, last, _ := strings.Cut(text, RangeMark)
	r := Range{first: Key(ParseSerial(first)), last: Key(ParseSerial(last))}
	valid := isPlainID(first) && isPlainID(last)
	if !valid {
		r = Range{supplier: true, first: serialKey(first), last: serialKey(last)}
		valid = CheckSupplierSerial(first) == nil && CheckSupplierSerial(last) == nil && len(r.first) == len(r.last)
	}
	if !valid || r.first > r.last {
		return Range{}, types.ErrInvalidArgument.Errorf("%.140q is not a range: write both serials in full and the lower first, as in 100..199", text)
	}
	return r, nil
}

// isPlainID reports whether text is an ID with nothing between its digits.
func isPlainID(text string) bool { return ParseSerial(text) != 0 && Normalize(text) == text }

// Page returns up to limit IDs of the range. after is empty at first, and then the next of
// the page before. next is empty after the last page.
func (r Range) Page(tx store.Tx, after string, limit int) (ids []int32, next string) {
	// A scan starts after its key, and a key sorts after its own start.
	_, size := utf8.DecodeLastRuneInString(r.first)
	after = cmp.Or(after, r.first[:len(r.first)-size])
	for key, id := range r.scan(tx, after, limit) {
		if key > r.last {
			return ids, ""
		}
		if key >= r.first {
			ids = append(ids, id)
		}
		next = key
	}
	return ids, next
}

// scan yields the keys of the range's table, each with its ID.
func (r Range) scan(tx store.Tx, after string, limit int) iter.Seq2[string, int32] {
	if r.supplier {
		return serialTable.Scan(tx, "", after, limit)
	}
	return func(yield func(string, int32) bool) {
		for key, v := range table.Scan(tx, "", after, limit) {
			if !yield(key, v.ID) {
				return
			}
		}
	}
}
