package operator

import (
	"encoding/json"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/csvfile"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const exportHeader = "address,transaction,time,kind,currency,amount,balance_type,balance,application,actor,reference,text," +
	"related_address,related_transaction,closed\n"

// An ExportedEntry is one line of an export.
type ExportedEntry struct {
	// Address is the one that the account has now, or had when it closed.
	Address     types.Address `json:"address"`
	Transaction int32         `json:"transaction"`
	// Time is in RFC 3339, in the server's zone.
	Time               string        `json:"time"`
	Kind               types.Kind    `json:"kind"`
	Currency           string        `json:"currency"`
	Amount             types.Amount  `json:"amount"`
	BalanceType        string        `json:"balance_type"`
	Balance            types.Amount  `json:"balance"`
	Application        string        `json:"application"`
	Actor              string        `json:"actor,omitempty"`
	Reference          string        `json:"reference,omitempty"`
	Text               string        `json:"text,omitempty"`
	RelatedAddress     types.Address `json:"related_address,omitempty"`
	RelatedTransaction int32         `json:"related_transaction,omitempty"`
	// Closed is 1 for the first account to close at the address, and so on.
	Closed int32 `json:"closed,omitempty"`
}

func (x *ExportedEntry) set(e *store.AccountEntry, zone *time.Location) {
	*x = ExportedEntry{
		Transaction: e.TransactionID(), Time: e.Time.In(zone).Format("2006-01-02T15:04:05.000Z07:00"), Kind: e.Kind,
		Currency: e.Currency, Amount: e.Amount, BalanceType: e.After.Type, Balance: e.After.Amount,
		Application: e.Application, Actor: e.Actor, Reference: e.Reference, Text: e.Text, RelatedTransaction: e.Related.TransactionID(),
	}
	x.Address, x.Closed = ledger.Former(e.Address)
	x.RelatedAddress, _ = ledger.Former(e.Related.Address)
}

// appendCSV writes addresses as URIs, which a spreadsheet keeps as text.
func (x *ExportedEntry) appendCSV(out []byte) []byte {
	text := csvfile.Text
	return csvfile.AppendRow(out,
		text(string(x.Address)), numberCell(x.Transaction), x.Time, string(x.Kind), x.Currency, x.Amount.String(),
		text(x.BalanceType), x.Balance.String(), text(x.Application), text(x.Actor), text(x.Reference), text(x.Text),
		text(string(x.RelatedAddress)), numberCell(x.RelatedTransaction), numberCell(x.Closed))
}

// numberCell is empty for 0.
func numberCell(n int32) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(int(n))
}

// jsonAppender returns a function that appends the elements of one array, a line for each.
func jsonAppender() func(*ExportedEntry, []byte) []byte {
	separator := ""
	return func(x *ExportedEntry, out []byte) []byte {
		encoded, _ := json.Marshal(x) // strings and numbers cannot fail
		out = append(append(out, separator...), encoded...)
		separator = ",\n"
		return out
	}
}
