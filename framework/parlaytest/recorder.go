package parlaytest

import (
	"context"
	"fmt"
	"sync"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

// A Callback is a call that a [Recorder] has received. Fields that its method lacks are zero.
type Callback struct {
	// Method is the IDL name, such as "updateBalanceRes".
	Method string
	// ID is what the request returned, or the notification's assignment ID.
	ID int32

	// Balances has one element for updateBalanceRes, and Vouchers for queryVoucherRes.
	Balances  []types.TpBalance
	Dates     []types.TpBalanceExpiryDate
	History   []types.TpTransactionHistory
	Vouchers  []types.TpVoucher
	VoucherID int32
	Event     types.TpChargingEventInfo

	// For an Err callback, Cause is the standard's name for the error, and Err matches
	// its [types.Reason].
	Cause string
	Err   error
}

// A Recorder is a handler that keeps its callbacks for the test. The zero value is ready.
type Recorder struct {
	mu   sync.Mutex // guards the rest
	kept []Callback
	// arrived, if not nil, is closed by the next callback.
	arrived chan struct{}
}

var _ types.IpAppAccountManager = (*Recorder)(nil)

// Next takes the oldest callback, and waits for one for as long as ctx lasts.
func (r *Recorder) Next(ctx context.Context) (Callback, error) {
	for {
		c, arrived := r.take()
		if arrived == nil {
			return c, nil
		}
		select {
		case <-arrived:
		case <-ctx.Done():
			return c, fmt.Errorf("waiting for a callback: %w", context.Cause(ctx))
		}
	}
}

// take returns a callback, or else a channel to wait on.
func (r *Recorder) take() (c Callback, arrived <-chan struct{}) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.kept) > 0 {
		c, r.kept = r.kept[0], r.kept[1:]
		return c, nil
	}
	if r.arrived == nil {
		r.arrived = make(chan struct{})
	}
	return c, r.arrived
}

// Len returns the number of callbacks that have not been taken. After
// [app.Client.Drain] it tells whether there were any others.
func (r *Recorder) Len() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.kept)
}

func (r *Recorder) keep(ctx context.Context, c Callback) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	c.Err = app.DeliveryOf(ctx).Err
	r.kept = append(r.kept, c)
	if r.arrived != nil {
		close(r.arrived)
		r.arrived = nil
	}
	return nil
}

// ReportNotification keeps the callback.
func (r *Recorder) ReportNotification(ctx context.Context, info types.TpChargingEventInfo, id int32) error {
	return r.keep(ctx, Callback{Method: "reportNotification", ID: id, Event: info})
}

// QueryBalanceRes keeps the callback.
func (r *Recorder) QueryBalanceRes(ctx context.Context, id int32, balances []types.TpBalance) error {
	return r.keep(ctx, Callback{Method: "queryBalanceRes", ID: id, Balances: balances})
}

// QueryBalanceErr keeps the callback.
func (r *Recorder) QueryBalanceErr(ctx context.Context, id int32, cause types.TpBalanceQueryError) error {
	return r.keep(ctx, Callback{Method: "queryBalanceErr", ID: id, Cause: cause.String()})
}

// QueryBalanceExpiryDateRes keeps the callback.
func (r *Recorder) QueryBalanceExpiryDateRes(ctx context.Context, id int32, dates []types.TpBalanceExpiryDate) error {
	return r.keep(ctx, Callback{Method: "queryBalanceExpiryDateRes", ID: id, Dates: dates})
}

// QueryBalanceExpiryDateErr keeps the callback.
func (r *Recorder) QueryBalanceExpiryDateErr(ctx context.Context, id int32, cause types.TpBalanceQueryError) error {
	return r.keep(ctx, Callback{Method: "queryBalanceExpiryDateErr", ID: id, Cause: cause.String()})
}

// UpdateBalanceRes keeps the callback.
func (r *Recorder) UpdateBalanceRes(ctx context.Context, id int32, balance types.TpBalance) error {
	return r.keep(ctx, Callback{Method: "updateBalanceRes", ID: id, Balances: []types.TpBalance{balance}})
}

// UpdateBalanceErr keeps the callback.
func (r *Recorder) UpdateBalanceErr(ctx context.Context, id int32, cause types.TpBalanceQueryError) error {
	return r.keep(ctx, Callback{Method: "updateBalanceErr", ID: id, Cause: cause.String()})
}

// RetrieveTransactionHistoryRes keeps the callback.
func (r *Recorder) RetrieveTransactionHistoryRes(ctx context.Context, id int32, history []types.TpTransactionHistory) error {
	return r.keep(ctx, Callback{Method: "retrieveTransactionHistoryRes", ID: id, History: history})
}

// RetrieveTransactionHistoryErr keeps the callback.
func (r *Recorder) RetrieveTransactionHistoryErr(ctx context.Context, id int32, cause types.TpTransactionHistoryStatus) error {
	return r.keep(ctx, Callback{Method: "retrieveTransactionHistoryErr", ID: id, Cause: cause.String()})
}

// CreateVoucherRes keeps the callback.
func (r *Recorder) CreateVoucherRes(ctx context.Context, id, voucherID int32) error {
	return r.keep(ctx, Callback{Method: "createVoucherRes", ID: id, VoucherID: voucherID})
}

// CreateVoucherErr keeps the callback.
func (r *Recorder) CreateVoucherErr(ctx context.Context, id int32, cause types.TpVoucherError) error {
	return r.keep(ctx, Callback{Method: "createVoucherErr", ID: id, Cause: cause.String()})
}

// DestroyVoucherRes keeps the callback.
func (r *Recorder) DestroyVoucherRes(ctx context.Context, id, voucherID int32) error {
	return r.keep(ctx, Callback{Method: "destroyVoucherRes", ID: id, VoucherID: voucherID})
}

// DestroyVoucherErr keeps the callback.
func (r *Recorder) DestroyVoucherErr(ctx context.Context, id, voucherID int32, cause types.TpVoucherError) error {
	return r.keep(ctx, Callback{Method: "destroyVoucherErr", ID: id, VoucherID: voucherID, Cause: cause.String()})
}

// QueryVoucherRes keeps the callback.
func (r *Recorder) QueryVoucherRes(ctx context.Context, id int32, voucher types.TpVoucher) error {
	return r.keep(ctx, Callback{Method: "queryVoucherRes", ID: id, VoucherID: voucher.VoucherID, Vouchers: []types.TpVoucher{voucher}})
}

// QueryVoucherErr keeps the callback.
func (r *Recorder) QueryVoucherErr(ctx context.Context, id, voucherID int32, cause types.TpVoucherError) error {
	return r.keep(ctx, Callback{Method: "queryVoucherErr", ID: id, VoucherID: voucherID, Cause: cause.String()})
}

// QueryUserVouchersRes keeps the callback.
func (r *Recorder) QueryUserVouchersRes(ctx context.Context, id int32, vouchers []types.TpVoucher) error {
	return r.keep(ctx, Callback{Method: "queryUserVouchersRes", ID: id, Vouchers: vouchers})
}

// QueryUserVouchersErr keeps the callback.
func (r *Recorder) QueryUserVouchersErr(ctx context.Context, id int32, cause types.TpVoucherError) error {
	return r.keep(ctx, Callback{Method: "queryUserVouchersErr", ID: id, Cause: cause.String()})
}
