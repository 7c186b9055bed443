package operator

import (
	"context"
	"io"
	"slices"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	// exportChunk is about how many bytes are written at a time.
	exportChunk = 64 << 10
	// entriesAtOnce is how many entries of one account are read at a time.
	entriesAtOnce = 2000
)

// An ExportQuery selects entries. What is empty selects all.
type ExportQuery struct {
	Days
	// Address selects its account, and the closed ones that last had it.
	Address types.Address
	// OpenOnly leaves those closed accounts out.
	OpenOnly    bool
	Kinds       []types.Kind
	Application string
	// JSON asks for an array of [ExportedEntry] in the place of CSV.
	JSON bool
}

// Export writes entries, as they are at one moment. Those of one account are in order.
// If it refuses the query, it has written nothing.
func (o Operator) Export(ctx context.Context, w io.Writer, q ExportQuery) error {
	span, err := q.span(o.config.Zone)
	if err != nil {
		return err
	}
	for _, kind := range q.Kinds {
		if !slices.Contains(ledger.Kinds(), kind) {
			return types.ErrInvalidArgument.Errorf("there is no kind %.32q; the kinds are %s", kind, ledger.Kinds())
		}
	}
	out, end := []byte(exportHeader), ""
	appendEntry := (*ExportedEntry).appendCSV
	if q.JSON {
		out, end = []byte("["), "]\n"
		appendEntry = jsonAppender()
	}
	var exported ExportedEntry
	write := func(e *store.AccountEntry) error {
		if len(q.Kinds) > 0 && !slices.Contains(q.Kinds, e.Kind) || q.Application != "" && e.Application != q.Application {
			return nil
		}
		exported.set(e, o.config.Zone)
		out = appendEntry(&exported, out)
		if len(out) < exportChunk {
			return nil
		}
		_, err := w.Write(out)
		out = out[:0]
		return err
	}
	if q.Address == "" {
		err = o.service.Store().Entries(ctx, span, write)
	} else {
		err = o.entriesAt(ctx, q.Address, q.OpenOnly, span, write)
	}
	if err != nil {
		return err
	}
	_, err = w.Write(append(out, end...))
	return err
}

// entriesAt visits the entries of the closed accounts of an address, and then of its open one.
func (o Operator) entriesAt(ctx context.Context, address types.Address, openOnly bool, span store.Span, visit func(*store.AccountEntry) error) error {
	accounts, err := run(ctx, o, o.service.LockAccounts(address), func(tx *am.Tx) ([]ledger.Account, error) {
		var accounts []ledger.Account
		if !openOnly {
			accounts = closedAt(tx, address)
		}
		a, err := tx.Account(address)
		if err == nil {
			return append(accounts, a), nil
		}
		if len(accounts) == 0 {
			return nil, err
		}
		return accounts, nil
	})
	for i := 0; i < len(accounts) && err == nil; i++ {
		err = o.entriesOf(ctx, &accounts[i], span, visit)
	}
	return err
}

func (o Operator) entriesOf(ctx context.Context, a *ledger.Account, span store.Span, visit func(*store.AccountEntry) error) error {
	for done := uint64(0); done < a.Entries; done += entriesAtOnce {
		through := min(done+entriesAtOnce, a.Entries)
		entries, err := o.History(ctx, store.HistoryQuery{ID: a.ID(), Through: through, From: span.From, Limit: int(through - done)})
		if err != nil {
			return err
		}
		for _, e := range entries {
			if !span.Contains(e.Time) {
				return nil
			}
			if err := visit(&store.AccountEntry{Address: a.Address, Currency: a.Currency, Entry: e}); err != nil {
				return err
			}
		}
	}
	return nil
}
