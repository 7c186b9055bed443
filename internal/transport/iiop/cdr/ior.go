package cdr

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/wire/op"
)

// maxIOR bounds a reference, which the server may have to store. Real ones take
// a few hundred bytes.
const maxIOR = 8 << 10

// An IOR is an interoperable object reference. Without profiles it is null.
type IOR struct {
	TypeID   string
	Profiles []Tagged
}

// A Tagged is a profile, a component or a service context.
type Tagged struct {
	Tag  uint32
	Data []byte
}

// Tagged reads a tag and its data, which it does not copy.
func (d *Decoder) Tagged() Tagged { return Tagged{d.ULong(), d.View()} }

// Tagged writes a tag and its data.
func (e *Encoder) Tagged(t Tagged) {
	e.ULong(t.Tag)
	e.Octets(t.Data)
}

// IOR reads a reference. Its profiles point into the input.
func (d *Decoder) IOR() IOR {
	start := d.pos
	ior := IOR{d.Str(), ReadSequence(d, (*Decoder).Tagged)}
	if d.pos-start > maxIOR {
		d.Fail(fmt.Errorf("an object reference is longer than %d bytes", maxIOR))
	}
	if d.err != nil {
		return IOR{}
	}
	return ior
}

func (ior IOR) write(e *Encoder) {
	e.String(ior.TypeID)
	WriteSequence(e, ior.Profiles, (*Encoder).Tagged)
}

// Ref returns the stringified reference. It is always big-endian, so that one
// object has one Ref whichever byte order brought it.
func (ior IOR) Ref() op.Ref {
	if len(ior.Profiles) == 0 {
		return ""
	}
	return op.Ref("IOR:" + hex.EncodeToString(Encapsulate(ior.write)))
}

// ParseIOR reads a stringified reference.
func ParseIOR(ref op.Ref) (IOR, error) {
	text := strings.TrimSpace(string(ref))
	if len(text) < 4 || !strings.EqualFold(text[:4], "IOR:") {
		return IOR{}, errors.New(`a stringified reference starts with "IOR:"`)
	}
	b, err := hex.DecodeString(text[4:])
	if err != nil {
		return IOR{}, fmt.Errorf("reading an IOR: %w", err)
	}
	d := Open(b)
	ior := d.IOR()
	return ior, d.Err()
}

// Ref reads a reference and stringifies it.
func (d *Decoder) Ref() op.Ref { return d.IOR().Ref() }

// Ref writes a stringified reference. Anything else is no CORBA object, and is
// written as the null reference.
func (e *Encoder) Ref(ref op.Ref) {
	ior, _ := ParseIOR(ref)
	ior.write(e)
}
