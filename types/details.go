package types

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
)

// MainBalance is the balance type that every account has, and that an empty
// SubAddressString names.
const MainBalance = "main"

// AllBalances, as the SubAddressString of a user in notification criteria, asks
// for the events of every balance type.
const AllBalances = "*"

// A Kind says what a history entry records. Later versions may add more.
type Kind string

// The kinds of history entry.
const (
	KindOpening Kind = "opening" // the balance that the account was opened with
	KindDebit   Kind = "debit"
	KindCredit  Kind = "credit"
	KindVoucher Kind = "voucher" // a credit that spent a voucher
	KindExpiry  Kind = "expiry"  // the balance was forfeited
	KindDisable Kind = "disable"
	KindEnable  Kind = "enable"
	KindChange  Kind = "change" // the operator changed a setting, such as the expiry date

	KindRefund      Kind = "refund"       // gives back all or part of a debit or a capture
	KindTransferOut Kind = "transfer-out" // the sender's end of a transfer
	KindTransferIn  Kind = "transfer-in"  // the receiver's end
	KindHold        Kind = "hold"         // sets money aside
	KindExtend      Kind = "extend"       // changes a hold's amount or deadline
	KindCapture     Kind = "capture"      // charges for a hold, which the entry before it has released
	KindRelease     Kind = "release"      // frees all of a hold
	KindLapse       Kind = "lapse"        // frees a hold at its deadline
	KindPayout      Kind = "payout"       // the balance was paid to the owner of an account that closes
	KindForfeit     Kind = "forfeit"      // the balance was kept when the account closed
	KindClose       Kind = "close"        // the account's last entry
	KindRenumber    Kind = "renumber"     // the account got another address
)

// Details is what the server writes into the AdditionalInfo of a charging event
// or a history entry, because the standard's structs have no members for it.
//
// The text is a URL query string, so it is plain ASCII and every language can
// parse it:
//
//	user=tel:%2B447700900001&type=main&amount=-0.10&transaction=2
//
// An event has only the first four fields. A history entry has them all, except
// that RelatedID is left out if it is 0.
type Details struct {
	User        Address
	BalanceType string
	// Amount is the change to the balance: negative for a debit or an expiry.
	Amount Amount
	// TransactionID is that of the history entry, and counts up within the account.
	TransactionID int32

	Kind     Kind
	Currency string
	// Balance is the balance after the change.
	Balance Amount
	// Application made the change. It is "operator" for an operator's, and empty for an expiry.
	Application string
	// Reference is the application's own name for the change, such as a Parlay X referenceCode.
	Reference string
	// Text is the AdditionalInfo that the caller sent with the amount.
	Text string
	// RelatedID is a transaction ID, or 0: that of the charge which a refund gives back, of a
	// transfer's other end in its own account, or of the entry that placed a hold.
	RelatedID int32
}

// String returns d in the form that [ParseDetails] reads.
func (d Details) String() string {
	b := make([]byte, 0, 192)
	b = appendEscaped(append(b, "user="...), string(d.User))
	b = appendEscaped(append(b, "&type="...), d.BalanceType)
	b = d.Amount.append(append(b, "&amount="...))
	b = strconv.AppendInt(append(b, "&transaction="...), int64(d.TransactionID), 10)
	if d.Kind == "" {
		return string(b)
	}
	b = appendEscaped(append(b, "&kind="...), string(d.Kind))
	b = appendEscaped(append(b, "&currency="...), d.Currency)
	b = d.Balance.append(append(b, "&balance="...))
	b = appendEscaped(append(b, "&application="...), d.Application)
	b = appendEscaped(append(b, "&reference="...), d.Reference)
	b = appendEscaped(append(b, "&text="...), d.Text)
	if d.RelatedID != 0 {
		b = strconv.AppendInt(append(b, "&related="...), int64(d.RelatedID), 10)
	}
	return string(b)
}

// appendEscaped is url.QueryEscape, except that it leaves the marks of an
// address readable and writes a space as %20, which all decoders agree on.
func appendEscaped(b []byte, text string) []byte {
	const hex = "0123456789ABCDEF"
	for _, c := range []byte(text) {
		switch {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= ':', c == '-', c == '.', c == '_', c == '@':
			b = append(b, c)
		default:
			b = append(b, '%', hex[c>>4], hex[c&15])
		}
	}
	return b
}

// ParseDetails reads the AdditionalInfo of a charging event or a history entry.
// It ignores keys that it does not know.
func ParseDetails(text string) (Details, error) {
	values, err := url.ParseQuery(text)
	d := Details{
		User: Address(values.Get("user")), BalanceType: values.Get("type"),
		Kind: Kind(values.Get("kind")), Currency: values.Get("currency"),
		Application: values.Get("application"), Reference: values.Get("reference"), Text: values.Get("text"),
	}
	id, idErr := strconv.ParseInt(values.Get("transaction"), 10, 32)
	d.TransactionID = int32(id)
	err = errors.Join(err, idErr, d.Amount.UnmarshalText([]byte(values.Get("amount"))))
	if d.Kind != "" {
		err = errors.Join(err, d.Balance.UnmarshalText([]byte(values.Get("balance"))))
	}
	if values.Has("related") {
		related, relatedErr := strconv.ParseInt(values.Get("related"), 10, 32)
		d.RelatedID = int32(related)
		err = errors.Join(err, relatedErr)
	}
	if err != nil {
		return Details{}, fmt.Errorf("reading the details %s: %w", quote(text), err)
	}
	return d, nil
}
