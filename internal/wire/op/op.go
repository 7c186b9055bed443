// Package op has the service's calls and callbacks as values, so that they can be
// queued, stored and carried by any transport. Most of it is generated from idl/.
package op

import (
	"context"

	"github.com/osa-am/parlay/types"
)

// A Ref refers to an object in the terms of the protocol that brought it, such
// as a number or a stringified IOR. The empty Ref is the null reference.
type Ref string

// A Call is something that an application asks of its manager.
type Call interface {
	Method() Method
	call()
}

// A Callback is something that the service tells an application.
type Callback interface {
	Method() Method
	callback()
}

// A StandardCallback is a method of IpAppAccountManager.
type StandardCallback interface {
	Callback
	Invoke(ctx context.Context, app types.IpAppAccountManager) error
}

// A Packed is a callback whose arguments are still in the compact form that they were stored in.
type Packed struct {
	Of        Method
	Arguments []byte
}

// Method implements [Callback].
func (p *Packed) Method() Method { return p.Of }

func (*Packed) callback() {}
