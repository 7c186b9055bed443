package app

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A Receipt says what a change did.
type Receipt struct {
	// TransactionID is that of the change's own entry: for a transfer the sender's, and for
	// a capture the one that charges. It is what [Client.Refund] takes.
	TransactionID int32
	// Balance is what the change left to spend, for a transfer at the sender's end.
	Balance Money
	// NewExpiry is the balance's expiry date if the change moved it, and otherwise zero.
	NewExpiry time.Time
	// Entries are all that the change added to the history, oldest first. A transfer has one
	// at each end, and a capture releases its hold first. An ExtendHold that changes
	// nothing has none, and so leaves the fields above zero.
	Entries []Entry
	// Hold is the hold that the change concerns, as it is now, or nil.
	Hold *Hold
	// Repeated says that an earlier request made the change, and this one nothing. The
	// entries and the balance are those of that time.
	Repeated bool
}

// LookUp returns what the application has done under a reference, in any session and over
// any transport. It fails with [types.ErrUnknownReference] if no such change has been applied,
// and with [types.ErrAlreadyAnswered] if one has but the history no longer has its entries.
// For a hold, the entries are the one that placed it and those of its capture or release.
func (c *Client) LookUp(ctx context.Context, reference string) (Receipt, error) {
	return c.askReceipt(ctx, &op.QueryReferenceReq{Reference: reference}, reference)
}

func (c *Client) askReceipt(ctx context.Context, request op.Call, reference string) (Receipt, error) {
	res, err := ask[*op.PaymentRes](ctx, c, request)
	if err != nil {
		return Receipt{}, err
	}
	return receiptOf(res, request, reference)
}

func receiptOf(res *op.PaymentRes, request op.Call, reference string) (Receipt, error) {
	receipt := Receipt{Entries: make([]Entry, 0, len(res.Entries)), Repeated: res.Repeated}
	for i := range res.Entries {
		if receipt.add(&res.Entries[i], reference) != nil {
			return Receipt{}, errUnexpected(request)
		}
	}
	if len(res.Holds) > 0 {
		hold, err := holdOf(&res.Holds[0])
		if err != nil {
			return Receipt{}, errUnexpected(request)
		}
		receipt.Hold = &hold
	}
	return receipt, nil
}

func (r *Receipt) add(e *op.TpEntry, reference string) error {
	at, timeErr := types.ParseTime(e.TimeStamp, nil)
	newExpiry, expiryErr := parseOptionalTime(e.NewExpiryDate)
	change, changeErr := moneyOf(e.Change)
	balance, balanceErr := moneyOf(e.Balance)
	entry := Entry{
		User: types.Address(e.Address), TransactionID: e.TransactionID, Time: at, Kind: types.Kind(e.Kind), BalanceType: e.BalanceType,
		Change: change, Balance: balance, Reference: reference, Text: e.Change.AdditionalInfo, RelatedID: e.RelatedID,
		Application: e.Application,
	}
	r.Entries = append(r.Entries, entry)
	switch entry.Kind {
	case types.KindTransferIn: // the receiver's end
	case types.KindExpiry: // the rest of a hold, whose balance expired while it was open
		r.Balance = balance
	default:
		r.TransactionID, r.Balance, r.NewExpiry = entry.TransactionID, balance, newExpiry
	}
	return errors.Join(timeErr, expiryErr, changeErr, balanceErr)
}
