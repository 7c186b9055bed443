package ledger

import "github.com/osa-am/parlay/types"

// Threshold returns the amount below which a's balances are low.
func (p *Policy) Threshold(a *Account) types.Amount {
	if a.Low != nil {
		return *a.Low
	}
	return p.Low
}

// AppendEvents appends the charging events that e raises, in their order. e has been applied to a.
func (p *Policy) AppendEvents(events []types.TpChargingEventName, a *Account, e *Entry) []types.TpChargingEventName {
	before, after := e.After.Amount-e.Amount, e.After.Amount
	switch e.Kind {
	case types.KindHold, types.KindExtend, types.KindRelease, types.KindLapse:
		return events
	case types.KindDisable, types.KindClose:
		return append(events, types.P_AM_ACCOUNT_DISABLED)
	case types.KindCredit, types.KindVoucher, types.KindRefund, types.KindTransferIn:
		return append(events, types.P_AM_RECHARGING)
	case types.KindDebit, types.KindCapture, types.KindTransferOut:
		events = append(events, types.P_AM_CHARGING)
		// A hold can take a balance below the threshold in silence. So it is also low when
		// it falls below the threshold with its held money counted in.
		low, held := p.Threshold(a), a.Held(e.After.Type)
		if before >= low && after < low || before+held >= low && after+held < low {
			events = append(events, types.P_AM_ACCOUNT_LOW)
		}
	}
	if before > 0 && after == 0 {
		events = append(events, types.P_AM_ACCOUNT_ZERO)
	}
	return events
}
