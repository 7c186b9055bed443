package bolt

import (
	"encoding/binary"
	"time"

	"github.com/osa-am/parlay/types"
)

// epochMilli is the zero time.Time in Unix milliseconds.
const epochMilli = -62135596800000

// An encoder appends fields: numbers as varints, text after its length, times as
// milliseconds since the zero time, amounts as ValuePartA and ValuePartB at
// Exponent 0.
type encoder []byte

func (e encoder) uint(n uint64) encoder    { return binary.AppendUvarint(e, n) }
func (e encoder) text(s string) encoder    { return append(e.uint(uint64(len(s))), s...) }
func (e encoder) time(t time.Time) encoder { return e.uint(uint64(t.UnixMilli() - epochMilli)) }

func (e encoder) amount(a types.Amount) encoder {
	low := int64(int32(a))
	return binary.AppendVarint(binary.AppendVarint(e, (int64(a)-low)>>32), low)
}

func (e encoder) flag(set bool) encoder {
	if set {
		return append(e, 1)
	}
	return append(e, 0)
}

// A decoder reads what an encoder wrote. It works on a string, so that text
// fields cost no allocation. Past the end it gives zeros and sets short.
type decoder struct {
	rest  string
	short bool
}

func (d *decoder) uint() uint64 {
	var n uint64
	for i := range min(len(d.rest), binary.MaxVarintLen64) {
		b := d.rest[i]
		n |= uint64(b&0x7f) << (7 * i)
		if b < 0x80 {
			d.rest = d.rest[i+1:]
			return n
		}
	}
	d.rest, d.short = "", true
	return 0
}

func (d *decoder) int() int64 {
	n := d.uint()
	return int64(n>>1) ^ -int64(n&1)
}

// count reads the length of something that takes at least a byte an element.
func (d *decoder) count() int {
	n := d.uint()
	if n > uint64(len(d.rest)) {
		d.rest, d.short = "", true
		return 0
	}
	return int(n)
}

func (d *decoder) text() string {
	n := d.count()
	s := d.rest[:n]
	d.rest = d.rest[n:]
	return s
}

func (d *decoder) flag() bool           { return d.uint() != 0 }
func (d *decoder) time() time.Time      { return time.UnixMilli(int64(d.uint()) + epochMilli).UTC() }
func (d *decoder) amount() types.Amount { return types.Amount(d.int()<<32 + d.int()) }

// end returns an error if a field was missing.
func (d *decoder) end(what string) error {
	if d.short {
		return damaged("%s is cut short", what)
	}
	return nil
}
