package am

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A historyRequest is an accepted retrieveTransactionHistoryReq. Its entries are
// read when it is delivered, which keeps long reads off the writer and large
// results out of the mailbox. Through pins them to the moment of the call.
type historyRequest struct {
	address  types.Address
	currency string
	// balanceType is empty for all of them.
	balanceType string
	through     uint64
	from, to    time.Time
}

func (r *request) retrieveHistory(c *caller, interval types.TpTimeInterval) error {
	if err := c.permit(&r.user); err != nil {
		return about("user", err)
	}
	from, fromErr := c.readTime(interval.StartTime)
	to, toErr := c.readTime(interval.StopTime)
	if fromErr != nil {
		return about("transactionInterval.StartTime", fromErr)
	}
	if toErr != nil {
		return about("transactionInterval.StopTime", toErr)
	}
	a, balanceType, err := c.openPermitted(&r.user)
	if err != nil {
		return about("user", err)
	}
	if err := agreement.PermitInterval(c.agreement, from, to); err != nil {
		r.fail(err)
		return nil
	}
	if r.user.given.SubAddressString == "" {
		balanceType = ""
	}
	r.reply.history = &historyRequest{a.Address, a.Currency, balanceType, a.Entries, from, to}
	return nil
}

func (s *Service) readTime(text string) (time.Time, error) {
	if err := s.checkText(text); err != nil {
		return time.Time{}, err
	}
	t, err := types.ParseTime(text, s.config.Zone)
	return t.Truncate(time.Millisecond), err
}

// complete gives a message that stands for a history its Res or Err. It fails if
// the store is away, and is then tried again.
func (s *Service) complete(ctx context.Context, m *message) error {
	h := m.history
	if h == nil {
		return nil
	}
	entries, err := s.entries(ctx, h)
	switch {
	case err == nil:
		res := &op.RetrieveTransactionHistoryRes{RetrievalID: m.ID, TransactionHistory: make([]types.TpTransactionHistory, len(entries))}
		for i := range entries {
			e := &entries[i]
			res.TransactionHistory[i] = types.TpTransactionHistory{
				TransactionID: e.TransactionID(), TimeStamp: types.FormatTime(e.Time), AdditionalInfo: details(h.address, h.currency, e).String(),
			}
		}
		m.Result = res
	case errors.Is(err, types.ErrTooMany):
		fail(&m.Message, new(op.RetrieveTransactionHistoryReq), err)
	case errors.Is(err, store.ErrUnavailable), ctx.Err() != nil:
		return err
	default:
		s.config.Log.Error("reading a history", "address", h.address, "error", err)
		fail(&m.Message, new(op.RetrieveTransactionHistoryReq), types.ErrUnavailable.Errorf("the history cannot be read; the server's log has the cause"))
	}
	m.history = nil
	return nil
}

// entries returns all that h asks for, or refuses. It never cuts the list.
func (s *Service) entries(ctx context.Context, h *historyRequest) ([]ledger.Entry, error) {
	limit := s.config.Limits.History
	// The store takes the zero time for no bound, and nothing is as old as that.
	if h.to.IsZero() {
		return nil, nil
	}
	var all []ledger.Entry
	for q := (store.HistoryQuery{Address: h.address, Through: h.through, From: h.from, To: h.to, Limit: limit + 1}); ; {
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
			if h.balanceType == "" || e.After.Type == h.balanceType {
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

func details(address types.Address, currency string, e *ledger.Entry) types.Details {
	return types.Details{
		User: address, BalanceType: e.After.Type, Amount: e.Amount, TransactionID: e.TransactionID(), Kind: e.Kind,
		Currency: currency, Balance: e.After.Amount, Application: e.Application, Reference: e.Reference, Text: e.Text,
	}
}
