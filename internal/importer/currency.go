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
	"$": "USD ARS AUD BBD BMD BND BSD BZD CAD CLP COP CUP DOP FJD GYD HKD JMD KYD LRD MXN NAD NZD SBD SGD SRD TTD TWD UYU XCD",
}

// meanings lists the codes that text may stand for, separated by spaces.
func meanings(text string) string {
	text = strings.TrimSuffix(text, ".")
	if codes, ok := symbols[strings.ToLower(text)]; ok {
		return codes
	}
	code, _ := types.ParseCurrency(text)
	return code
}

func isCurrency(text string) bool { return meanings(text) != "" }

func denotes(text, code string) bool { return among(meanings(text), code) }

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

// currencyOf finds a row's currency in its own column, beside the amount, in
// the amount's heading or in the options.
func (r *reader) currencyOf(rec *record) string {
	return parse(r, rec, currency, func(c spreadsheet.Cell) (string, error) {
		text := c.Text
		if text == "" {
			if n, _ := splitNumber(rec.Cells[amount].Text); isCurrency(n.unit) {
				text = n.unit
			}
		}
		text = cmp.Or(text, r.unit, r.Currency)
		if r.Currency != "" && denotes(text, r.Currency) {
			text = r.Currency
		}
		if text == "" {
			return "", errors.New("the row names no currency: give one for all such rows, as in --currency EUR")
		}
		code, err := currencyCode(text)
		switch {
		case err != nil:
			return "", cmp.Or(unreadable(c), err)
		case r.unit != "" && !denotes(r.unit, code):
			return "", fmt.Errorf("the row is in %s, but the heading of the amounts says %s", code, r.unit)
		}
		return code, nil
	})
}
