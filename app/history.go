package app

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// An Entry is one step in an account's history.
type Entry struct {
	User          types.Address
	TransactionID int32
	Time          time.Time
	Kind          types.Kind
	BalanceType   string
	// Change is negative for a debit, and Balance is the balance of this type afterwards.
	Change, Balance Money
	// Application, Reference and Text are as in [types.Details].
	Application, Reference, Text string
	// RelatedID is a transaction ID, or 0: that of the charge which a refund gives back, of a
	// transfer's other end in its own account, or of the entry that placed a hold.
	RelatedID int32
}

func entryOf(h types.TpTransactionHistory) (Entry, error) {
	at, timeErr := types.ParseTime(h.TimeStamp, nil)
	d, detailsErr := types.ParseDetails(h.AdditionalInfo)
	return Entry{
		User: d.User, TransactionID: h.TransactionID, Time: at, Kind: d.Kind, BalanceType: d.BalanceType,
		Change: Money{d.Amount.Decimal(), d.Currency}, Balance: Money{d.Balance.Decimal(), d.Currency},
		Application: d.Application, Reference: d.Reference, Text: d.Text, RelatedID: d.RelatedID,
	}, errors.Join(timeErr, detailsErr)
}

// History returns an account's entries between two times, both included, oldest
// first. A zero time reaches as far as the agreement allows. If there are more than
// the server sends at once, it fails with [types.ErrTooMany].
func (c *Client) History(ctx context.Context, address string, from, to time.Time, options ...Option) ([]Entry, error) {
	o, err := optionsOf("History", withNothing, options)
	if err != nil {
		return nil, err
	}
	interval := types.TpTimeInterval{StartTime: types.FormatTime(from), StopTime: types.FormatTime(to)}
	if allowed := c.Property("P_HISTORY_ALLOWED"); len(allowed) == 2 {
		interval = types.TpTimeInterval{StartTime: cmp.Or(interval.StartTime, allowed[0]), StopTime: cmp.Or(interval.StopTime, allowed[1])}
	}
	res, err := ask[*op.RetrieveTransactionHistoryRes](ctx, c, &op.RetrieveTransactionHistoryReq{User: o.user(address), TransactionInterval: interval})
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, len(res.TransactionHistory))
	for i, h := range res.TransactionHistory {
		entries[i], err = entryOf(h)
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}
