package importer

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/am/voucher"
)

// voucherNumberNames head the serials in a file that has PINs or codes, and the codes in one
// that has neither.
const voucherNumberNames = "voucher vouchernumber voucherno coupon couponnumber couponno cardnumber cardno gutschein"

// A secret that is shorter than these becomes a code only if the file leaves no other reading.
const shortestSafeCode, shortestPINAsCode = 8, 10

// A secrets says what the column of the field pin contains. Codes are read as that field too.
type secrets int

const (
	pinColumn secrets = iota
	codeColumn
	inferredCodeColumn // under one of voucherNumberNames
)

// inferCodeColumn chooses the column of the codes in a file that has no heading for a secret.
func (r *reader) inferCodeColumn() {
	headings := r.headings()
	if len(r.candidates(pin, headings)) > 0 || len(r.candidates(voucherCode, headings)) > 0 || r.isChosen(voucherCode) {
		return
	}
	taken := named(headings, slices.Concat(slices.Collect(maps.Values(r.Columns))...))
	for i, heading := range headings {
		if among(voucherNumberNames, fold(heading)) && !slices.Contains(taken, i) {
			chosen := map[string][]string{voucherCode.String(): {heading}}
			maps.Copy(chosen, r.Columns)
			r.Columns, r.secrets = chosen, inferredCodeColumn
			r.remark("Read the column %s as the secret codes.", r.columnLabel(i))
			return
		}
	}
}

// settleSecrets leaves the vouchers' PINs or codes as the field pin. Without serials they are the key.
func (r *reader) settleSecrets() error {
	// Beside serials and PINs, a plain "Code" is more likely that of a product.
	if r.has(voucherCode) && r.has(pin) && r.has(serial) && r.isVague(voucherCode, r.column[voucherCode]) {
		r.column[voucherCode] = -1
	}
	switch {
	case r.has(voucherCode) && r.has(pin):
		return fmt.Errorf("a voucher has one secret, but there are the columns %s and %s: if the first is a serial, add --column serial=%s; "+
			"or leave one out with --column code= or --column pin=", r.columnLabel(r.column[voucherCode]), r.columnLabel(r.column[pin]), r.columnName(r.column[voucherCode]))
	case r.has(voucherCode):
		r.column[pin], r.column[voucherCode] = r.column[voucherCode], -1
		r.secrets = max(r.secrets, codeColumn)
	case !r.has(pin):
		return errors.New("no column has the vouchers' secret: point to it with --column code=NAME, or with --column pin=NAME if it works only with the serial; " +
			"an encrypted or hashed one could never be redeemed")
	}
	if r.column[serial] == r.column[pin] { // as a serial it would not stay secret
		r.column[serial] = -1
	}
	r.schema.key = serial
	if !r.has(serial) {
		r.schema.key = pin
	}
	return nil
}

// areCodes reports whether an ignored column's values could be the vouchers' codes.
func (r *reader) areCodes(values *sample) bool {
	isCode := func(text string) bool {
		_, isDate := splitDate(text)
		return !isDate && voucher.CheckCode(text) == nil && (strings.ContainsAny(text, "0123456789") || text == strings.ToUpper(text))
	}
	allDiffer := len(values.values) == min(r.rows, sampleSize)
	return !values.hasGaps && allDiffer && values.every(isCode)
}

// isCode reports whether a voucher is to be redeemed by its secret alone. Beside a serial, a short
// secret stays a PIN, because it could be guessed. So does any under the heading PIN, unless
// the serials are a supplier's: nobody keys those in.
func (r *reader) isCode(secret string) bool {
	length := len(voucher.Normalize(secret))
	switch {
	case !r.has(serial):
		return true
	case r.secrets != pinColumn:
		return length >= shortestSafeCode && voucher.CheckCode(secret) == nil
	}
	return r.seen.supplierSerials && !r.isChosen(pin) && length >= shortestPINAsCode && voucher.CheckCode(secret) == nil
}
