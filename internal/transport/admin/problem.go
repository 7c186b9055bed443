package admin

import (
	"errors"
	"net/http"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Problem is the body of every error.
type Problem struct {
	Reason  types.Reason `json:"reason"`
	Message string       `json:"message"`
}

func (p *Problem) Error() string { return p.Message }
func (p *Problem) Unwrap() error { return p.Reason }

// outcomeUnknown is the reason for every error that is not a refusal.
const outcomeUnknown types.Reason = "outcome-unknown"

func writeProblem(w http.ResponseWriter, err error) Problem {
	reason, refused := errors.AsType[types.Reason](err)
	status := http.StatusBadRequest
	switch {
	case errors.Is(err, store.ErrUnavailable), reason == types.ErrUnavailable:
		reason, status = types.ErrUnavailable, http.StatusServiceUnavailable
	case !refused:
		reason, status = outcomeUnknown, http.StatusInternalServerError
	case reason == types.ErrUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
		status = http.StatusUnauthorized
	case reason == staff.ErrForbidden:
		status = http.StatusForbidden
	case reason == types.ErrRateLimited, reason == am.ErrTooManyAttempts:
		status = http.StatusTooManyRequests
	case reason == types.ErrNotFound, reason == types.ErrUnknownSubscriber, reason == types.ErrUnknownVoucher:
		status = http.StatusNotFound
	case reason == types.ErrExists:
		status = http.StatusConflict
	}
	problem := Problem{reason, err.Error()}
	writeJSON(w, status, problem)
	return problem
}
