// Package csapi binds the IDL to CORBA: CDR codecs, skeletons that make
// servants of Go values, and stubs. On both sides a declared exception is a
// *types.Exception. The name is that of the IDL's outer module.
package csapi

import (
	"errors"
	"slices"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/types"
)

// raise prepares a servant's error for the wire.
func raise(err error, declared ...types.ExceptionName) error {
	return raiseIf(err, func(name types.ExceptionName) bool { return slices.Contains(declared, name) })
}

// raiseIf turns an exception that the operation does not declare, and that would
// therefore crash the caller's stub, into TpCommonExceptions, or else UNKNOWN.
func raiseIf(err error, declared func(types.ExceptionName) bool) error {
	e, ok := errors.AsType[*types.Exception](err)
	if !ok {
		return err
	}
	if !declared(e.Name) {
		if !declared(types.TpCommonExceptions) {
			return orb.Unknown.Because(err)
		}
		e = &types.Exception{Name: types.TpCommonExceptions, Type: types.P_TASK_REFUSED, ExtraInformation: e.Error()}
	}
	return &orb.UserException{ID: exceptionIDs[e.Name], Write: func(out *cdr.Encoder) {
		if e.Name == types.TpCommonExceptions {
			out.Long(int32(e.Type))
		}
		out.String(e.ExtraInformation)
	}}
}

// caught converts a call's user exception into a *types.Exception. Other errors pass through.
func caught(err error) error {
	user, ok := errors.AsType[*orb.UserException](err)
	if !ok {
		return err
	}
	for name, id := range exceptionIDs {
		if id != user.ID {
			continue
		}
		e := &types.Exception{Name: name}
		if name == types.TpCommonExceptions {
			e.Type = types.ExceptionType(user.Members.Long())
		}
		e.ExtraInformation = user.Members.Str()
		if user.Members.Err() != nil {
			return orb.Marshal.Maybe(user.Members.Err())
		}
		return e
	}
	return orb.Unknown.Maybe(err)
}
