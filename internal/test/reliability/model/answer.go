package model

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func balanceTypeOf(user types.TpAddress) string {
	return cmp.Or(user.SubAddressString, types.MainBalance)
}

// answer applies a call to the model, and says what its answer should be. It looks at
// the real answer only for the IDs that the service is free to choose.
func (b *book) answer(s *subscriber, call op.Call, real *op.Message) string {
	switch call := call.(type) {
	case *op.UpdateBalanceReq:
		return b.withAmount(call.User, call.Amount, func(a *account) string { return b.updateBalance(a, call) })
	case *op.QueryBalanceReq:
		return b.query(call.Users, func(b *balance) string { return b.amount.String() })
	case *op.QueryBalanceExpiryDateReq:
		return b.query(call.Users, func(b *balance) string { return types.FormatTime(b.expires) })
	case *op.RetrieveTransactionHistoryReq:
		return b.withAccount(call.User, func(a *account) string { return a.between(call) })
	case *op.CreateVoucherReq:
		return b.withAmount(call.User, call.Amount, func(a *account) string { return b.createVoucher(a, call, real) })
	case *op.DestroyVoucherReq:
		return b.withVoucher(call.VoucherID, func(*voucher) string { b.vouchers[call.VoucherID] = nil; return res(call.VoucherID) })
	case *op.QueryVoucherReq:
		return b.withVoucher(call.VoucherID, func(v *voucher) string { return res(voucherLine(call.VoucherID, v)) })
	case *op.QueryUserVouchersReq:
		return b.withAccount(call.User, func(*account) string { return b.vouchersOf(call.User) })
	case *op.CreateNotification:
		return b.createNotification(s, criteriaOf(call.ChargingEventCriteria), real.ID)
	case *op.ChangeNotification:
		return b.changeNotification(s, call.AssignmentID, criteriaOf(call.EventCriteria))
	case *op.DestroyNotification:
		return s.destroyNotification(call.AssignmentID)
	case *op.GetNotification:
		return criteriaLine(s.notifications)
	case *op.EnableNotifications:
		s.network = real.ID
	case *op.DisableNotifications:
		s.network = 0
	default:
		return b.answerPayment(call)
	}
	return returned
}

func (b *book) withAccount(user types.TpAddress, answer func(*account) string) string {
	if a := b.accounts[user.AddrString]; a != nil {
		return answer(a)
	}
	return raised(types.ErrUnknownSubscriber)
}

func (b *book) withAmount(user types.TpAddress, amount types.TpBalanceInfo, answer func(*account) string) string {
	if amountOf(amount) <= 0 {
		return raised(types.ErrInvalidAmount)
	}
	return b.withAccount(user, answer)
}

func (b *book) withVoucher(id int32, answer func(*voucher) string) string {
	if v := b.vouchers[id]; v != nil {
		return answer(v)
	}
	return raised(types.ErrUnknownVoucher)
}

func (b *book) updateBalance(a *account, call *op.UpdateBalanceReq) string {
	kind := types.KindCredit
	if call.Debit {
		kind = types.KindDebit
	}
	o := b.update(a, kind, balanceTypeOf(call.User), call.Amount, call.Period)
	if o.refusal != "" {
		return o.refusal
	}
	return res(o.entries[0].balanceLeft.String(), call.Amount.AdditionalInfo)
}

func (b *book) update(a *account, kind types.Kind, balanceType string, amount types.TpBalanceInfo, days int32) outcome {
	e := entry{kind: kind, balanceType: balanceType, change: amountOf(amount), text: amount.AdditionalInfo}
	if kind == types.KindDebit {
		e.change = -e.change
	}
	if reason := a.refuses(balanceType, e.change); reason != "" {
		return fails(reason)
	}
	available, asked := a.balances[balanceType], b.now.Add(time.Duration(days)*day)
	if days > 0 && !asked.Equal(available.expires) {
		available.expires, e.newExpiry = asked, types.FormatTime(asked)
	}
	return outcome{entries: []entry{b.record(a, e)}}
}

func (b *book) query(users []types.TpAddress, show func(*balance) string) string {
	var found []string
	for _, user := range users {
		if a := b.accounts[user.AddrString]; a != nil {
			found = append(found, user.AddrString+"="+show(a.balances[balanceTypeOf(user)]))
		}
	}
	switch len(found) {
	case 0:
		return raised(types.ErrUnknownSubscriber)
	case len(users):
		return res(found...)
	}
	return res(found...) + failed(types.ErrUnknownSubscriber)
}

// between compares times as text, which sorts as they do.
func (a *account) between(call *op.RetrieveTransactionHistoryReq) string {
	interval := call.TransactionInterval
	if interval.StartTime > interval.StopTime {
		return failed(types.ErrInvalidInterval)
	}
	var lines []string
	for _, e := range a.history {
		at := types.FormatTime(e.at)
		if interval.StartTime <= at && at <= interval.StopTime && cmp.Or(call.User.SubAddressString, e.balanceType) == e.balanceType {
			lines = append(lines, entryLine(e))
		}
	}
	return res(lines...)
}

func (b *book) createVoucher(a *account, call *op.CreateVoucherReq, real *op.Message) string {
	if a.disabled {
		return failed(types.ErrAccountDisabled)
	}
	created, ok := real.Result.(*op.CreateVoucherRes)
	if !ok {
		return "a createVoucherRes"
	}
	if _, used := b.vouchers[created.VoucherID]; used {
		return fmt.Sprint("another ID than ", created.VoucherID)
	}
	b.vouchers[created.VoucherID] = &voucher{a.number, balanceTypeOf(call.User), amountOf(call.Amount)}
	return res(created.VoucherID)
}

func (b *book) vouchersOf(user types.TpAddress) string {
	var lines []string
	for _, id := range slices.Sorted(maps.Keys(b.vouchers)) {
		if v := b.vouchers[id]; v != nil && v.owner == user.AddrString && cmp.Or(user.SubAddressString, v.balanceType) == v.balanceType {
			lines = append(lines, voucherLine(id, v))
		}
	}
	return res(lines...)
}
