package model

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A drawer makes up calls. It looks at the model so as to hit the edges often.
type drawer struct {
	*rand.Rand
	book *book
	// vouchers are in the order of their making, because their IDs differ between runs.
	vouchers []int32
	texts    int
	sent     []sent
	// hold is the reference that the latest step of a hold has named.
	hold string
}

func pick[T any](r *rand.Rand, values ...T) T { return values[r.IntN(len(values))] }

func numbers() []string { return []string{"+15550011", "+15550012", "+15550021", "+15550022"} }

func (d *drawer) user() types.TpAddress {
	user := types.NewTpAddress(pick(d.Rand, numbers()...))
	if d.IntN(30) == 0 {
		user.AddrString = "+15550099"
	}
	user.SubAddressString = pick(d.Rand, "", "", "", voice)
	return user
}

func (d *drawer) users() []types.TpAddress {
	return []types.TpAddress{d.user(), d.user(), d.user()}[d.IntN(3):]
}

func (d *drawer) amount(user types.TpAddress) types.TpBalanceInfo {
	var available types.Amount
	if a := d.book.accounts[user.AddrString]; a != nil {
		available = a.balances[balanceTypeOf(user)].amount
	}
	small := types.Amount(d.Int64N(int64(4 * types.Unit)))
	return d.spell(pick(d.Rand, small, small, small, small/100*100, low, available, available+1, max(available-low, 0), 1<<33+small))
}

// spell gives an amount a low part that may be negative, which is not the service's own spelling.
func (d *drawer) spell(amount types.Amount) types.TpBalanceInfo {
	b := int32(amount)
	return types.TpBalanceInfo{Currency: currency, ValuePartA: int32((amount - types.Amount(b)) >> 32), ValuePartB: b, AdditionalInfo: d.text()}
}

func (d *drawer) text() string {
	d.texts++
	return fmt.Sprint("no. ", d.texts, " & ü")
}

func (d *drawer) period() int32 { return pick[int32](d.Rand, 0, 0, 0, 0, 1, 3) }

func (d *drawer) voucher() int32 {
	if len(d.vouchers) == 0 {
		return 7
	}
	return d.vouchers[len(d.vouchers)-1-d.IntN(min(len(d.vouchers), 6))]
}

func (d *drawer) interval(user types.TpAddress) types.TpTimeInterval {
	instant := func() string {
		at := d.book.now
		if a := d.book.accounts[user.AddrString]; a != nil {
			at = pick(d.Rand, a.history...).at
		}
		return types.FormatTime(at.Add(time.Duration(d.IntN(3)-1) * time.Millisecond))
	}
	from, to := instant(), instant()
	if from > to && d.IntN(5) > 0 {
		from, to = to, from
	}
	return types.TpTimeInterval{StartTime: from, StopTime: to}
}

func (d *drawer) criteria() types.TpChargingEventCriteria {
	user := types.NewTpAddress(pick(d.Rand, "+1555*", "+155500??", "+1555001?", "+15550011", "+15550022"))
	user.SubAddressString = pick(d.Rand, "", voice, types.AllBalances, types.AllBalances)
	events := []types.TpChargingEventName{0, 1, 2, 3, 4}
	d.Shuffle(len(events), func(i, j int) { events[i], events[j] = events[j], events[i] })
	return types.TpChargingEventCriteria{ChargingEvents: events[:pick(d.Rand, 1, 3, 5, 5)], Users: []types.TpAddress{user}}
}

// accountCall returns a call that leaves notifications as they are.
func (d *drawer) accountCall() op.Call {
	if d.IntN(2) == 0 {
		return d.paymentCall()
	}
	user := d.user()
	switch d.IntN(20) {
	case 0, 1:
		return &op.QueryBalanceReq{Users: d.users()}
	case 2:
		return &op.QueryBalanceExpiryDateReq{Users: d.users()}
	case 3:
		return &op.RetrieveTransactionHistoryReq{User: user, TransactionInterval: d.interval(user)}
	case 4:
		return &op.CreateVoucherReq{User: user, Amount: d.amount(user)}
	case 5:
		return &op.DestroyVoucherReq{VoucherID: d.voucher()}
	case 6:
		return pick[op.Call](d.Rand, &op.QueryVoucherReq{VoucherID: d.voucher()}, &op.QueryUserVouchersReq{User: user})
	}
	return &op.UpdateBalanceReq{User: user, Debit: d.IntN(5) < 3, Amount: d.amount(user), Period: d.period()}
}

func (d *drawer) call(s *subscriber) op.Call {
	id := pick(d.Rand, append(slices.Sorted(maps.Keys(s.notifications)), 7)...)
	switch n := d.IntN(50); {
	case n < 3 && len(s.notifications) < 4:
		return &op.CreateNotification{ChargingEventCriteria: d.criteria()}
	case n == 3:
		return &op.ChangeNotification{AssignmentID: id, EventCriteria: d.criteria()}
	case n == 4:
		return &op.DestroyNotification{AssignmentID: id}
	case n == 5:
		return pick[op.Call](d.Rand, new(op.EnableNotifications), new(op.DisableNotifications))
	}
	return d.accountCall()
}
