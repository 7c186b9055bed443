package importer

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

// symbols gives the currencies that a sign or a word may stand for.
var symbols = map[string]string{
	"€": "EUR", "euro": "EUR", "euros": "EUR", "us$": "USD", "r$": "BRL", "a$": "AUD", "c$": "CAD", "hk$": "HKD", "nz$": "NZD", "s$": "SGD",
	"₹": "INR", "₦": "NGN", "₽": "RUB", "руб": "RUB", "₴": "UAH", "грн": "UAH", "₺": "TRY", "tl": "TRY", "₪": "ILS", "₱": "PHP",
	"฿": "THB", "₫": "VND", "₩": "KRW", "₸": "KZT", "₵": "GHS", "zł": "PLN", "kč": "CZK", "ft": "HUF", "rp": "IDR", "rm": "MYR",
	"ksh": "KES", "円": "JPY", "元": "CNY", "£": "GBP EGP FKP GIP LBP SHP SSP SYP", "¥": "JPY CNY", "kr": "DKK ISK NOK SEK",
	"rs": "INR LKR MUR NPR PKR SCR", "fr": "CHF", "r": "ZAR", "lei": "RON MDL",
	"₨": "INR LKR MUR NPR PKR SCR", "sterling": "GBP", "naira": "NGN", "rand": "ZAR", "yen": "JPY", "yuan": "CNY", "rmb": "CNY", "reais": "BRL",
	"franken": "CHF", "złoty": "PLN", "cedis": "GHS", "baht": "THB", "ringgit": "MYR", "rupiah": "IDR", "roubles": "RUB", "rubles": "RUB",
	"francs": "CHF BIF CDF DJF GNF KMF RWF XAF XOF XPF", "fcfa": "XAF XOF", "shillings": "KES SOS TZS UGX", "dirhams": "AED MAD",
	"pesos": "MXN ARS CLP COP CUP DOP PHP UYU", "dinars": "KWD BHD DZD IQD JOD LYD RSD TND", "riyals": "SAR QAR",
	"$": "USD ARS AUD BBD BMD BND BSD BZD CAD CLP COP CUP DOP FJD GYD HKD JMD KYD LRD MXN NAD NZD SBD SGD SRD TTD TWD UYU XCD",
}

// signs gives the sign for the name of a currency that many countries share.
var signs = map[string]string{"pound": "£", "pounds": "£", "dollar": "$", "dollars": "$", "rupee": "₨", "rupees": "₨", "kroner": "kr", "kronor": "kr"}

// meanings lists the codes that text may stand for, separated by spaces.
func meanings(text string) string {
	if text == "" || text == "GBp" { // pence
		return ""
	}
	text = strings.TrimSuffix(text, ".")
	word := strings.ToLower(text)
	if codes, ok := symbols[cmp.Or(signs[word], word)]; ok {
		return codes
	}
	code, _ := types.ParseCurrency(text)
	return code
}

func isCurrency(text string) bool { return meanings(text) != "" }

func denotes(text, code string) bool {
	return code != "" && (text == code || among(meanings(text), code))
}

// agree reports whether two spellings can stand for one currency.
func agree(a, b string) bool { return anyAmong(meanings(a), strings.Fields(meanings(b))) }

// currencyAdvice returns the flag for a currency's sign. It does not choose among those that share the sign.
func currencyAdvice(sign string) string {
	codes := meanings(sign)
	if len(codes) == 3 {
		return "--currency " + codes
	}
	return fmt.Sprintf("--currency %s (or whichever currency %s is here)", codes[:3], sign)
}

func currencyCode(text string) (string, error) {
	switch codes := meanings(text); {
	case codes == "":
		return types.ParseCurrency(text)
	case len(codes) > 3:
		return "", fmt.Errorf("%s stands for several currencies: say which, as in --currency %s", text, codes[:3])
	default:
		return codes, nil
	}
}

func (r *reader) currencyOf(rec *record) string {
	return parse(r, rec, currency, func(spreadsheet.Cell) (string, error) { return r.rowCurrency(rec) })
}

// rowCurrency finds a row's currency in its own column, beside the amount, in
// what the file says about itself or in the options.
func (r *reader) rowCurrency(rec *record) (string, error) {
	c := rec.Cells[currency]
	text, _ := splitUnit(c.Text)
	if text == "" {
		n, _ := splitNumber(rec.Cells[amount].Text)
		if sign, _ := splitUnit(n.unit); isCurrency(sign) {
			text = sign
		}
	}
	text = cmp.Or(text, r.stated.currency, r.Currency)
	for _, narrower := range [...]string{meanings(r.stated.currency), r.Currency} {
		if len(narrower) == 3 && denotes(text, narrower) {
			text = narrower
		}
	}
	if text == "" {
		return "", errors.New("the row names no currency: give one for all such rows, as in --currency EUR")
	}
	code, err := currencyCode(text)
	switch {
	case err != nil:
		return "", cmp.Or(unreadable(c), err)
	case r.stated.currency == "" || denotes(r.stated.currency, code):
		return code, nil
	case r.stated.currencyLine > 0:
		return "", fmt.Errorf("the row is in %s, but line %d says %s: if the row is right, add --skip-lines %[2]d", code, r.stated.currencyLine, r.stated.currency)
	}
	return "", fmt.Errorf("the row is in %s, but the heading of the amounts says %s: correct one of them", code, r.stated.currency)
}
