package admin

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// maxImportBody has room for a page of accounts with long addresses and many balances.
const maxImportBody = 16 << 20

// A Policy is what an import needs to know of the server's settings.
type Policy struct {
	CountryCode  string   `json:"country_code,omitempty"`
	Numbers      string   `json:"numbers,omitempty"`
	TimeZone     string   `json:"time_zone"`
	Currency     string   `json:"currency,omitempty"`
	BalanceTypes []string `json:"balance_types"`
}

// An Import is one batch. Each item is added unless it exists, even if others are refused.
type Import[T ImportedAccount | ImportedVoucher] struct {
	Items  []T  `json:"items"`
	DryRun bool `json:"dry_run,omitempty"`
}

// An ImportedAccount is like a [NewAccount], but its dates are exact and may have passed.
type ImportedAccount struct {
	Address      types.Address `json:"address"`
	Currency     string        `json:"currency"`
	Disabled     bool          `json:"disabled,omitempty"`
	PIN          string        `json:"pin,omitempty"`
	LowThreshold *types.Amount `json:"low_threshold,omitempty"`
	Balances     []Balance     `json:"balances"`
}

// An ImportedVoucher is one that was issued elsewhere. It has a PIN and a serial of either
// kind, or a Code with or without a serial.
type ImportedVoucher struct {
	Serial         int32         `json:"serial,omitempty"`
	SupplierSerial string        `json:"supplier_serial,omitempty"`
	PIN            string        `json:"pin,omitempty"`
	Code           string        `json:"code,omitempty"`
	Batch          string        `json:"batch,omitempty"`
	Currency       string        `json:"currency"`
	Amount         types.Amount  `json:"amount"`
	Type           string        `json:"type,omitempty"`
	Expires        time.Time     `json:"expires,omitzero"`
	Owner          types.Address `json:"owner,omitempty"`
	// Spent needs only a serial or the Code. The item adds nothing, and is refused if this server
	// has that voucher unspent.
	Spent bool `json:"spent,omitempty"`
}

func (s *Server) importRoutes() []route {
	return []route{
		{http.MethodGet, "/policy", query(s.policy)},
		{http.MethodPost, "/import/accounts", importHandler(s.importedAccount, s.operator.ImportAccounts)},
		{http.MethodPost, "/import/vouchers", importHandler(s.importedVoucher, s.operator.ImportVouchers)},
		{http.MethodGet, "/top-ups/{batch}", query(s.batch)},
		{http.MethodPost, "/top-ups/{batch}", actionUpTo(maxImportBody, s.topUp)},
	}
}

func (s *Server) policy(*http.Request) (Policy, error) {
	return Policy{
		CountryCode: s.service.Numbering.CountryCode, Numbers: s.service.Numbering.Prefer, TimeZone: s.service.Zone.String(),
		Currency: s.config.Currency, BalanceTypes: append([]string{}, s.service.Policy.BalanceTypes...),
	}, nil
}

// importHandler makes the handler that converts each item of a batch and adds them all.
func importHandler[T ImportedAccount | ImportedVoucher, U operator.NewAccount | ledger.Voucher](
	convert func(*T) (U, error), add func(context.Context, []U, bool) ([]operator.Imported, error),
) handler {
	return actionUpTo(maxImportBody, func(r *http.Request, in Import[T]) (results []operator.Imported, err error) {
		addToLog(r, slog.Int("items", len(in.Items)), slog.Bool("dry_run", in.DryRun))
		if len(in.Items) > maxPage {
			return nil, types.ErrTooMany.Errorf("a batch has at most %d items", maxPage)
		}
		items := make([]U, len(in.Items))
		for i := range items {
			items[i], err = convert(&in.Items[i])
			if err != nil {
				return nil, err
			}
		}
		return add(r.Context(), items, in.DryRun)
	})
}

func (s *Server) importedAccount(in *ImportedAccount) (operator.NewAccount, error) {
	address, addressErr := s.address(string(in.Address))
	currency, currencyErr := types.ParseCurrency(in.Currency)
	newAccount := operator.NewAccount{Address: address, Currency: currency, Disabled: in.Disabled, Low: in.LowThreshold, PIN: in.PIN}
	for _, b := range in.Balances {
		newAccount.Balances = append(newAccount.Balances, ledger.Balance{Type: cmp.Or(b.Type, types.MainBalance), Amount: b.Amount, Expires: b.Expires})
	}
	return newAccount, cmp.Or(addressErr, currencyErr)
}

func (s *Server) importedVoucher(in *ImportedVoucher) (v ledger.Voucher, err error) {
	if in.PIN != "" && in.Code != "" || in.Serial != 0 && in.SupplierSerial != "" {
		return v, types.ErrInvalidArgument.Errorf("a voucher has either a pin or a code, and either a serial or a supplier_serial")
	}
	v = ledger.Voucher{ID: in.Serial, SupplierSerial: in.SupplierSerial, PIN: in.PIN + in.Code, HasCode: in.Code != ""}
	if in.Spent {
		v.State = ledger.VoucherSpent
		return v, nil
	}
	v.Amount, v.Type, v.Expires, v.Batch = in.Amount, in.Type, in.Expires, in.Batch
	v.Currency, err = types.ParseCurrency(in.Currency)
	if err == nil && in.Owner != "" {
		v.Owner, err = s.address(string(in.Owner))
	}
	return v, err
}
