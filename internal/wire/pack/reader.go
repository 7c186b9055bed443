package pack

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"

	"github.com/osa-am/parlay/internal/wire/op"
)

// A Reader takes values from a buffer. After its first failure, which Err
// reports, every read returns a zero value. The zero Reader is ready for Reset;
// keep it, and do not copy it.
type Reader struct {
	Form Form
	buf  []byte
	pos  int
	err  error
	wide *wideReader
	// words has short strings that were read lately. Currencies, kinds and names come
	// again and again, and this spares each its allocation.
	words [32]string
}

// maxWord is in bytes. It keeps out telephone numbers, which seldom come again.
const maxWord = 12

// wideReader lends the unread bytes to the library's decoder.
type wideReader struct {
	rest    bytes.Reader
	decoder msgpack.Decoder
}

// decoder returns the library's decoder. What it reads counts once advance is called.
func (r *Reader) decoder() *msgpack.Decoder {
	if r.wide == nil {
		r.wide = &wideReader{}
		r.wide.decoder.Reset(&r.wide.rest)
	}
	r.wide.rest.Reset(r.buf[r.pos:])
	return &r.wide.decoder
}

// advance moves past what the decoder has read. The type code was checked beforehand,
// so an error can only mean that the bytes ended.
func (r *Reader) advance(err error) bool {
	r.pos = len(r.buf) - r.wide.rest.Len()
	if err != nil {
		r.Fail(errTruncated)
	}
	return err == nil
}

// Reset makes r read b from its start. It keeps the Form.
func (r *Reader) Reset(b []byte) { r.buf, r.pos, r.err = b, 0, nil }

// Offset returns the number of bytes read.
func (r *Reader) Offset() int { return r.pos }

// Rewind moves to an earlier result of Offset and clears the error.
func (r *Reader) Rewind(offset int) { r.pos, r.err = offset, nil }

// More reports whether there are bytes left and nothing has failed.
func (r *Reader) More() bool { return r.err == nil && r.pos < len(r.buf) }

func (r *Reader) left() int { return len(r.buf) - r.pos }

// neverUsed is the one code that MessagePack leaves unassigned.
const neverUsed = 0xc1

// Rest reads all that is left, without copying it.
func (r *Reader) Rest() []byte {
	rest := r.buf[r.pos:]
	r.pos = len(r.buf)
	return rest
}

// peek returns the next value's first byte, or neverUsed if there is none.
func (r *Reader) peek() byte {
	if r.More() {
		return r.buf[r.pos]
	}
	return neverUsed
}

// Array starts an array and returns its length.
func (r *Reader) Array() int {
	switch c := r.peek(); {
	case msgpcode.IsFixedArray(c):
		r.pos++
		return r.length(int(c&msgpcode.FixedArrayMask), 1)
	case c == msgpcode.Array16 || c == msgpcode.Array32:
		return r.wideLength((*msgpack.Decoder).DecodeArrayLen, 1)
	}
	r.mismatch("an array")
	return 0
}

// Map starts a map and returns the number of its keys.
func (r *Reader) Map() int {
	switch c := r.peek(); {
	case msgpcode.IsFixedMap(c):
		r.pos++
		return r.length(int(c&msgpcode.FixedMapMask), 2)
	case c == msgpcode.Map16 || c == msgpcode.Map32:
		return r.wideLength((*msgpack.Decoder).DecodeMapLen, 2)
	}
	r.mismatch("a map")
	return 0
}

func (r *Reader) wideLength(decode func(*msgpack.Decoder) (int, error), each int) int {
	n, err := decode(r.decoder())
	if !r.advance(err) {
		return 0
	}
	return r.length(n, each)
}

// length returns n if the bytes left can hold n items of at least each bytes.
func (r *Reader) length(n, each int) int {
	if n < 0 || n > r.left() || n*each > r.left() {
		r.failf("a length of %d is declared but only %d bytes follow", uint32(n), r.left())
		return 0
	}
	return n
}

func (r *Reader) atString() bool { return msgpcode.IsString(r.peek()) }

// Name reads a string without copying it or checking its encoding.
func (r *Reader) Name() []byte {
	c := r.peek()
	n := int(c & msgpcode.FixedStrMask)
	switch {
	case msgpcode.IsFixedString(c) && n < r.left():
		r.pos++
	case msgpcode.IsFixedString(c):
		r.pos++
		n = r.length(n, 1)
	case msgpcode.IsString(c):
		n = r.wideLength((*msgpack.Decoder).DecodeBytesLen, 1)
	default:
		r.mismatch("a string")
		n = 0
	}
	r.pos += n
	return r.buf[r.pos-n : r.pos : r.pos]
}

// Str reads a UTF-8 string.
func (r *Reader) Str() string {
	b := r.Name()
	if len(b) == 0 {
		return ""
	}
	word := &r.words[(len(b)+int(b[0])+3*int(b[len(b)-1]))%len(r.words)]
	if *word == string(b) {
		return *word
	}
	if !utf8.Valid(b) {
		r.failf("the string is not valid UTF-8")
		return ""
	}
	if len(b) > maxWord {
		return string(b)
	}
	*word = string(b)
	return *word
}

// Text reads a UTF-8 string into s.
func (r *Reader) Text(s *string) { *s = r.Str() }

// integer reads any integer. If it is negative, bits is its two's complement.
func (r *Reader) integer() (bits uint64, negative bool) {
	switch c := r.peek(); {
	case msgpcode.IsFixedNum(c):
		r.pos++
		return uint64(int8(c)), int8(c) < 0
	// Every call's number, ID and balance soon has one of these two sizes.
	case c == msgpcode.Uint32 && r.left() > 4:
		r.pos += 5
		return uint64(binary.BigEndian.Uint32(r.buf[r.pos-4:])), false
	case c == msgpcode.Uint16 && r.left() > 2:
		r.pos += 3
		return uint64(binary.BigEndian.Uint16(r.buf[r.pos-2:])), false
	case c >= msgpcode.Uint8 && c <= msgpcode.Int64:
		n, err := r.decoder().DecodeInt64()
		if !r.advance(err) {
			return 0, false
		}
		return uint64(n), n < 0 && c != msgpcode.Uint64
	case c == msgpcode.Float:
		n := r.wholeFloat(float32Precision)
		return uint64(n), n < 0
	case c == msgpcode.Double:
		n := r.wholeFloat(float64Precision)
		return uint64(n), n < 0
	}
	r.mismatch("an integer")
	return 0, false
}

// A float has every integer up to 2 to the power of its precision. A larger one may have
// been rounded.
const float32Precision, float64Precision = 24, 53

// wholeFloat reads a float that stands for an integer. JavaScript encoders send
// integers of more than 32 bits in that way.
func (r *Reader) wholeFloat(precision int) int64 {
	f, err := r.decoder().DecodeFloat64()
	if !r.advance(err) {
		return 0
	}
	if f != math.Trunc(f) || math.Abs(f) > math.Ldexp(1, precision) {
		r.failf("expected an integer, found the float %v; a float of its size must be whole and at most 2^%d", f, precision)
		return 0
	}
	return int64(f)
}

// Int64 reads an integer in any encoding.
func (r *Reader) Int64() int64 {
	bits, negative := r.integer()
	if !negative && bits > math.MaxInt64 {
		r.failf("%d does not fit a signed 64-bit integer", bits)
		return 0
	}
	return int64(bits)
}

// Int32 reads an integer in any encoding.
func (r *Reader) Int32() int32 {
	if c := r.peek(); c <= maxFixedInt {
		r.pos++
		return int32(c)
	}
	n := r.Int64()
	if n != int64(int32(n)) {
		r.failf("%d does not fit a 32-bit integer", n)
		return 0
	}
	return int32(n)
}

// Uint64 reads an integer, in any encoding, that is not negative.
func (r *Reader) Uint64() uint64 {
	bits, negative := r.integer()
	if negative {
		r.failf("%d must not be negative", int64(bits))
		return 0
	}
	return bits
}

// Bool reads true or false.
func (r *Reader) Bool() bool {
	c := r.peek()
	if c != msgpcode.True && c != msgpcode.False {
		r.mismatch("a boolean")
		return false
	}
	r.pos++
	return c == msgpcode.True
}

// undefined is how the encoder msgpackr writes JavaScript's undefined: as an
// extension of type 0 with one zero byte.
const undefined = "\xd4\x00\x00"

// Nil reads a nil or an undefined if one is next, and reports whether it did.
func (r *Reader) Nil() bool {
	switch c := r.peek(); {
	case c == msgpcode.Nil:
		r.pos++
	case c == msgpcode.FixExt1 && bytes.HasPrefix(r.buf[r.pos:], []byte(undefined)):
		r.pos += len(undefined)
	default:
		return false
	}
	return true
}

// StoredRef is Ref, and also accepts a string.
func (r *Reader) StoredRef() op.Ref {
	if r.atString() {
		return op.Ref(r.Str())
	}
	return r.Ref()
}

// Ref reads a reference: nil or a positive integer.
func (r *Reader) Ref() op.Ref {
	if r.Nil() {
		return ""
	}
	n := r.Int64()
	if n <= 0 {
		r.failf("a reference is nil or a positive integer, not %d", n)
		return ""
	}
	return op.Ref(strconv.FormatInt(n, 10))
}
