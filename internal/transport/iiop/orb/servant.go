package orb

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
)

// A Servant is the code behind an object.
type Servant struct {
	// Types has the repository IDs of its interface and of that one's bases.
	Types []string
	// Invoke reads the arguments and writes the result. It fails with a
	// *UserException or a *SystemException; any other error is an INTERNAL.
	Invoke func(ctx context.Context, r *Request) error
}

// A Request is one call of a servant.
type Request struct {
	// Operation is empty while a LocateRequest is being answered.
	Operation     string
	In            cdr.Decoder
	Out           cdr.Encoder
	Remote, Local netip.AddrPort

	conn       *serverConn
	afterReply []func()
}

// MarkAuthenticated lifts the limits of an unauthenticated connection. Call it when
// the caller has used a key that only authentication gives.
func (r *Request) MarkAuthenticated() { r.conn.server.markAuthenticated(r.conn) }

// AfterReply has f called once the reply has been written to the connection, or
// never will be. f must not block.
func (r *Request) AfterReply(f func()) { r.afterReply = append(r.afterReply, f) }

// NoSuchOperation is the error for an operation that the servant does not have.
func (r *Request) NoSuchOperation() error {
	return BadOperation.Because(fmt.Errorf("there is no operation %.64q", r.Operation))
}

type requestKey struct{}

// RequestOf returns the request that a servant or a Locator was given ctx for.
func RequestOf(ctx context.Context) *Request { return ctx.Value(requestKey{}).(*Request) }

const objectType = "IDL:omg.org/CORBA/Object:1.0"

// dispatch answers the operations that every object has, and leaves the rest to
// the servant. missing is why there is no servant, if there is none.
func dispatch(ctx context.Context, s Servant, missing error, r *Request) error {
	if r.Operation == "_non_existent" || r.Operation == "_not_existent" {
		if missing == nil || errors.Is(missing, ObjectNotExist) {
			r.Out.Bool(missing != nil)
			return nil
		}
	}
	if missing != nil {
		return missing
	}
	switch r.Operation {
	case "_is_a":
		id := r.In.Str()
		r.Out.Bool(id == objectType || slices.Contains(s.Types, id))
		return Unreadable(&r.In)
	case "_repository_id":
		r.Out.String(s.Types[0])
		return nil
	case "_interface":
		return NoImplement.Because(errors.New("there is no interface repository"))
	}
	return s.Invoke(ctx, r)
}

// writeException replaces the reply in out with the exception that err stands
// for. It returns that exception if it is a system exception.
func writeException(out *cdr.Encoder, v giop.Version, id uint32, err error) *SystemException {
	system, ok := errors.AsType[*SystemException](err)
	if user, isUser := errors.AsType[*UserException](err); !ok && isUser && user.Write != nil {
		giop.BeginReply(out, v, id, giop.UserException)
		out.String(user.ID)
		user.Write(out)
		return nil
	}
	if !ok {
		system = Internal.Maybe(err)
	}
	giop.BeginReply(out, v, id, giop.SystemException)
	system.write(out)
	return system
}
