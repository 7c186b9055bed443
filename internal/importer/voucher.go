package importer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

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
	key:       voucherCode, // until the columns are known
	keyOf:     (*reader).voucherKey,
	spendable: true,
	needs:     []field{amount},
	names: [fields]names{
		serial: {
			"serial serialnumber serialno sn voucherid vouchernumber voucherserial cardserial seriennummer numerodeserie",
			"id number " + voucherNumberNames,
		},
		pin: {"pin pincode pinnumber voucherpin cardpin rechargepin", ""},
		voucherCode: {
			"hrn vouchercode couponcode cardcode secretcode rechargecode topupcode redeemcode redemptioncode activationcode scratchcode " +
				"giftcode giftcardcode gutscheincode aufladecode",
			"code codigo codice kod secret token",
		},
		voucherBatch: {"batch batchname batchid batchno batchnumber lot lotno lotnumber lote", "tag"},
		balanceType:  {typeNames, "type"},
		currency:     {currencyNames, ""},
		amount:       {"amount value facevalue denomination betrag wert montant importe valeur valor valore", "credit balance"},
		expires:      {expiryNames, "validity enddate"},
		status:       {statusNames, ""},
		unit:         {unitNames, ""},
		owner:        {"owner", "address user subscriber " + phoneNames},
	},
}

// ReadVouchers reads a file with a row for each voucher.
func ReadVouchers(file io.ReaderAt, size int64, opts Options) (*File[Voucher], error) {
	own := vouchers // the columns decide its key
	return read(file, size, opts, &own, kind[Voucher]{
		(*reader).voucher,
		func(v *Voucher) (string, []admin.Balance) {
			if v.Spent {
				return "", nil
			}
			return v.Currency, []admin.Balance{{Amount: v.Amount, Expires: v.Expires}}
		},
	})
}

// voucherKey returns the serial in a form that sorts, or the code in a file without serials.
func (r *reader) voucherKey(rec *record) (string, error) {
	cell := rec.Cells[r.schema.key]
	id, supplier, err := readSerial(cell)
	if id != 0 && r.has(serial) {
		return voucher.Key(id), nil
	}
	// Letters and spaces make a valid serial or code, but they make a note or a total too.
	cellWords := strings.Fields(cell.Text)
	isLabel := slices.ContainsFunc(cellWords, func(word string) bool { return among(totalWords, fold(word)) })
	if isLabel || len(cellWords) > 1 && absent(rec.Cells[amount]) {
		return "", errors.New("this looks like a note or a total, and not like a voucher with its amount")
	}
	if r.has(serial) {
		return voucher.Normalize(supplier), err
	}
	if absent(cell) {
		return "", errors.New("the code is missing")
	}
	// A code that is not valid is refused later, when the whole column can tell why.
	text, err := identifier(cell)
	if err != nil {
		return "", cmp.Or(notUTF8(cell), errLostDigits)
	}
	return cmp.Or(voucher.Normalize(text), text), nil
}

// readSerial returns either a voucher's ID, or a supplier's serial that cannot be one.
func readSerial(c spreadsheet.Cell) (id int32, supplier string, _ error) {
	text, err := identifier(c)
	if err != nil || absent(c) {
		return 0, "", cmp.Or(err, errors.New("the serial is missing"))
	}
	if whole, ok := ungroup(text); ok {
		text = whole
	}
	id = voucher.ParseSerial(text)
	if id != 0 {
		return id, "", nil
	}
	if err := voucher.CheckSupplierSerial(text); err != nil {
		return 0, "", err
	}
	return 0, text, nil
}

// secret reads a voucher's PIN or its code.
func (r *reader) secret(rec *record, v *Voucher) {
	secret := parse(r, rec, pin, func(c spreadsheet.Cell) (string, error) {
		if absent(c) {
			return "", errors.New("the PIN is missing")
		}
		text, err := r.pin(c, r.seen.pins.longest)
		if err != nil || r.has(serial) {
			return text, err
		}
		if r.secrets == pinColumn && len(voucher.Normalize(text)) < shortestSafeCode {
			return "", fmt.Errorf("so short a PIN needs a serial: point to those with --column serial=NAME; "+
				"if it alone is to redeem the voucher, add --column code=%s", r.columnName(r.column[pin]))
		}
		return text, voucher.CheckCode(text)
	})
	if !r.isCode(secret) {
		v.PIN = secret
		return
	}
	v.Code = secret
	// The spool brings only equal keys together, and restored zeros can make two codes equal.
	if secret == "" || !r.has(serial) && r.PINDigits == 0 {
		return
	}
	key := voucher.Normalize(secret)
	first := cmp.Or(r.codeLines[key], rec.Line)
	r.codeLines[key] = first
	if first != rec.Line {
		r.refuse(rec.Line, pin, fmt.Errorf("duplicate: line %d has the same code; keep one of the two, or if these are PINs that work only "+
			"with their serials, add --column pin=%s", first, r.columnName(r.column[pin])))
	}
}

// voucher reads only what identifies one that is used up, so that the server can check
// that an earlier import has not left it alive.
func (r *reader) voucher(rows []record) Voucher {
	rec := &rows[0]
	var v Voucher
	same := "the same code"
	if r.has(serial) {
		v.Serial, v.SupplierSerial, _ = readSerial(rec.Cells[serial]) // the key was made from it
		same = "the serial " + cmp.Or(v.SupplierSerial, fmt.Sprint(v.Serial))
	}
	// Masked or rounded codes are often equal, and then that is the cause to name.
	before := r.problems.Count
	v.Spent = r.dead(rec)
	if !v.Spent || !r.has(serial) {
		r.secret(rec, &v)
	} else if code, err := r.pin(rec.Cells[pin], 0); err == nil && r.isCode(code) {
		v.Code = code // an earlier import may have had no serials
	}
	for _, twin := range rows[1:] {
		if r.has(serial) || r.problems.Count == before {
			r.refuse(twin.Line, r.schema.key, fmt.Errorf("duplicate: line %d already has %s; keep one of the two", rec.Line, same))
		}
	}
	if v.Spent {
		return v
	}
	v.Currency = r.currencyOf(rec)
	v.Batch = parse(r, rec, voucherBatch, func(c spreadsheet.Cell) (string, error) {
		if absent(c) {
			return r.Batch, nil
		}
		return c.Text, unreadable(c)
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
