package importer

import (
	"fmt"
	"io"
	"slices"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// An Account is all the rows of a file that have one address.
type Account = admin.ImportedAccount

// AccountHeader is the first line of parlay's own export of accounts.
const AccountHeader = "address,balance_type,currency,amount,expires,status"

const (
	phoneNames = "msisdn phone phonenumber phoneno telephone telephonenumber tel mobile mobilenumber mobileno mobilephone cellphone " +
		"subscribernumber mdn e164 rufnummer telefon telefonnummer telefono telefone"
	typeNames     = "balancetype wallet wallettype bucket"
	currencyNames = "currency currencycode ccy curr cur wahrung waehrung devise moneda valuta moeda"
	expiryNames   = "expires expiry expire expiration expirydate expirationdate expiredate expiresat expireson expiryat expirytime " +
		"expdate validuntil validto validtill validthru validthrough useby usebydate expirydatetime expirationtime balanceexpiry ablauf ablaufdatum gultigbis caducidad scadenza"
	unitNames = "unit units uom amountunit balanceunit unitofmeasure einheit"
)

var accounts = schema{
	key:   address,
	keyOf: (*reader).accountKey,
	needs: []field{address, amount},
	names: [fields]names{
		address:     {"address uri " + phoneNames, "subscriber number user account"},
		balanceType: {typeNames, "type"},
		currency:    {currencyNames, ""},
		amount: {
			"amount balance availablebalance closingbalance remainingbalance creditbalance currentbalance accountbalance openingbalance mainbalance balanceamount guthaben saldo solde баланс betrag montant importe",
			"credit value",
		},
		expires: {expiryNames, "validity enddate"},
		status:  {statusNames, ""},
		unit:    {unitNames, ""},
		country: {
			"countrycode dialcode dialingcode diallingcode callingcode countrycallingcode countryprefix phonecountry phonecountrycode isdcode " +
				"landervorwahl landesvorwahl indicatifpays codigopais",
			"country countryname countryiso land pays pais paese kraj страна",
		},
		pin: {"pin pincode userpin", ""},
		low: {"low lowthreshold lowbalance lowbalancethreshold", "threshold"},
	},
}

// ReadAccounts reads a file with a row for each balance.
func ReadAccounts(file io.ReaderAt, size int64, opts Options) (*File[Account], error) {
	return read(file, size, opts, &accounts, kind[Account]{
		(*reader).account,
		func(a *Account) (string, []admin.Balance) { return a.Currency, a.Balances },
	})
}

func (r *reader) account(rows []record) Account {
	before := r.problems.Count
	a := r.accountRow(&rows[0])
	for i := 1; i < len(rows); i++ {
		b := r.accountRow(&rows[i])
		if r.problems.Count == before {
			r.join(&a, b, rows[:i+1])
		}
	}
	return a
}

func (r *reader) accountRow(rec *record) Account {
	a := Account{Address: types.Address(rec.Key), Currency: r.currencyOf(rec)}
	a.Balances = []admin.Balance{{
		Type:    parse(r, rec, balanceType, r.balanceType),
		Amount:  parse(r, rec, amount, func(c spreadsheet.Cell) (types.Amount, error) { return r.money(c, a.Currency) }),
		Expires: parse(r, rec, expires, r.expiry),
	}}
	a.Disabled = r.dead(rec)
	a.PIN = parse(r, rec, pin, func(c spreadsheet.Cell) (string, error) { return r.pin(c, shortestPIN) })
	if !absent(rec.Cells[low]) {
		a.LowThreshold = new(parse(r, rec, low, func(c spreadsheet.Cell) (types.Amount, error) { return r.threshold(c, a.Currency) }))
	}
	return a
}

// join merges b, read from the last of rows, into a, read from the earlier ones. A value
// of the whole account, such as its PIN, may be in any row, but the rows must not disagree.
func (r *reader) join(a *Account, b Account, rows []record) {
	last, earlier := &rows[len(rows)-1], rows[:len(rows)-1]
	if twin := slices.IndexFunc(a.Balances, func(other admin.Balance) bool { return other.Type == b.Balances[0].Type }); twin >= 0 {
		r.refuse(last.Line, address, fmt.Errorf("duplicate: line %d already gives the %s balance of %s; keep one of the two",
			rows[twin].Line, b.Balances[0].Type, a.Address.Short()))
		return
	}
	a.Balances = append(a.Balances, b.Balances[0])
	merge := func(f field, same bool, adopt func()) {
		at := slices.IndexFunc(earlier, func(rec record) bool { return rec.gives(f) })
		switch {
		case !last.gives(f):
		case at < 0:
			adopt()
		case !same:
			r.refuse(last.Line, f, fmt.Errorf("line %d gives %s another %s, and an account has only one", rows[at].Line, a.Address.Short(), f))
		}
	}
	merge(currency, a.Currency == b.Currency, nil)
	merge(status, a.Disabled == b.Disabled, func() { a.Disabled = b.Disabled })
	merge(pin, a.PIN == b.PIN, func() { a.PIN = b.PIN })
	merge(low, a.LowThreshold != nil && b.LowThreshold != nil && *a.LowThreshold == *b.LowThreshold, func() { a.LowThreshold = b.LowThreshold })
}

// gives reports whether a row has a value of its own for a field. Every row has a currency.
func (rec *record) gives(f field) bool {
	if f == status {
		return slices.ContainsFunc(rec.Statuses, func(c spreadsheet.Cell) bool { return !absent(c) })
	}
	return f == currency || !absent(rec.Cells[f])
}
