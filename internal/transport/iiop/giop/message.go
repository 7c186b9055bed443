// Package giop has the messages of GIOP 1.0, 1.1 and 1.2 and the IIOP profile
// of a reference. It owns no connections.
//
// A message starts with twelve bytes: "GIOP", the major and minor version,
// flags (1 for little-endian, 2 for "fragments follow"), the type, and the size
// of the rest.
package giop

import (
	"errors"
	"fmt"
	"slices"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
)

// A Version is the minor version of GIOP 1.
type Version uint8

// The versions that are supported.
const (
	V10 Version = iota
	V11
	V12
)

// A Type is the kind of a message.
type Type uint8

// The kinds of message.
const (
	Request Type = iota
	Reply
	CancelRequest
	LocateRequest
	LocateReply
	CloseConnection
	MessageError
	Fragment
)

// HeaderSize is the length of the header that every message has.
const HeaderSize = 12

const (
	flagLittle = 1
	flagMore   = 2
)

// ErrMalformed marks input that cannot be framed. The answer to it is a
// MessageError and the end of the connection.
var ErrMalformed = errors.New("malformed GIOP")

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: "+format, append([]any{ErrMalformed}, args...)...)
}

// A Message is a whole message, its fragments joined.
type Message struct {
	Version Version
	Type    Type
	Little  bool
	// Bytes has the first fragment's header and all of the body.
	Bytes  []byte
	breaks []int
}

// Body returns a decoder at the end of the header.
func (m *Message) Body() cdr.Decoder { return cdr.NewDecoder(m.Bytes, HeaderSize, m.Little, m.breaks) }

// Begin empties e and writes a header, which End completes.
func Begin(e *cdr.Encoder, v Version, t Type) {
	e.Buf = append(e.Buf[:0], 'G', 'I', 'O', 'P', 1, byte(v))
	e.Bool(e.Little)
	e.Octet(byte(t))
	e.ULong(0)
}

// End returns the message that e holds.
func End(e *cdr.Encoder) []byte {
	e.SetULong(HeaderSize-4, uint32(len(e.Buf)-HeaderSize))
	return e.Buf
}

// Bare returns a message that has no body.
func Bare(v Version, t Type) []byte {
	var e cdr.Encoder
	Begin(&e, v, t)
	return End(&e)
}

// Split cuts a GIOP 1.1 or 1.2 message into fragments of at most size bytes, a
// multiple of 8 from 24 up. The server never needs to; tests that stand in for
// other ORBs do.
func Split(message []byte, size int) [][]byte {
	version, header := Version(message[5]), message[:HeaderSize]
	if version == V12 {
		header = message[:min(len(message), HeaderSize+4)] // with the request ID
	}
	var frames [][]byte
	for rest := message[len(header):]; frames == nil || len(rest) > 0; {
		n := min(len(rest), size-len(header))
		e := cdr.Encoder{Buf: slices.Concat(header, rest[:n]), Little: header[6]&flagLittle != 0}
		rest = rest[n:]
		if len(rest) > 0 {
			e.Buf[6] |= flagMore
		}
		if frames != nil {
			e.Buf[7] = byte(Fragment)
		}
		frames = append(frames, End(&e))
	}
	return frames
}
