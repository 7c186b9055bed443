// Package frame reads and writes the values of the WebSocket protocol, for the
// server and for the Go client. docs/protocol.md is their specification.
package frame

import (
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

const (
	// Path and Subprotocol are those of the handshake.
	Path        = "/osa"
	Subprotocol = "parlay.v1"
	// CompactSubprotocol is Subprotocol with every struct in the form [pack.Compact].
	CompactSubprotocol = "parlay.v1.compact"

	// FlushAt is the size at which a writer stops adding values to a message.
	FlushAt = 32 << 10
)

// Subprotocols lists them, the faster one first.
func Subprotocols() []string { return []string{CompactSubprotocol, Subprotocol} }

// FormOf returns the form in which the server spells structs in a subprotocol.
func FormOf(subprotocol string) pack.Form {
	if subprotocol == CompactSubprotocol {
		return pack.Compact
	}
	return pack.Full
}

// Each value is an array that starts with its kind.
const (
	kindOpen = "open"
	kindCall = "call"
	kindAck  = "ack"
	kindEnd  = "end"

	kindOpened    = "opened"
	kindReturn    = "return"
	kindException = "exception"
	kindCallback  = "callback"
	kindEnded     = "ended"
	kindError     = "error"
)

// Opened answers an [op.Open].
type Opened struct {
	Token                  string
	LastCall, LastSequence uint64
	// MaxMessage is in bytes, and PingInterval in milliseconds.
	MaxMessage, MaxInFlight, PingInterval uint64
	Properties                            []types.TpServiceProperty
	// Interfaces are the IDL names of those that the session serves. The first release sent none.
	Interfaces []string
}

func begin(w *pack.Writer, kind string, fields int) {
	w.Array(1 + fields)
	w.String(kind)
}
