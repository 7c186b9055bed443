package model

import (
	"errors"
	"fmt"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// amountOf works out the standard's formula, N × 10^(Exponent − 4), in ten-thousandths.
func amountOf(info types.TpBalanceInfo) types.Amount {
	n := types.Amount(info.ValuePartA)<<32 + types.Amount(info.ValuePartB)
	for range info.Exponent {
		n *= 10
	}
	return n
}

// describe puts the answer to a call into the model's words.
func describe(m *op.Message) (line string) {
	switch {
	case m.Exception != nil:
		return raised(m.Exception.Reason)
	case m.Result == nil && m.Failure == nil:
		notifications := make(map[int32]criteria)
		for _, n := range m.Criteria {
			notifications[n.AssignmentID] = criteriaOf(n.ChargingEventCriteria)
		}
		return criteriaLine(notifications)
	case m.Result != nil:
		var id int32
		// A callback that comes before its return has no ID beside it.
		id, line = describeRes(m.Result)
		if id != m.ID {
			line += fmt.Sprintf(" for ID %d after a return of %d", id, m.ID)
		}
	}
	if m.Failure != nil {
		line += failed(m.Reason)
		if m.ID == 0 {
			line += " before its return"
		}
	}
	return line
}

func describeRes(callback op.Callback) (id int32, line string) {
	switch c := callback.(type) {
	case *op.UpdateBalanceRes:
		return c.RequestID, res(amountOf(c.Balance.BalanceInfo).String(), c.Balance.BalanceInfo.AdditionalInfo)
	case *op.QueryBalanceRes:
		return c.QueryID, each(c.Balances, func(b types.TpBalance) string { return b.UserID.AddrString + "=" + amountOf(b.BalanceInfo).String() })
	case *op.QueryBalanceExpiryDateRes:
		return c.QueryID, each(c.Dates, func(d types.TpBalanceExpiryDate) string { return d.UserID.AddrString + "=" + d.ExpiryDate })
	case *op.RetrieveTransactionHistoryRes:
		return c.RetrievalID, each(c.TransactionHistory, describeEntry)
	case *op.CreateVoucherRes:
		return c.RequestID, res(c.VoucherID)
	case *op.DestroyVoucherRes:
		return c.RequestID, res(c.VoucherID)
	case *op.QueryVoucherRes:
		return c.QueryID, res(describeVoucher(c.Voucher))
	case *op.QueryUserVouchersRes:
		return c.QueryID, each(c.Vouchers, describeVoucher)
	case *op.PaymentRes:
		return c.RequestID, describePayment(c)
	case *op.QueryHoldsRes:
		return c.QueryID, res(append([]string{amountOf(c.Held).String()}, describeHolds(c.Holds)...)...)
	}
	return 0, callback.Method().String()
}

func each[T any](values []T, describe func(T) string) string {
	lines := make([]string, len(values))
	for i, v := range values {
		lines[i] = describe(v)
	}
	return res(lines...)
}

func describeVoucher(v types.TpVoucher) string {
	return voucherLine(v.VoucherID, &voucher{v.UserID.AddrString, balanceTypeOf(v.UserID), amountOf(v.BalanceInfo)})
}

func describeEntry(h types.TpTransactionHistory) string {
	d, detailsErr := types.ParseDetails(h.AdditionalInfo)
	at, timeErr := types.ParseTime(h.TimeStamp, nil)
	if err := errors.Join(detailsErr, timeErr); err != nil {
		return err.Error()
	}
	return entryLine(entry{id: int(h.TransactionID), at: at, kind: d.Kind, balanceType: d.BalanceType, text: d.Text, change: d.Amount, balanceLeft: d.Balance})
}

func describePayment(payment *op.PaymentRes) string {
	var entries []entry
	for _, e := range payment.Entries {
		at, err := types.ParseTime(e.TimeStamp, nil)
		if err != nil {
			return err.Error()
		}
		entries = append(entries, entry{
			number: types.Address(e.Address).Short(), id: int(e.TransactionID), related: int(e.RelatedID), at: at, kind: types.Kind(e.Kind),
			balanceType: e.BalanceType, text: e.Change.AdditionalInfo, change: amountOf(e.Change), balanceLeft: amountOf(e.Balance), newExpiry: e.NewExpiryDate,
		})
	}
	return paymentLine(entries, describeHolds(payment.Holds), payment.Repeated)
}

func describeHolds(holds []op.TpHold) (lines []string) {
	for _, h := range holds {
		lines = append(lines, holdLine(h.Reference, h.State, types.Address(h.Address).Short(), h.BalanceType, amountOf(h.Amount), h.Deadline))
	}
	return lines
}

func describeReport(r *op.ReportNotification) (lane, string) {
	info := &r.ChargingEventInfo
	d, detailsErr := types.ParseDetails(info.CurrentBalanceInfo.AdditionalInfo)
	at, timeErr := types.ParseTime(info.ChargingEventTime, nil)
	if err := errors.Join(detailsErr, timeErr); err != nil {
		return lane{}, err.Error()
	}
	e := entry{id: int(d.TransactionID), at: at, balanceType: d.BalanceType, change: d.Amount, balanceLeft: amountOf(info.CurrentBalanceInfo)}
	return lane{r.AssignmentID, d.User.Short()}, eventLine(info.ChargingEventName, e)
}
