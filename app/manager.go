package app

import (
	"context"
	"slices"

	"github.com/osa-am/parlay/internal/op"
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

// cloned copies criteria, because a call may be sent after its caller has given up.
func cloned(criteria types.TpChargingEventCriteria) types.TpChargingEventCriteria {
	return types.TpChargingEventCriteria{ChargingEvents: slices.Clone(criteria.ChargingEvents), Users: slices.Clone(criteria.Users)}
}

// CreateNotification implements [types.IpAccountManager].
func (c *Client) CreateNotification(ctx context.Context, appAccountManager types.IpAppAccountManager, chargingEventCriteria types.TpChargingEventCriteria) (int32, error) {
	return c.invoke(ctx, &op.CreateNotification{ChargingEventCriteria: cloned(chargingEventCriteria)}, appAccountManager)
}

// ChangeNotification implements [types.IpAccountManager].
func (c *Client) ChangeNotification(ctx context.Context, assignmentID int32, eventCriteria types.TpChargingEventCriteria) error {
	return c.invokeVoid(ctx, &op.ChangeNotification{AssignmentID: assignmentID, EventCriteria: cloned(eventCriteria)}, nil)
}

// DestroyNotification implements [types.IpAccountManager].
func (c *Client) DestroyNotification(ctx context.Context, assignmentID int32) error {
	return c.invokeVoid(ctx, &op.DestroyNotification{AssignmentID: assignmentID}, nil)
}

// GetNotification implements [types.IpAccountManager].
func (c *Client) GetNotification(ctx context.Context) ([]types.TpChargingEventCriteriaResult, error) {
	reply, err := c.do(ctx, &call{request: new(op.GetNotification)})
	if err != nil {
		return nil, err
	}
	return reply.Criteria, nil
}

// EnableNotifications implements [types.IpAccountManager].
func (c *Client) EnableNotifications(ctx context.Context, appAccountManager types.IpAppAccountManager) (int32, error) {
	return c.invoke(ctx, new(op.EnableNotifications), appAccountManager)
}

// DisableNotifications implements [types.IpAccountManager].
func (c *Client) DisableNotifications(ctx context.Context) error {
	return c.invokeVoid(ctx, new(op.DisableNotifications), nil)
}

// QueryBalanceReq implements [types.IpAccountManager].
func (c *Client) QueryBalanceReq(ctx context.Context, users []types.TpAddress) (int32, error) {
	return c.invoke(ctx, &op.QueryBalanceReq{Users: slices.Clone(users)}, nil)
}

// QueryBalanceExpiryDateReq implements [types.IpAccountManager].
func (c *Client) QueryBalanceExpiryDateReq(ctx context.Context, users []types.TpAddress) (int32, error) {
	return c.invoke(ctx, &op.QueryBalanceExpiryDateReq{Users: slices.Clone(users)}, nil)
}

// UpdateBalanceReq implements [types.IpAccountManager].
func (c *Client) UpdateBalanceReq(ctx context.Context, user types.TpAddress, debit bool, amount types.TpBalanceInfo, period int32) (int32, error) {
	return c.invoke(ctx, &op.UpdateBalanceReq{User: user, Debit: debit, Amount: amount, Period: period}, nil)
}

// RetrieveTransactionHistoryReq implements [types.IpAccountManager].
func (c *Client) RetrieveTransactionHistoryReq(ctx context.Context, user types.TpAddress, transactionInterval types.TpTimeInterval) (int32, error) {
	return c.invoke(ctx, &op.RetrieveTransactionHistoryReq{User: user, TransactionInterval: transactionInterval}, nil)
}

// CreateVoucherReq implements [types.IpAccountManager].
func (c *Client) CreateVoucherReq(ctx context.Context, user types.TpAddress, amount types.TpBalanceInfo) (int32, error) {
	return c.invoke(ctx, &op.CreateVoucherReq{User: user, Amount: amount}, nil)
}

// DestroyVoucherReq implements [types.IpAccountManager].
func (c *Client) DestroyVoucherReq(ctx context.Context, voucherID int32) (int32, error) {
	return c.invoke(ctx, &op.DestroyVoucherReq{VoucherID: voucherID}, nil)
}

// QueryVoucherReq implements [types.IpAccountManager].
func (c *Client) QueryVoucherReq(ctx context.Context, voucherID int32) (int32, error) {
	return c.invoke(ctx, &op.QueryVoucherReq{VoucherID: voucherID}, nil)
}

// QueryUserVouchersReq implements [types.IpAccountManager].
func (c *Client) QueryUserVouchersReq(ctx context.Context, user types.TpAddress) (int32, error) {
	return c.invoke(ctx, &op.QueryUserVouchersReq{User: user}, nil)
}
