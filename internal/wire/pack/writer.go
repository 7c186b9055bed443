// Package pack reads and writes the IDL's types as MessagePack, without
// reflection and without trusting a declared length.
//
// The commonest encodings are written out here for speed: values that fit their first
// byte, and the usual sizes of integer. The others go through the primitives of vmihailenco/msgpack.
package pack

import (
	"encoding/binary"
	"math"
	"strconv"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"

	"github.com/osa-am/parlay/internal/wire/op"
)

// A Form is a way to spell structs.
type Form uint8

const (
	// Full is a map with every IDL member. A Reader lets the optional ones be left out.
	Full Form = iota
	// Compact is an array of the members in IDL order. A Reader lets the optional ones be nil.
	Compact
)

// A Writer appends values to a buffer. The zero Writer is ready for use; keep
// it and Reset it, and do not copy it.
type Writer struct {
	Form Form
	buf  []byte
	wide *wideWriter
}

// wideWriter lends the Writer's buffer to the library's encoder. Appending
// cannot fail, which is why that encoder's errors are dropped.
type wideWriter struct {
	*msgpack.Encoder
	buf []byte
}

func (w *wideWriter) Write(b []byte) (int, error) {
	w.buf = append(w.buf, b...)
	return len(b), nil
}

func (w *wideWriter) WriteByte(c byte) error {
	w.buf = append(w.buf, c)
	return nil
}

// encoder returns the library's encoder. What it writes counts once keep is called.
func (w *Writer) encoder() *msgpack.Encoder {
	if w.wide == nil {
		w.wide = &wideWriter{}
		w.wide.Encoder = msgpack.NewEncoder(w.wide)
	}
	w.wide.buf = w.buf
	return w.wide.Encoder
}

func (w *Writer) keep(error) { w.buf, w.wide.buf = w.wide.buf, nil }

// Reset makes w append to buf. It keeps the Form.
func (w *Writer) Reset(buf []byte) { w.buf = buf }

// Bytes returns the buffer with all that was written.
func (w *Writer) Bytes() []byte { return w.buf }

// Array starts an array, whose n values must follow.
func (w *Writer) Array(n int) {
	if n <= int(msgpcode.FixedArrayMask) {
		w.buf = append(w.buf, msgpcode.FixedArrayLow|byte(n))
		return
	}
	w.keep(w.encoder().EncodeArrayLen(n))
}

// Map starts a map, whose n keys and values must follow.
func (w *Writer) Map(n int) {
	if n <= int(msgpcode.FixedMapMask) {
		w.buf = append(w.buf, msgpcode.FixedMapLow|byte(n))
		return
	}
	w.keep(w.encoder().EncodeMapLen(n))
}

// String writes s, which must be UTF-8 for a Reader to accept it.
func (w *Writer) String(s string) {
	if len(s) <= int(msgpcode.FixedStrMask) {
		w.buf = append(append(w.buf, msgpcode.FixedStrLow|byte(len(s))), s...)
		return
	}
	w.keep(w.encoder().EncodeString(s))
}

// The integers from minFixedInt to maxFixedInt take one byte, which is their own.
const minFixedInt, maxFixedInt = -32, 127

// Int writes n in the fewest bytes.
func (w *Writer) Int(n int64) {
	if n >= minFixedInt && n <= maxFixedInt {
		w.buf = append(w.buf, byte(n))
		return
	}
	w.wideInt(n)
}

func (w *Writer) wideInt(n int64) {
	if n >= 0 {
		w.Uint(uint64(n))
		return
	}
	w.keep(w.encoder().EncodeInt(n))
}

// Uint writes n in the fewest bytes.
func (w *Writer) Uint(n uint64) {
	switch {
	case n <= uint64(msgpcode.PosFixedNumHigh):
		w.buf = append(w.buf, byte(n))
	case n <= math.MaxUint8:
		w.buf = append(w.buf, msgpcode.Uint8, byte(n))
	case n <= math.MaxUint16:
		w.buf = binary.BigEndian.AppendUint16(append(w.buf, msgpcode.Uint16), uint16(n))
	case n <= math.MaxUint32:
		w.buf = binary.BigEndian.AppendUint32(append(w.buf, msgpcode.Uint32), uint32(n))
	default:
		w.keep(w.encoder().EncodeUint(n))
	}
}

// Raw writes values that are encoded already.
func (w *Writer) Raw(values []byte) { w.buf = append(w.buf, values...) }

// Bool writes b.
func (w *Writer) Bool(b bool) {
	if b {
		w.buf = append(w.buf, msgpcode.True)
	} else {
		w.buf = append(w.buf, msgpcode.False)
	}
}

// Nil writes nil.
func (w *Writer) Nil() { w.buf = append(w.buf, msgpcode.Nil) }

// Ref writes a reference that is a positive decimal number as that number, and
// the null reference as nil. Any other reference is another protocol's and is
// written as a string, which only [Reader.StoredRef] accepts.
func (w *Writer) Ref(ref op.Ref) {
	if ref == "" {
		w.Nil()
		return
	}
	if ref[0] >= '1' && ref[0] <= '9' {
		if len(ref) == 1 {
			w.Uint(uint64(ref[0] - '0'))
			return
		}
		if n, err := strconv.ParseInt(string(ref), 10, 64); err == nil {
			w.Int(n)
			return
		}
	}
	w.String(string(ref))
}

func (w *Writer) structure(members int) {
	if w.Form == Compact {
		w.Array(members)
	} else {
		w.Map(members)
	}
}

func (w *Writer) key(name string) {
	if w.Form != Compact {
		w.String(name)
	}
}
