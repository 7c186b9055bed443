package giop

import (
	"errors"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
)

// A RequestHeader starts a Request or a LocateRequest.
type RequestHeader struct {
	ID        uint32
	Oneway    bool // no reply is wanted
	Key       string
	Operation string
	// CodeSet is the client's choice for strings, or 0 if it states none.
	CodeSet CodeSet
}

// The ways in which GIOP 1.2 names a target.
const (
	byKey = iota
	byProfile
	byReference
)

// ReadRequest reads the header of m from d, and leaves d at the arguments.
func ReadRequest(d *cdr.Decoder, m *Message) RequestHeader {
	var h RequestHeader
	switch {
	case m.Type == LocateRequest:
		h.ID, h.Key = d.ULong(), readTarget(d, m.Version)
	case m.Version < V12:
		h.CodeSet = readContexts(d)
		h.ID, h.Oneway = d.ULong(), !d.Bool()
		h.Key, h.Operation = readTarget(d, m.Version), d.Str()
		d.View() // the principal, which proves nothing
	default:
		h.ID, h.Oneway = d.ULong(), d.Octet()&1 == 0
		d.Align(4) // three reserved bytes
		h.Key, h.Operation = readTarget(d, m.Version), d.Str()
		h.CodeSet = readContexts(d)
		d.Align(8)
	}
	return h
}

func readTarget(d *cdr.Decoder, v Version) string {
	if v < V12 {
		return string(d.View())
	}
	var tagged cdr.Tagged
	switch d.UShort() {
	case byKey:
		return string(d.View())
	case byProfile:
		tagged = d.Tagged()
	case byReference:
		if index, ior := d.ULong(), d.IOR(); uint64(index) < uint64(len(ior.Profiles)) {
			tagged = ior.Profiles[index]
		}
	default:
		d.Fail(errors.New("the target is named in an unknown way"))
	}
	profile, err := parseProfile(tagged)
	d.Fail(err)
	return profile.Key
}

// Write writes a whole Request, with the arguments that args writes.
func (h *RequestHeader) Write(e *cdr.Encoder, v Version, args func(*cdr.Encoder)) []byte {
	Begin(e, v, Request)
	if v < V12 {
		writeContexts(e, h.CodeSet)
		e.ULong(h.ID)
		e.Bool(!h.Oneway)
		e.Octets([]byte(h.Key))
		e.String(h.Operation)
		e.Octets(nil)
		args(e)
		return End(e)
	}
	e.ULong(h.ID)
	if h.Oneway {
		e.Octet(0)
	} else {
		e.Octet(3)
	}
	e.Align(4)
	e.UShort(byKey)
	e.Octets([]byte(h.Key))
	e.String(h.Operation)
	writeContexts(e, h.CodeSet)
	header := len(e.Buf)
	e.Align(8)
	padded := len(e.Buf)
	args(e)
	if len(e.Buf) == padded {
		e.Buf = e.Buf[:header]
	}
	return End(e)
}

// A Status tells what the body of a Reply holds.
type Status uint32

// The statuses that are understood. The body of the last two is another reference to call.
const (
	NoException Status = iota
	UserException
	SystemException
	LocationForward
	LocationForwardPerm
)

// ReadReply reads a Reply's header and leaves d at the result.
func ReadReply(d *cdr.Decoder, v Version) (id uint32, status Status) {
	if v < V12 {
		readContexts(d)
		return d.ULong(), Status(d.ULong())
	}
	id, status = d.ULong(), Status(d.ULong())
	readContexts(d)
	d.Align(8)
	return id, status
}

// BeginReply empties e and writes a Reply up to its result.
func BeginReply(e *cdr.Encoder, v Version, id uint32, status Status) {
	Begin(e, v, Reply)
	if v < V12 {
		writeContexts(e, 0)
	}
	e.ULong(id)
	e.ULong(uint32(status))
	if v == V12 {
		writeContexts(e, 0) // which ends on a multiple of 8
	}
}

// WriteLocateReply writes a whole LocateReply.
func WriteLocateReply(e *cdr.Encoder, v Version, id uint32, here bool) {
	Begin(e, v, LocateReply)
	e.ULong(id)
	if here {
		e.ULong(1)
	} else {
		e.ULong(0)
	}
	End(e)
}
