package admin

import (
	"cmp"
	"log/slog"
	"net/http"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/types"
)

// TopUps are some rows of a batch. Each is paid unless the batch has paid it, even if others are refused.
type TopUps struct {
	Items      []TopUp `json:"items"`
	Reason     string  `json:"reason,omitempty"`
	KeepExpiry bool    `json:"keep_expiry,omitempty"`
	DryRun     bool    `json:"dry_run,omitempty"`
}

// A TopUp credits one balance. One of 0 is passed over.
type TopUp struct {
	Address  types.Address `json:"address"`
	Currency string        `json:"currency"`
	Amount   types.Amount  `json:"amount"`
	Type     string        `json:"type,omitempty"`
}

func (s *Server) batch(r *http.Request) (operator.Batch, error) {
	return s.operator.Batch(r.Context(), r.PathValue("batch"))
}

func (s *Server) topUp(r *http.Request, in TopUps) ([]operator.Imported, error) {
	addToLog(r, slog.Int("items", len(in.Items)), slog.Bool("dry_run", in.DryRun))
	if len(in.Items) > maxPage {
		return nil, types.ErrTooMany.Errorf("a request has at most %d items", maxPage)
	}
	topUps := operator.TopUps{Batch: r.PathValue("batch"), Reason: in.Reason, KeepExpiry: in.KeepExpiry, DryRun: in.DryRun}
	for _, item := range in.Items {
		address, addressErr := s.address(string(item.Address))
		currency, currencyErr := types.ParseCurrency(item.Currency)
		if err := cmp.Or(addressErr, currencyErr); err != nil {
			return nil, err
		}
		topUps.Credits = append(topUps.Credits, am.Update{
			User: am.User{Address: address, BalanceType: item.Type}, Money: am.Money{Amount: item.Amount, Currency: currency},
		})
	}
	return s.operator.TopUp(r.Context(), topUps)
}
