package rest

import (
	"errors"
	"math"
	"net/http"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A problem is the body of every error, as in RFC 9457. Its type is the default one, whose
// title is the name of the status.
type problem struct {
	Title  string       `json:"title"`
	Status int          `json:"status"`
	Reason types.Reason `json:"reason"`
	Detail string       `json:"detail"`
}

// outcomeUnknown is the reason for every error that is not a refusal.
const outcomeUnknown types.Reason = "outcome-unknown"

// A statusError is a refusal with another status than its reason has.
type statusError struct {
	error
	status int
}

func (e *statusError) Unwrap() error { return e.error }

func withStatus(status int, refusal error) error { return &statusError{refusal, status} }

func statusOf(reason types.Reason) int {
	switch reason {
	case types.ErrInsufficientFunds:
		return http.StatusPaymentRequired
	case types.ErrUnauthorized:
		return http.StatusForbidden
	case types.ErrUnknownSubscriber, types.ErrUnknownTransaction, types.ErrUnknownHold, types.ErrUnknownReference,
		types.ErrUnknownVoucher, types.ErrNotFound:
		return http.StatusNotFound
	case types.ErrAccountDisabled, types.ErrBalanceLimit, types.ErrNotRefundable, types.ErrRefundTooLarge,
		types.ErrHoldEnded, types.ErrTooManyHolds, types.ErrTooMany:
		return http.StatusConflict
	case types.ErrAlreadyAnswered:
		return http.StatusGone
	case types.ErrReferenceReused:
		return http.StatusUnprocessableEntity
	case types.ErrRateLimited, am.ErrTooManyAttempts:
		return http.StatusTooManyRequests
	case types.ErrUnavailable, outcomeUnknown:
		return http.StatusServiceUnavailable
	}
	return http.StatusBadRequest
}

func (s *Server) writeProblem(w http.ResponseWriter, r *http.Request, err error) {
	reason, refused := errors.AsType[types.Reason](err)
	p := problem{Reason: reason, Detail: err.Error()}
	switch {
	case errors.Is(err, store.ErrUnavailable):
		p = problem{Reason: types.ErrUnavailable, Detail: "nothing was changed; try again"}
	case !refused:
		s.service.Config().Log.Error("an HTTP request failed", "route", r.Pattern, "from", r.RemoteAddr, "error", err)
		p = problem{Reason: outcomeUnknown, Detail: "it may have been applied; send it again, with the same Idempotency-Key"}
	}
	p.Status = statusOf(p.Reason)
	if other, ok := errors.AsType[*statusError](err); ok {
		p.Status = other.status
	}
	p.Title = http.StatusText(p.Status)

	switch {
	case p.Status == http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", `Basic realm="parlay", charset="UTF-8"`)
	case p.Reason == am.ErrTooManyAttempts:
		retryAfter(w, s.service.Config().Limits.VoucherLockout)
	case p.Status == http.StatusTooManyRequests, p.Status == http.StatusServiceUnavailable:
		retryAfter(w, time.Second)
	}
	writeJSON(w, p.Status, "application/problem+json", &p)
}

// retryAfter sets that header, unless it is set already.
func retryAfter(w http.ResponseWriter, wait time.Duration) {
	if w.Header().Get("Retry-After") == "" {
		w.Header().Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
	}
}
