package app

import (
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

var _ types.IpAccountManager = (*Client)(nil)

// invoke makes a call, which may register a handler, and returns its ID.
func (c *Client) invoke(ctx context.Context, request op.Call, handler types.IpAppAccountManager) (int32, error) {
	reply, err := c.do(ctx, &call{request: request, handler: handler})
	if err != nil {
		return 0, err
	}
	return reply.ID, nil
}

func (c *Client) invokeVoid(ctx context.Context, request op.Call, handler types.IpAppAccountManager) error {
	_, err := c.invoke(ctx, request, handler)
	return err
}

// SetCallback sets the [types.IpAppAccountManager] that gets callbacks.
//
// Callbacks come one at a time, in order, on one goroutine, and may call the client.
// One can start before the goroutine that made the request has run on with its ID.
// If a handler returns an error, the one that was set before it is tried. If all
// fail, they are tried again after a pause, and later callbacks wait.
func (c *Client) SetCallback(ctx context.Context, appInterface types.IpInterface) error {
	handler, ok := appInterface.(types.IpAppAccountManager)
	if !ok {
		return &types.Exception{
			Name: types.P_INVALID_INTERFACE_TYPE, Reason: types.ErrInvalidArgument,
			ExtraInformation: "appInterface: it is not a types.IpAppAccountManager; embed app.NopHandler",
		}
	}
	return c.invokeVoid(ctx, new(op.SetCallback), handler)
}

// SetCallbackWithSessionID raises P_METHOD_NOT_SUPPORTED, as the service has no session IDs.
func (c *Client) SetCallbackWithSessionID(ctx context.Context, _ types.IpInterface, sessionID int32) error {
	return c.invokeVoid(ctx, &op.SetCallbackWithSessionID{SessionID: sessionID}, nil)
}

// cloneCriteria copies criteria, because a call may be sent after its caller has given up.
func cloneCriteria(criteria types.TpChargingEventCriteria) types.TpChargingEventCriteria {
	return types.TpChargingEventCriteria{ChargingEvents: slices.Clone(criteria.ChargingEvents), Users: slices.Clone(criteria.Users)}
}

// CreateNotification starts reports of the events that meet the criteria, and returns their
// ID. They go to appAccountManager, or if that is nil to the handler of [Client.SetCallback].
// With no handler at all it raises P_NO_CALLBACK_ADDRESS_SET. Equal criteria share one ID
// and stack their handlers.
func (c *Client) CreateNotification(ctx context.Context, appAccountManager types.IpAppAccountManager, chargingEventCriteria types.TpChargingEventCriteria) (int32, error) {
	return c.invoke(ctx, &op.CreateNotification{ChargingEventCriteria: cloneCriteria(chargingEventCriteria)}, appAccountManager)
}

// ChangeNotification replaces a notification's criteria and keeps its ID.
func (c *Client) ChangeNotification(ctx context.Context, assignmentID int32, eventCriteria types.TpChargingEventCriteria) error {
	return c.invokeVoid(ctx, &op.ChangeNotification{AssignmentID: assignmentID, EventCriteria: cloneCriteria(eventCriteria)}, nil)
}

// DestroyNotification ends the reports that [Client.CreateNotification] or [Client.Watch] started.
func (c *Client) DestroyNotification(ctx context.Context, assignmentID int32) error {
	return c.invokeVoid(ctx, &op.DestroyNotification{AssignmentID: assignmentID}, nil)
}

// GetNotification lists the notifications that this session has created.
func (c *Client) GetNotification(ctx context.Context) ([]types.TpChargingEventCriteriaResult, error) {
	reply, err := c.do(ctx, &call{request: new(op.GetNotification)})
	if err != nil {
		return nil, err
	}
	return reply.Criteria, nil
}

// EnableNotifications starts the reports that the operator has provisioned for the
// application, and returns their ID. appAccountManager is as for [Client.CreateNotification].
func (c *Client) EnableNotifications(ctx context.Context, appAccountManager types.IpAppAccountManager) (int32, error) {
	return c.invoke(ctx, new(op.EnableNotifications), appAccountManager)
}

// DisableNotifications ends the reports that [Client.EnableNotifications] started.
func (c *Client) DisableNotifications(ctx context.Context) error {
	return c.invokeVoid(ctx, new(op.DisableNotifications), nil)
}

// QueryBalanceReq asks for the balances of some users, and returns the ID of the callbacks.
// [Client.Balance] waits for one user's instead.
func (c *Client) QueryBalanceReq(ctx context.Context, users []types.TpAddress) (int32, error) {
	return c.invoke(ctx, &op.QueryBalanceReq{Users: slices.Clone(users)}, nil)
}

// QueryBalanceExpiryDateReq asks when the balances of some users expire, and returns the ID
// of the callbacks. [Client.Expiry] waits for one user's instead.
func (c *Client) QueryBalanceExpiryDateReq(ctx context.Context, users []types.TpAddress) (int32, error) {
	return c.invoke(ctx, &op.QueryBalanceExpiryDateReq{Users: slices.Clone(users)}, nil)
}

// UpdateBalanceReq debits or credits an amount, and returns the ID of the callback, which
// says whether that worked. A period above 0 is as [ExpireAfter]. [Client.Debit] and
// [Client.Credit] wait for the outcome instead.
func (c *Client) UpdateBalanceReq(ctx context.Context, user types.TpAddress, debit bool, amount types.TpBalanceInfo, period int32) (int32, error) {
	return c.invoke(ctx, &op.UpdateBalanceReq{User: user, Debit: debit, Amount: amount, Period: period}, nil)
}

// RetrieveTransactionHistoryReq asks for a user's history within an interval, and returns
// the ID of the callback. [Client.History] waits for it instead.
func (c *Client) RetrieveTransactionHistoryReq(ctx context.Context, user types.TpAddress, transactionInterval types.TpTimeInterval) (int32, error) {
	return c.invoke(ctx, &op.RetrieveTransactionHistoryReq{User: user, TransactionInterval: transactionInterval}, nil)
}

// CreateVoucherReq is [Client.CreateVoucher], but returns the ID of the callback.
func (c *Client) CreateVoucherReq(ctx context.Context, user types.TpAddress, amount types.TpBalanceInfo) (int32, error) {
	return c.invoke(ctx, &op.CreateVoucherReq{User: user, Amount: amount}, nil)
}

// DestroyVoucherReq is [Client.DestroyVoucher], but returns the ID of the callback.
func (c *Client) DestroyVoucherReq(ctx context.Context, voucherID int32) (int32, error) {
	return c.invoke(ctx, &op.DestroyVoucherReq{VoucherID: voucherID}, nil)
}

// QueryVoucherReq is [Client.Voucher], but returns the ID of the callback.
func (c *Client) QueryVoucherReq(ctx context.Context, voucherID int32) (int32, error) {
	return c.invoke(ctx, &op.QueryVoucherReq{VoucherID: voucherID}, nil)
}

// QueryUserVouchersReq is [Client.Vouchers], but returns the ID of the callback.
func (c *Client) QueryUserVouchersReq(ctx context.Context, user types.TpAddress) (int32, error) {
	return c.invoke(ctx, &op.QueryUserVouchersReq{User: user}, nil)
}
