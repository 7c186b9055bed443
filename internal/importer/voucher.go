package importer

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// A Voucher is one row of a file of vouchers.
type Voucher = admin.ImportedVoucher

// VoucherHeader is the first line of the vouchers that parlay issues.
const VoucherHeader = "serial,pin,currency,amount,balance_type,expires,owner"

var vouchers = schema{
	key:       serial,
	keyOf:     func(r *reader, rec *record) (string, error) { return r.serial(rec.Cells[serial]) },
	spendable: true,
	needs:     []field{serial, pin, amount},
	names: [fields]names{
		serial:      {"serial serialnumber serialno sn voucherid vouchernumber voucherserial seriennummer", "id voucher number cardnumber"},
		pin:         {"pin pincode pinnumber voucherpin hrn", "code vouchercode secret"},
		balanceType: {typeNames, "type"},
		currency:    {currencyNames, ""},
		amount:      {"amount value facevalue denomination betrag wert montant importe", "credit balance"},
		expires:     {expiryNames, "validity enddate"},
		status:      {statusNames, ""},
		unit:        {unitNames, ""},
		owner:       {"owner", "address user subscriber " + phoneNames},
	},
}

// ReadVouchers reads a file with a row for each voucher.
func ReadVouchers(file io.ReaderAt, size int64, opts Options) (*File[Voucher], error) {
	return read(file, size, opts, &vouchers, kind[Voucher]{
		(*reader).voucher,
		func(v *Voucher) (string, []admin.Balance) {
			if v.Spent {
				return "", nil
			}
			return v.Currency, []admin.Balance{{Amount: v.Amount, Expires: v.Expires}}
		},
	})
}

// serial returns a key that sorts as the serials do.
func (r *reader) serial(c spreadsheet.Cell) (string, error) {
	text, err := identifier(c)
	if err != nil {
		return "", err
	}
	if whole, ok := ungroup(text); ok {
		text = whole
	}
	n := voucher.ParseSerial(text)
	if n == 0 {
		return "", fmt.Errorf("%.40q is not a serial: the standard's voucher IDs run from 1 to %d", text, math.MaxInt32)
	}
	return fmt.Sprintf("%010d", n), nil
}

// voucher reads only the serial of one that is used up, so that the server can check
// that an earlier import has not left it alive.
func (r *reader) voucher(rows []record) Voucher {
	rec := &rows[0]
	n, _ := strconv.ParseInt(rec.Key, 10, 32)
	for _, twin := range rows[1:] {
		r.refuse(twin.Line, serial, fmt.Errorf("duplicate: line %d already has the serial %d; keep one of the two", rec.Line, n))
	}
	if r.dead(rec) {
		return Voucher{Serial: int32(n), Spent: true}
	}
	v := Voucher{Serial: int32(n), Currency: r.currencyOf(rec)}
	v.PIN = parse(r, rec, pin, func(c spreadsheet.Cell) (string, error) {
		if absent(c) {
			return "", errors.New("the PIN is missing")
		}
		return r.pin(c, r.seen.pins.longest)
	})
	v.Amount = parse(r, rec, amount, func(c spreadsheet.Cell) (types.Amount, error) {
		value, err := r.money(c, v.Currency)
		if c.Text == "" || err == nil && value == 0 {
			return 0, errors.New("a voucher needs an amount above 0")
		}
		return value, err
	})
	v.Type = parse(r, rec, balanceType, r.balanceType)
	v.Expires = parse(r, rec, expires, r.expiry)
	if !absent(rec.Cells[owner]) {
		v.Owner = parse(r, rec, owner, func(c spreadsheet.Cell) (types.Address, error) { return r.address(c, r.CountryCode) })
	}
	return v
}
