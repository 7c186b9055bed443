package am

import (
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// preparePayment gives a call of IpPaymentManager its operation and its reference.
func (r *request) preparePayment() {
	s, c := r.service, &r.command
	switch call := r.call.(type) {
	case *op.DebitReq:
		r.prepareUpdate(&call.User, &call.Amount, call.Period)
		r.update.Debit = true
		c.Reference.Code = call.Reference
	case *op.CreditReq:
		r.prepareUpdate(&call.User, &call.Amount, call.Period)
		r.update.KeepExpiry = call.KeepExpiry
		c.Reference.Code = call.Reference
	case *op.RefundReq:
		c.Operation = &Refund{User: s.readUser(&call.User), Transaction: call.TransactionID, Money: s.readOptionalMoney(&call.Amount), Text: call.Amount.AdditionalInfo}
		c.Reference.Code = call.Reference
	case *op.TransferReq:
		c.Operation = &Transfer{From: s.readUser(&call.From), To: s.readUser(&call.To), Money: s.readMoney(&call.Amount), Text: call.Amount.AdditionalInfo}
		c.Reference.Code = call.Reference
	case *op.PlaceHoldReq:
		c.Operation = &PlaceHold{User: s.readUser(&call.User), Money: s.readMoney(&call.Amount), For: seconds(call.Seconds), Text: call.Amount.AdditionalInfo}
		c.Reference.Code = call.Reference
	case *op.ExtendHoldReq:
		c.Operation = &ExtendHold{Named: Named{Reference: call.Reference}, Money: s.readOptionalMoney(&call.Amount), For: seconds(call.Seconds)}
	case *op.CaptureHoldReq:
		c.Operation = &CaptureHold{Named: Named{Reference: call.Reference}, Money: s.readOptionalMoney(&call.Amount), Text: call.Amount.AdditionalInfo}
	case *op.ReleaseHoldReq:
		c.Operation = &ReleaseHold{Named: Named{Reference: call.Reference}, Text: call.Text}
	case *op.QueryReferenceReq:
		c.Operation = &LookUp{Named{Reference: call.Reference}}
	}
}

func seconds(n int32) time.Duration { return time.Duration(n) * time.Second }

// readOptionalMoney returns nil for an amount that is left out. An amount of 0 in a currency
// is not left out, so that a sum which came to nothing is refused and never means "all".
func (s *Service) readOptionalMoney(given *types.TpBalanceInfo) *Money {
	if given.Currency == "" && given.ValuePartA == 0 && given.ValuePartB == 0 {
		return nil
	}
	return new(s.readMoney(given))
}

func (r *request) queryHolds(tx *Tx) error {
	a, balanceType, err := tx.Open(&r.users[0])
	if err != nil {
		return argument("user", err)
	}
	res := &op.QueryHoldsRes{QueryID: r.reply.ID, Held: a.Held(balanceType).Info(a.Currency)}
	for _, h := range a.Holds {
		own := h.Type == balanceType && h.Application == tx.Cause.Application
		asked := h.Type == balanceType || r.users[0].BalanceType == ""
		if own || asked && isCommandLine(tx.manager) {
			res.Holds = append(res.Holds, tpHold(&Hold{Hold: h, Address: a.Address, Currency: a.Currency, State: HoldOpen}))
		}
	}
	r.reply.Result = res
	return nil
}

func paymentRes(id int32, result *Result) *op.PaymentRes {
	res := &op.PaymentRes{RequestID: id, Entries: make([]op.TpEntry, len(result.Changes)), Repeated: result.Repeat}
	for i := range result.Changes {
		res.Entries[i] = tpEntry(&result.Changes[i])
	}
	if result.Hold != nil {
		res.Holds = []op.TpHold{tpHold(result.Hold)}
	}
	return res
}

func tpEntry(change *Change) op.TpEntry {
	a, e := &change.Account, &change.Entry
	entry := op.TpEntry{
		Address: string(a.Address), BalanceType: e.After.Type, TransactionID: e.TransactionID(), TimeStamp: types.FormatTime(e.Time),
		Kind: string(e.Kind), Change: e.Amount.Info(a.Currency), Balance: e.After.Amount.Info(a.Currency), RelatedID: e.Related.TransactionID(),
		Application: e.Application,
	}
	entry.Change.AdditionalInfo = e.Text
	if e.ExpiryMoved {
		entry.NewExpiryDate = types.FormatTime(e.After.Expires)
	}
	return entry
}

func tpHold(h *Hold) op.TpHold {
	return op.TpHold{
		Reference: h.Reference, State: string(h.State), Address: string(h.Address), BalanceType: h.Type,
		Amount: h.Amount.Info(h.Currency), Deadline: types.FormatTime(h.Deadline), Application: h.Application,
	}
}
