// Package cdr reads and writes the part of CORBA's Common Data Representation
// that Parlay uses: octets, 16- and 32-bit integers, floats, strings, sequences
// and object references.
//
// An integer is aligned to its size, counted from the start of the message or
// encapsulation. A string is a length, its bytes and a NUL that the length
// includes. An encapsulation is a sequence of octets whose first gives the byte
// order of the rest.
package cdr

import (
	"encoding/binary"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Charset is the encoding of strings on one connection.
type Charset uint8

const (
	// Latin1 is ISO 8859-1, the default when nothing was negotiated.
	Latin1 Charset = iota
	// UTF8 is UTF-8.
	UTF8
)

// An Encoder appends values to Buf, from whose start it counts alignment. The
// zero Encoder writes big-endian and Latin-1.
type Encoder struct {
	Buf     []byte
	Little  bool
	Charset Charset
}

// Align pads with zeros to a multiple of n.
func (e *Encoder) Align(n int) {
	for len(e.Buf)%n != 0 {
		e.Buf = append(e.Buf, 0)
	}
}

// Octet writes one byte.
func (e *Encoder) Octet(b byte) { e.Buf = append(e.Buf, b) }

// Bool writes a boolean.
func (e *Encoder) Bool(b bool) {
	if b {
		e.Octet(1)
	} else {
		e.Octet(0)
	}
}

// UShort writes an unsigned short.
func (e *Encoder) UShort(n uint16) {
	e.Align(2)
	if e.Little {
		e.Buf = binary.LittleEndian.AppendUint16(e.Buf, n)
	} else {
		e.Buf = binary.BigEndian.AppendUint16(e.Buf, n)
	}
}

// ULong writes an unsigned long.
func (e *Encoder) ULong(n uint32) {
	e.Align(4)
	e.Buf = append(e.Buf, 0, 0, 0, 0)
	e.SetULong(len(e.Buf)-4, n)
}

// SetULong overwrites the unsigned long at an offset.
func (e *Encoder) SetULong(offset int, n uint32) {
	if e.Little {
		binary.LittleEndian.PutUint32(e.Buf[offset:], n)
	} else {
		binary.BigEndian.PutUint32(e.Buf[offset:], n)
	}
}

// Long writes a long.
func (e *Encoder) Long(n int32) { e.ULong(uint32(n)) }

// Float writes a float.
func (e *Encoder) Float(f float32) { e.ULong(math.Float32bits(f)) }

// Enum writes a value of an enum that has count values. Any other value, which
// a laxer protocol may have let in, is written as the first, because it would
// make the peer refuse the whole message.
func (e *Encoder) Enum(v, count int32) {
	if v < 0 || v >= count {
		v = 0
	}
	e.Long(v)
}

// Octets writes a sequence of octets.
func (e *Encoder) Octets(b []byte) {
	e.ULong(uint32(len(b)))
	e.Buf = append(e.Buf, b...)
}

// String writes a string. A character that the connection cannot carry becomes
// a question mark, so that one odd letter never costs the peer a whole result.
func (e *Encoder) String(s string) {
	e.ULong(0)
	start := len(e.Buf)
	if isASCII(s) && strings.IndexByte(s, 0) < 0 {
		e.Buf = append(e.Buf, s...)
	} else {
		e.transcode(s)
	}
	e.Octet(0)
	e.SetULong(start-4, uint32(len(e.Buf)-start))
}

func (e *Encoder) transcode(s string) {
	for _, r := range s {
		switch {
		case r == 0 || e.Charset == Latin1 && r > unicode.MaxLatin1:
			e.Octet('?')
		case e.Charset == Latin1:
			e.Octet(byte(r))
		default:
			e.Buf = utf8.AppendRune(e.Buf, r)
		}
	}
}

func isASCII[T string | []byte](s T) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Encapsulate returns what write writes, as a big-endian encapsulation.
func Encapsulate(write func(*Encoder)) []byte {
	var e Encoder
	e.Bool(e.Little)
	write(&e)
	return e.Buf
}

// WriteSequence writes a length and the items.
func WriteSequence[T any](e *Encoder, items []T, write func(*Encoder, T)) {
	e.ULong(uint32(len(items)))
	for _, item := range items {
		write(e, item)
	}
}
