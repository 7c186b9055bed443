// Package op has the operations of the Account Management SCF as values, so
// that they can be queued, stored and carried by any protocol.
package op

import (
	"context"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/types"
)

// A Ref refers to an object in the terms of the protocol that brought it, such
// as a number or a stringified IOR. The empty Ref is the null reference.
type Ref string

// A Call is something that an application asks of its IpAccountManager.
type Call interface {
	Method() Method
	call()
}

// A Callback is something that the service tells an IpAppAccountManager.
type Callback interface {
	Method() Method
	Invoke(ctx context.Context, app types.IpAppAccountManager) error
}

// A Method identifies a Call or a Callback. Zero is no method.
type Method uint8

type declaration struct {
	name   string
	raises []types.ExceptionName
}

func (m Method) known() bool { return m > 0 && int(m) < len(methods) }

// String returns the method's IDL name.
func (m Method) String() string {
	if !m.known() {
		return "Method(" + strconv.Itoa(int(m)) + ")"
	}
	return methods[m].name
}

// Raises reports whether the method declares the exception.
func (m Method) Raises(name types.ExceptionName) bool {
	return m.known() && slices.Contains(methods[m].raises, name)
}
