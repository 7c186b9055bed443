package parlayx

import (
	"errors"
	"slices"

	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/transport/parlayx/contract"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

// partsAtFault lists, for each refusal, the message parts that can have caused it.
var partsAtFault = map[types.Reason][]string{
	types.ErrUnknownSubscriber:  {"endUserIdentifier"},
	types.ErrInvalidAddress:     {"endUserIdentifier"},
	types.ErrUnknownBalanceType: {"balanceType", "balanceTypes"},
	types.ErrInvalidAmount:      {"amount"},
	types.ErrNotFound:           {"correlator"},
	types.ErrTooLong:            {"reference"},
	types.ErrInvalidReference:   {"referenceCode"},
	types.ErrReferenceReused:    {"referenceCode"},
}

// faultFor translates an error into the standard's fault. A refusal that is not about a
// message part becomes POL0001, with its reason as the error code.
func (c *call) faultFor(err error) *fault {
	if f, ok := errors.AsType[*fault](err); ok {
		return f
	}
	reason, refused := errors.AsType[types.Reason](err)
	switch {
	case errors.Is(err, store.ErrUnavailable), reason == types.ErrUnavailable:
		return &fault{id: serviceError, variables: []string{string(types.ErrUnavailable)}, cause: "nothing was changed; try again", code: soap.Receiver}
	case !refused:
		c.log.Error("a Parlay X request failed", "from", c.from, "error", err)
		return &fault{id: serviceError, variables: []string{"outcome-unknown"}, cause: c.retryAdvice(), code: soap.Receiver}
	case reason == frontend.ErrWrongPIN:
		return &fault{id: endUserFailed, cause: err.Error()}
	case reason == frontend.ErrNoVouchers:
		return &fault{id: vouchersNotAccepted}
	case reason == types.ErrUnknownVoucher:
		return &fault{id: unknownVoucher, variables: []string{c.optional("voucherIdentifier")}}
	}
	for _, part := range partsAtFault[reason] {
		if slices.ContainsFunc(c.operation.Request, func(p contract.Part) bool { return p.Name == part }) {
			return invalidPart(part, err.Error())
		}
	}
	return &fault{id: policyError, variables: []string{string(reason)}, cause: err.Error()}
}

// retryAdvice says what to do about a request that may have been applied.
func (c *call) retryAdvice() string {
	if c.application != nil && c.application.RepeatsReferences && c.of.Child("referenceCode") != nil {
		return "it may have been credited, and sending it again is not safe; look in getHistory first"
	}
	return "send it again, with the same referenceCode if it has one"
}
