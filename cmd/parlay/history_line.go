package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

// A historyLine is an entry as it is printed.
type historyLine struct {
	Transaction int32        `json:"transaction"`
	Time        time.Time    `json:"time"`
	Kind        types.Kind   `json:"kind"`
	Type        string       `json:"type"`
	Currency    string       `json:"currency"`
	Amount      types.Amount `json:"amount"`
	Balance     types.Amount `json:"balance"`
	Application string       `json:"application"`
	Reference   string       `json:"reference"`
	Text        string       `json:"text"`
	// RelatedID is as in [types.Details].
	RelatedID int32 `json:"related_transaction,omitempty"`
	// Expires is set if the entry moved the expiry date.
	Expires time.Time `json:"expires,omitzero"`
	// Actor is a member of staff, and Refunds has the IDs of a charge's refunds. Receipts have neither.
	Actor   string `json:"actor,omitempty"`
	Refunds []int  `json:"refunds,omitempty"`
}

// parseHistory reads entries, with the keys that the server adds for the command line.
func parseHistory(entries []types.TpTransactionHistory, zone *time.Location) ([]historyLine, error) {
	lines := make([]historyLine, len(entries))
	for i, e := range entries {
		at, timeErr := types.ParseTime(e.TimeStamp, nil)
		d, detailsErr := types.ParseDetails(e.AdditionalInfo)
		if err := errors.Join(timeErr, detailsErr); err != nil {
			return nil, err
		}
		// ParseDetails has checked the syntax, and a key that is absent gives a zero.
		added, _ := url.ParseQuery(e.AdditionalInfo)
		expires, _ := types.ParseTime(added.Get("expires"), nil)
		var refunds []int
		for _, text := range added["refund"] {
			id, err := strconv.Atoi(text)
			if err != nil {
				return nil, fmt.Errorf("reading the refunds of transaction %d: %w", e.TransactionID, err)
			}
			refunds = append(refunds, id)
		}
		lines[i] = historyLine{
			Transaction: e.TransactionID, Time: at.In(zone), Kind: d.Kind, Type: d.BalanceType,
			Currency: d.Currency, Amount: d.Amount, Balance: d.Balance,
			Application: d.Application, Reference: d.Reference, Text: d.Text, RelatedID: d.RelatedID,
			Expires: expires, Actor: added.Get("actor"), Refunds: refunds,
		}
	}
	return lines, nil
}

// A receiptEntry is an entry of a change, which may concern two accounts.
type receiptEntry struct {
	Address types.Address `json:"address"`
	historyLine
}

func entriesOf(r *app.Receipt) (entries []receiptEntry) {
	for _, e := range r.Entries {
		entries = append(entries, receiptEntry{e.User, historyLine{
			Transaction: e.TransactionID, Time: e.Time, Kind: e.Kind, Type: e.BalanceType,
			Currency: e.Balance.Currency, Amount: exact(e.Change), Balance: exact(e.Balance),
			Application: e.Application, Reference: e.Reference, Text: e.Text, RelatedID: e.RelatedID,
			// A change that can move a date has only one entry.
			Expires: r.NewExpiry,
		}})
	}
	return entries
}

func historyHeader() []string {
	return []string{"ID", "TIME", "KIND", "TYPE", "AMOUNT", "BALANCE", "BY", "NOTE"}
}

func (l historyLine) cells() []string {
	note := strings.TrimSpace(l.Reference + " " + l.Text)
	if l.Kind == types.KindRefund {
		note += fmt.Sprintf(" (of %d)", l.RelatedID)
	}
	if len(l.Refunds) > 0 {
		ids := make([]string, len(l.Refunds))
		for i, id := range l.Refunds {
			ids[i] = strconv.Itoa(id)
		}
		note += " (refunded by " + strings.Join(ids, ", ") + ")"
	}
	if !l.Expires.IsZero() {
		note += " (" + newExpiryNote(l.Expires) + ")"
	}
	return []string{
		fmt.Sprint(l.Transaction), l.Time.Format("2006-01-02 15:04:05.000Z07:00"), string(l.Kind), l.Type, signed(l.Amount),
		l.Currency + " " + l.Balance.String(), cmp.Or(l.Actor, l.Application), strings.TrimSpace(note),
	}
}
