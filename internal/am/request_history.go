package am

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (r *request) retrieveHistory(tx *Tx, interval types.TpTimeInterval) error {
	user := &r.users[0]
	if err := tx.Permit(user); err != nil {
		return argument("user", err)
	}
	from, fromErr := r.service.readTime(interval.StartTime)
	to, toErr := r.service.readTime(interval.StopTime)
	if fromErr != nil {
		return argument("transactionInterval.StartTime", fromErr)
	}
	if toErr != nil {
		return argument("transactionInterval.StopTime", toErr)
	}
	a, balanceType, err := tx.openPermitted(user)
	if err != nil {
		return argument("user", err)
	}
	if err := agreement.PermitInterval(tx.Agreement, from, to); err != nil {
		return err
	}
	if user.BalanceType == "" {
		balanceType = ""
	}
	r.reply.History = &delivery.HistoryRequest{Address: a.Address, Currency: a.Currency, BalanceType: balanceType, Through: a.Entries, From: from, To: to, Identity: a.Identity}
	if isCommandLine(tx.manager) {
		r.reply.History.Full = &a
	}
	return nil
}

func (s *Service) readTime(text string) (time.Time, error) {
	if err := s.config.Limits.CheckText(text); err != nil {
		return time.Time{}, err
	}
	t, err := types.ParseTime(text, s.config.Zone)
	return t.Truncate(time.Millisecond), err
}

// completeHistory gives a message that stands for a history its Res or Err. It fails if
// the store is away, and is then tried again.
func (s *Service) completeHistory(ctx context.Context, m *delivery.Message) error {
	h := m.History
	if h == nil {
		return nil
	}
	done, err := s.takeHistoryTurn(ctx, h.Through)
	if err != nil {
		return err
	}
	defer done()
	entries, err := s.entries(ctx, h)
	var refunds map[uint64]Refunds
	if err == nil && h.Full != nil {
		refunds, err = s.Refunds(ctx, h.Full, entries)
	}
	switch {
	case err == nil:
		res := &op.RetrieveTransactionHistoryRes{RetrievalID: m.ID, TransactionHistory: make([]types.TpTransactionHistory, len(entries))}
		for i := range entries {
			e := &entries[i]
			details := Details(h.Address, h.Currency, e).String()
			if h.Full != nil {
				details += "&" + commandLineDetails(e, refunds[e.Number]).Encode()
			}
			res.TransactionHistory[i] = types.TpTransactionHistory{TransactionID: e.TransactionID(), TimeStamp: types.FormatTime(e.Time), AdditionalInfo: details}
		}
		m.Result = res
	case errors.Is(err, types.ErrTooMany):
		fail(&m.Message, new(op.RetrieveTransactionHistoryReq), err)
	case errors.Is(err, store.ErrUnavailable), ctx.Err() != nil:
		return err
	default:
		s.config.Log.Error("reading a history", "address", h.Address, "error", err)
		fail(&m.Message, new(op.RetrieveTransactionHistoryReq), types.ErrUnavailable.Errorf("the history cannot be read; the server's log has the cause"))
	}
	m.History = nil
	return nil
}

// entries returns all that h asks for, or refuses. It never cuts the list.
func (s *Service) entries(ctx context.Context, h *delivery.HistoryRequest) ([]ledger.Entry, error) {
	limit := s.config.Limits.History
	// The store takes the zero time for no bound, and nothing is as old as that.
	if h.To.IsZero() {
		return nil, nil
	}
	var all []ledger.Entry
	id := cmp.Or(h.Identity, ledger.AccountID(h.Address))
	for q := (store.HistoryQuery{ID: id, Through: h.Through, From: h.From, To: h.To, Limit: limit + 1}); ; {
		page, err := s.store.History(ctx, q)
		if err != nil {
			return nil, err
		}
		more := len(page) == q.Limit
		if more {
			q.Through = page[0].Number - 1
		}
		kept := page[:0]
		for _, e := range page {
			if h.BalanceType == "" || e.After.Type == h.BalanceType {
				kept = append(kept, e)
			}
		}
		all = append(kept, all...)
		if len(all) > limit {
			return nil, types.ErrTooMany.Errorf("the interval holds more than %d entries; ask for a shorter one", limit)
		}
		if !more {
			return all, nil
		}
	}
}

// Details describes an entry of an account to an application.
func Details(address types.Address, currency string, e *ledger.Entry) types.Details {
	return types.Details{
		User: address, BalanceType: e.After.Type, Amount: e.Amount, TransactionID: e.TransactionID(), Kind: e.Kind,
		Currency: currency, Balance: e.After.Amount, Application: e.Application, Reference: e.Reference, Text: e.Text,
		RelatedID: e.Related.TransactionID(),
	}
}

// commandLineDetails returns the keys that only the command line is told of a history entry:
// the member of staff who made it, the expiry date that it set, and a charge's refunds.
func commandLineDetails(e *ledger.Entry, refunds Refunds) url.Values {
	values := url.Values{"actor": {e.Actor}}
	if e.ExpiryMoved {
		values.Set("expires", types.FormatTime(e.After.Expires))
	}
	for _, id := range refunds.Transactions {
		values.Add("refund", strconv.Itoa(int(id)))
	}
	return values
}
