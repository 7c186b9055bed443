package op

import (
	"slices"
	"strconv"

	"github.com/osa-am/parlay/types"
)

// A Method identifies a Call or a Callback. Zero is no method.
type Method uint8

// A declaration is what the IDL says about a method.
type declaration struct {
	name   string
	traits trait
	raises []types.ExceptionName
}

type trait uint8

const (
	isCall trait = 1 << iota
	isCallback
	writes
	asynchronous
	standard
)

func (m Method) has(t trait) bool { return int(m) < len(methods) && methods[m].traits&t != 0 }

// String returns the method's IDL name.
func (m Method) String() string {
	if !m.has(isCall | isCallback) {
		return "Method(" + strconv.Itoa(int(m)) + ")"
	}
	return methods[m].name
}

// IsCall reports whether an application calls m, and not the service.
func (m Method) IsCall() bool { return m.has(isCall) }

// Writes reports whether a call of m can change something. The outcome of such a
// call is kept, so that it is applied once; any other call is simply asked again.
func (m Method) Writes() bool { return m.has(writes) }

// Asynchronous reports whether m is a Req, which a Res or an Err answers.
func (m Method) Asynchronous() bool { return m.has(asynchronous) }

// Standard reports whether m is the standard's. The others are served over WebSocket only.
func (m Method) Standard() bool { return m.has(standard) }

// Raises reports whether the method declares the exception.
func (m Method) Raises(name types.ExceptionName) bool {
	return m.IsCall() && slices.Contains(methods[m].raises, name)
}
