package app

import (
	"context"

	"github.com/osa-am/parlay/types"
)

// NopHandler takes every callback and does nothing. Embed it in a handler that has
// a use for only some of them.
type NopHandler struct{}

var _ types.IpAppAccountManager = NopHandler{}

// ReportNotification does nothing.
func (NopHandler) ReportNotification(context.Context, types.TpChargingEventInfo, int32) error {
	return nil
}

// QueryBalanceRes does nothing.
func (NopHandler) QueryBalanceRes(context.Context, int32, []types.TpBalance) error { return nil }

// QueryBalanceErr does nothing.
func (NopHandler) QueryBalanceErr(context.Context, int32, types.TpBalanceQueryError) error {
	return nil
}

// RetrieveTransactionHistoryRes does nothing.
func (NopHandler) RetrieveTransactionHistoryRes(context.Context, int32, []types.TpTransactionHistory) error {
	return nil
}

// RetrieveTransactionHistoryErr does nothing.
func (NopHandler) RetrieveTransactionHistoryErr(context.Context, int32, types.TpTransactionHistoryStatus) error {
	return nil
}

// QueryBalanceExpiryDateRes does nothing.
func (NopHandler) QueryBalanceExpiryDateRes(context.Context, int32, []types.TpBalanceExpiryDate) error {
	return nil
}

// QueryBalanceExpiryDateErr does nothing.
func (NopHandler) QueryBalanceExpiryDateErr(context.Context, int32, types.TpBalanceQueryError) error {
	return nil
}

// UpdateBalanceRes does nothing.
func (NopHandler) UpdateBalanceRes(context.Context, int32, types.TpBalance) error { return nil }

// UpdateBalanceErr does nothing.
func (NopHandler) UpdateBalanceErr(context.Context, int32, types.TpBalanceQueryError) error {
	return nil
}

// CreateVoucherRes does nothing.
func (NopHandler) CreateVoucherRes(context.Context, int32, int32) error { return nil }

// CreateVoucherErr does nothing.
func (NopHandler) CreateVoucherErr(context.Context, int32, types.TpVoucherError) error { return nil }

// DestroyVoucherRes does nothing.
func (NopHandler) DestroyVoucherRes(context.Context, int32, int32) error { return nil }

// DestroyVoucherErr does nothing.
func (NopHandler) DestroyVoucherErr(context.Context, int32, int32, types.TpVoucherError) error {
	return nil
}

// QueryVoucherRes does nothing.
func (NopHandler) QueryVoucherRes(context.Context, int32, types.TpVoucher) error { return nil }

// QueryVoucherErr does nothing.
func (NopHandler) QueryVoucherErr(context.Context, int32, int32, types.TpVoucherError) error {
	return nil
}

// QueryUserVouchersRes does nothing.
func (NopHandler) QueryUserVouchersRes(context.Context, int32, []types.TpVoucher) error { return nil }

// QueryUserVouchersErr does nothing.
func (NopHandler) QueryUserVouchersErr(context.Context, int32, types.TpVoucherError) error {
	return nil
}
