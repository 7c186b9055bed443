package giop

import (
	"slices"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
)

// A CodeSet is a character encoding's number in the OSF registry.
type CodeSet uint32

// The code sets that are understood. Parlay has no wide strings, so UTF-16 is
// named only because negotiation needs a wide code set.
const (
	Latin1 CodeSet = 0x00010001
	UTF8   CodeSet = 0x05010001
	ascii  CodeSet = 0x00010020
	utf16  CodeSet = 0x00010109
)

const contextCodeSets = 1

// Charset returns the encoding that c stands for, and whether it is supported.
func (c CodeSet) Charset() (cdr.Charset, bool) {
	if c == UTF8 {
		return cdr.UTF8, true
	}
	return cdr.Latin1, c == 0 || c == Latin1 || c == ascii
}

// readContexts reads service contexts, of which only the code sets matter.
func readContexts(d *cdr.Decoder) (chosen CodeSet) {
	for range d.Length() {
		if context := d.Tagged(); context.Tag == contextCodeSets {
			inner := cdr.Open(context.Data)
			chosen = CodeSet(inner.ULong())
			d.Fail(inner.Err())
		}
	}
	return chosen
}

func writeContexts(e *cdr.Encoder, chosen CodeSet) {
	if chosen == 0 {
		e.ULong(0)
		return
	}
	e.ULong(1)
	e.Tagged(cdr.Tagged{Tag: contextCodeSets, Data: cdr.Encapsulate(func(e *cdr.Encoder) {
		e.ULong(uint32(chosen))
		e.ULong(uint32(utf16))
	})})
}

// writeCodeSets writes a code set component: UTF-8, or Latin-1 by conversion.
func writeCodeSets(e *cdr.Encoder) {
	e.ULong(uint32(UTF8))
	cdr.WriteSequence(e, []uint32{uint32(Latin1)}, (*cdr.Encoder).ULong)
	e.ULong(uint32(utf16))
	e.ULong(0)
}

// choose picks from a server's code set component: UTF-8, or else Latin-1. It returns 0 if
// the server has neither, which leaves both sides with the default.
func choose(d *cdr.Decoder) CodeSet {
	native := d.ULong()
	offered := append(cdr.ReadSequence(d, (*cdr.Decoder).ULong), native)
	for _, c := range []CodeSet{UTF8, Latin1} {
		if slices.Contains(offered, uint32(c)) {
			return c
		}
	}
	return 0
}
