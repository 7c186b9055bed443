package am

import (
	"errors"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func concernsArgument(err error) bool {
	_, concerns := errors.AsType[*argumentError](err)
	return concerns
}

// reasonOf returns "" for nil, and ErrUnavailable for a failure that is no refusal.
func reasonOf(err error) types.Reason {
	if err == nil {
		return ""
	}
	if reason, ok := errors.AsType[types.Reason](err); ok {
		return reason
	}
	return types.ErrUnavailable
}

// raise turns a refusal into an exception that the method declares. Any other
// would crash a generated stub.
func raise(method op.Method, err error) *types.Exception {
	e := &types.Exception{ExtraInformation: err.Error(), Reason: reasonOf(err)}
	if argument, ok := errors.AsType[*argumentError](err); ok {
		e.ExtraInformation = argument.name + ": " + e.ExtraInformation
	}
	for _, name := range exceptionsFor(e.Reason) {
		if method.Raises(name) {
			e.Name = name
			return e
		}
	}
	e.Name = types.TpCommonExceptions
	switch e.Reason {
	case types.ErrNoCallback:
		e.Type = types.P_NO_CALLBACK_ADDRESS_SET
	case types.ErrNotSupported:
		e.Type = types.P_METHOD_NOT_SUPPORTED
	case types.ErrRateLimited, types.ErrUnavailable:
		e.Type = types.P_RESOURCES_UNAVAILABLE
	case types.ErrAlreadyAnswered:
		e.Type = types.P_INVALID_STATE
	default:
		e.Type = types.P_TASK_REFUSED
	}
	return e
}

// exceptionsFor lists the exceptions that fit a reason, best first.
func exceptionsFor(reason types.Reason) []types.ExceptionName {
	switch reason {
	case types.ErrUnauthorized:
		return []types.ExceptionName{types.P_UNAUTHORIZED_APPLICATION}
	case types.ErrInvalidAddress:
		return []types.ExceptionName{types.P_INVALID_ADDRESS, types.P_UNKNOWN_SUBSCRIBER}
	case types.ErrUnknownSubscriber, types.ErrUnknownBalanceType:
		return []types.ExceptionName{types.P_UNKNOWN_SUBSCRIBER}
	case types.ErrUnknownVoucher, types.ErrNotFound:
		return []types.ExceptionName{types.P_INVALID_ASSIGNMENT_ID}
	case types.ErrInvalidCriteria:
		return []types.ExceptionName{types.P_INVALID_CRITERIA}
	case types.ErrInvalidEvent:
		return []types.ExceptionName{types.P_INVALID_EVENT_TYPE}
	case types.ErrInvalidTime:
		return []types.ExceptionName{types.P_INVALID_TIME_AND_DATE_FORMAT}
	case types.ErrInvalidArgument:
		// The one bad argument that setCallback can have is its reference.
		return []types.ExceptionName{types.P_INVALID_INTERFACE_TYPE}
	}
	return nil
}

// fail gives an accepted Req its Err callback.
func fail(m *op.Message, call op.Call, err error) {
	m.Reason, m.Explanation = reasonOf(err), err.Error()
	balance, voucher, history := causes(m.Reason)
	switch call := call.(type) {
	case *op.QueryBalanceReq:
		m.Failure = &op.QueryBalanceErr{QueryID: m.ID, Cause: balance}
	case *op.QueryBalanceExpiryDateReq:
		m.Failure = &op.QueryBalanceExpiryDateErr{QueryID: m.ID, Cause: balance}
	case *op.UpdateBalanceReq:
		m.Failure = &op.UpdateBalanceErr{RequestID: m.ID, Cause: balance}
	case *op.RetrieveTransactionHistoryReq:
		m.Failure = &op.RetrieveTransactionHistoryErr{RetrievalID: m.ID, TransactionHistoryError: history}
	case *op.CreateVoucherReq:
		m.Failure = &op.CreateVoucherErr{RequestID: m.ID, Cause: voucher}
	case *op.DestroyVoucherReq:
		m.Failure = &op.DestroyVoucherErr{RequestID: m.ID, VoucherID: call.VoucherID, Cause: voucher}
	case *op.QueryVoucherReq:
		m.Failure = &op.QueryVoucherErr{QueryID: m.ID, VoucherID: call.VoucherID, Cause: voucher}
	case *op.QueryUserVouchersReq:
		m.Failure = &op.QueryUserVouchersErr{QueryID: m.ID, Cause: voucher}
	default:
		m.Failure = &op.PaymentErr{RequestID: m.ID, Cause: balance}
	}
}

// causes gives a reason in each of the standard's three error enums.
func causes(reason types.Reason) (types.TpBalanceQueryError, types.TpVoucherError, types.TpTransactionHistoryStatus) {
	const balance, voucher = types.P_BALANCE_QUERY_ERROR_UNDEFINED, types.P_VOUCHER_UNDEFINED
	switch reason {
	case types.ErrUnknownSubscriber, types.ErrUnknownBalanceType, types.ErrInvalidAddress:
		return types.P_BALANCE_QUERY_UNKNOWN_SUBSCRIBER, types.P_VOUCHER_UNKNOWN_SUBSCRIBER, types.P_AM_TRANSACTION_UNKNOWN_ACCOUNT
	case types.ErrUnauthorized:
		return types.P_BALANCE_QUERY_UNAUTHORIZED_APPLICATION, types.P_VOUCHER_UNAUTHORIZED_APPLICATION, types.P_AM_TRANSACTION_UNAUTHORIZED_APPLICATION
	case types.ErrUnavailable:
		return types.P_BALANCE_QUERY_SYSTEM_FAILURE, types.P_VOUCHER_SYSTEM_FAILURE, types.P_AM_TRANSACTION_SYSTEM_FAILURE
	case types.ErrInvalidInterval:
		return balance, voucher, types.P_AM_TRANSACTION_INVALID_INTERVAL
	case types.ErrTooMany:
		return balance, voucher, types.P_AM_TRANSACTION_PROCESSING_ERROR
	}
	return balance, voucher, types.P_AM_TRANSACTION_ERROR_UNSPECIFIED
}
