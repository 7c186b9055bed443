package cdr

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"unicode/utf8"
)

// ErrCharset is the failure to read a string in the negotiated encoding.
var ErrCharset = errors.New("a string is not valid UTF-8")

// A Decoder takes values from a buffer. After its first failure, which Err
// reports, every read returns a zero value.
type Decoder struct {
	Charset Charset

	buf    []byte
	pos    int
	little bool
	origin int   // the offset from which alignment counts
	breaks []int // the offsets ahead at which it starts afresh
	err    error
}

// NewDecoder reads buf from offset on, counting alignment from buf's start and
// afresh from each of the ascending breaks, where GIOP 1.1 fragments were joined.
func NewDecoder(buf []byte, offset int, little bool, breaks []int) Decoder {
	return Decoder{buf: buf, pos: offset, little: little, breaks: breaks}
}

// Open reads an encapsulation.
func Open(encapsulation []byte) *Decoder {
	d := &Decoder{buf: encapsulation}
	d.little = d.Bool()
	return d
}

// Err returns the first failure.
func (d *Decoder) Err() error { return d.err }

// Fail records err, unless something failed before, and ends the input.
func (d *Decoder) Fail(err error) {
	if d.err == nil && err != nil {
		d.err, d.pos = err, len(d.buf)
	}
}

func (d *Decoder) left() int { return len(d.buf) - d.pos }

// Align skips padding up to a multiple of n. Padding may be cut short by the
// end of the input or of a fragment.
func (d *Decoder) Align(n int) {
	for {
		aligned := min(d.pos+(d.origin-d.pos)&(n-1), len(d.buf))
		if len(d.breaks) == 0 || aligned < d.breaks[0] {
			d.pos = aligned
			return
		}
		d.origin, d.breaks = d.breaks[0], d.breaks[1:]
		d.pos = max(d.pos, d.origin)
	}
}

// take returns the next n bytes without copying them, or nil.
func (d *Decoder) take(n uint32) []byte {
	if d.err != nil {
		return nil
	}
	if uint64(n) > uint64(d.left()) {
		d.Fail(fmt.Errorf("%d bytes are wanted at offset %d but %d follow", n, d.pos, d.left()))
		return nil
	}
	d.pos += int(n)
	return d.buf[d.pos-int(n) : d.pos : d.pos]
}

// Octet reads one byte.
func (d *Decoder) Octet() byte {
	if b := d.take(1); b != nil {
		return b[0]
	}
	return 0
}

// Bool reads a boolean. Some ORBs write true as any byte but zero.
func (d *Decoder) Bool() bool { return d.Octet() != 0 }

// UShort reads an unsigned short.
func (d *Decoder) UShort() uint16 {
	d.Align(2)
	switch b := d.take(2); {
	case b == nil:
		return 0
	case d.little:
		return binary.LittleEndian.Uint16(b)
	default:
		return binary.BigEndian.Uint16(b)
	}
}

// ULong reads an unsigned long.
func (d *Decoder) ULong() uint32 {
	d.Align(4)
	switch b := d.take(4); {
	case b == nil:
		return 0
	case d.little:
		return binary.LittleEndian.Uint32(b)
	default:
		return binary.BigEndian.Uint32(b)
	}
}

// Long reads a long.
func (d *Decoder) Long() int32 { return int32(d.ULong()) }

// Float reads a float.
func (d *Decoder) Float() float32 { return math.Float32frombits(d.ULong()) }

// Enum reads a value of an enum that has count values.
func (d *Decoder) Enum(count uint32) int32 {
	v := d.ULong()
	if v >= count {
		d.Fail(fmt.Errorf("%d is outside an enum of %d values", v, count))
		return 0
	}
	return int32(v)
}

// View reads a sequence of octets without copying it.
func (d *Decoder) View() []byte { return d.take(d.ULong()) }

// Octets reads a sequence of octets.
func (d *Decoder) Octets() []byte { return bytes.Clone(d.View()) }

// Str reads a string. The null string of some ORBs, with no length and no NUL,
// reads as the empty one.
func (d *Decoder) Str() string {
	b := d.View()
	if len(b) == 0 {
		return ""
	}
	if bytes.IndexByte(b, 0) != len(b)-1 {
		d.Fail(errors.New("a string does not end at its first NUL"))
		return ""
	}
	b = b[:len(b)-1]
	switch {
	case isASCII(b):
	case d.Charset == Latin1:
		b = fromLatin1(b)
	case !utf8.Valid(b):
		d.Fail(ErrCharset)
		return ""
	}
	return string(b)
}

func fromLatin1(b []byte) []byte {
	text := make([]byte, 0, 2*len(b))
	for _, c := range b {
		text = utf8.AppendRune(text, rune(c))
	}
	return text
}

// Length reads the length of a sequence whose items take four bytes or more.
func (d *Decoder) Length() int {
	n := d.ULong()
	if uint64(n) > uint64(d.left()/4) {
		d.Fail(fmt.Errorf("a sequence of %d is declared but only %d bytes follow", n, d.left()))
		return 0
	}
	return int(n)
}

// maxPrealloc bounds the room that a declared length alone can claim.
const maxPrealloc = 64

// ReadSequence reads a sequence whose items take four bytes or more. An empty
// one gives nil.
func ReadSequence[T any](d *Decoder, read func(*Decoder) T) []T {
	n := d.Length()
	if n == 0 {
		return nil
	}
	items := make([]T, 0, min(n, maxPrealloc))
	for range n {
		items = append(items, read(d))
		if d.err != nil {
			return nil
		}
	}
	return items
}
