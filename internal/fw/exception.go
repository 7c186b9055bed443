package fw

import (
	"errors"
	"fmt"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

func exception(name types.ExceptionName, format string, args ...any) *types.Exception {
	return &types.Exception{Name: name, ExtraInformation: fmt.Sprintf(format, args...)}
}

func commonException(cause types.ExceptionType, format string, args ...any) *types.Exception {
	e := exception(types.TpCommonExceptions, format, args...)
	e.Type = cause
	return e
}

// asException converts a refusal into an exception that the Framework's methods declare.
// Any other error means that the outcome is unknown, and is returned unchanged.
func asException(err error) error {
	if _, is := errors.AsType[*types.Exception](err); is || err == nil || errors.Is(err, store.ErrOutcomeUnknown) {
		return err
	}
	if errors.Is(err, store.ErrUnavailable) {
		// The cause names the database, and the caller may not be authenticated.
		e := commonException(types.P_RESOURCES_UNAVAILABLE, "the server cannot reach its store; nothing was done")
		e.Reason = types.ErrUnavailable
		return e
	}
	reason, refused := errors.AsType[types.Reason](err)
	if !refused {
		return err
	}
	e := commonException(types.P_TASK_REFUSED, "%v", err)
	e.Reason = reason
	return e
}
