package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

const (
	// hundredths are the minor units that several currencies have.
	hundredths = "cent cents ct cts c centime centimes centavo centavos centimo centimos centesimi centesimo centen øre ore sen " +
		"kopeck kopecks kopek kopeks коп копеики копеиках копеек piastre piastres bani"
	// smallest are the words for a currency's minor unit, whatever its size.
	smallest = "minor minorunit minorunits smallest subunit subunits fils baisa millimes"
	// scaleWords show that amounts are scaled, wherever they stand in a note.
	scaleWords = "thousands tenths hundredths thousandths millicents milliunits micros microcents microunits multiplied multiply divided divide scaled implied"
	// otherUnits are multiples, other fractions, and things that are not money.
	otherUnits = scaleWords + " k thousand tsd tausend teur keur milliers miles тыс million millions mio lakh lakhs hundreds " +
		"milli millis mills micro " +
		"min mins minutes minuten minutos sec secs seconds hours days kb mb gb bytes sms texts points pts tokens"

	unitAdvice = "--unit minor (1250 is 12.50), --unit major (1250 is 1250.00) or a factor such as --unit 0.001"
)

// ownUnits gives the currency of each minor unit that belongs to one. GBp, USc and ZAc differ from codes only by case.
var ownUnits = map[string]string{
	"pence": "£", "penny": "£", "pennies": "£", "p": "£", "GBp": "GBP", "gbx": "GBP", "USc": "USD", "ZAc": "ZAR", "zac": "ZAR",
	"eurocent": "EUR", "eurocents": "EUR", "paise": "₨", "paisa": "₨", "kobo": "NGN", "pesewa": "GHS", "pesewas": "GHS", "ngwee": "ZMW",
	"grosz": "PLN", "grosze": "PLN", "groszy": "PLN", "groszach": "PLN", "gr": "PLN", "rappen": "CHF", "kurus": "TRY", "agorot": "ILS",
	"halala": "SAR", "halalas": "SAR", "satang": "THB", "fen": "CNY", "分": "CNY", "tiyn": "KZT", "tiyin": "UZS", "stotinki": "BGN",
}

// minorUnitOf returns the currency that a minor unit implies, if it implies one.
func minorUnitOf(text string) string { return cmp.Or(ownUnits[text], ownUnits[fold(text)]) }

func isMinorUnit(text string) bool {
	word := fold(text)
	return text == "¢" || minorUnitOf(text) != "" || among(hundredths, word) || among(smallest, word)
}

var inCents = regexp.MustCompile(`(?i)^(.+?)[ _-]?(cents?)$`)

// splitUnit takes apart what stands beside an amount or in a currency column: "€", "p", "GBp" or "EUR cents".
// It returns text as the currency if it names no minor unit.
func splitUnit(text string) (currency, minor string) {
	switch {
	case text == "" || isCurrency(text):
		return text, ""
	case isMinorUnit(text):
		return minorUnitOf(text), text
	}
	if m := inCents.FindStringSubmatch(text); m != nil {
		return m[1], m[2]
	}
	return text, ""
}

// decimals returns the size of a currency's minor unit, by ISO 4217.
func decimals(code string) int32 {
	switch {
	case among("BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF", code):
		return 0
	case among("BHD IQD JOD KWD LYD OMR TND", code):
		return 3
	}
	return 2
}

var factorForm = regexp.MustCompile(`^(?:1(0{0,9})|0\.(0{0,8}1))$`)

func checkUnit(unit string) error {
	if unit != "" && unit != "major" && unit != "minor" && !factorForm.MatchString(unit) {
		return fmt.Errorf("--unit %q: write major, minor or a power of ten such as 0.001", unit)
	}
	return nil
}

// inMajorUnits converts an amount that was counted in unit: a minor unit's name, or a value of --unit.
func inMajorUnits(value types.Amount, unit, code string) (types.Amount, error) {
	if unit == "" || unit == "major" {
		return value, nil
	}
	shift := -decimals(code)
	if m := factorForm.FindStringSubmatch(unit); m != nil {
		shift = int32(len(m[1]) - len(m[2]))
	} else if shift != -2 && !among(smallest, fold(unit)) {
		return 0, fmt.Errorf("%s has no %s: say what 1 is worth with --unit and a factor, such as --unit 0.01", code, unit)
	}
	return types.AmountOf(value.Decimal().Shift(shift))
}

// attachUnit moves a unit from the row's unit or currency column to its amounts, as if they read "1250 cents".
func attachUnit(rec *record) {
	text := rec.Cells[unit].Text
	if absent(rec.Cells[unit]) || among("money monetary currency major", fold(text)) {
		text = ""
	}
	if _, minor := splitUnit(rec.Cells[currency].Text); minor != "" && text == "" {
		text = rec.Cells[currency].Text
	}
	rec.Cells[unit] = spreadsheet.Cell{}
	if text == "" {
		return
	}
	for _, c := range [...]*spreadsheet.Cell{&rec.Cells[amount], &rec.Cells[low]} {
		if n, ok := splitNumber(c.Text); ok && c.Kind != spreadsheet.Date && n.unit != text && !agree(n.unit, text) {
			c.Text += " " + text
		}
	}
}

// checkLabel refuses a number whose cell format shows it as something other than what it is read as.
func (r *reader) checkLabel(c spreadsheet.Cell, code, unit string) error {
	if c.Label == "" || code == "" || r.IgnoreFormats {
		return nil
	}
	advice := "if they are money, say what 1 is worth with " + unitAdvice
	switch shown, minor := splitUnit(c.Label); {
	case isCurrency(shown) && !denotes(shown, code):
		return fmt.Errorf("the cell's format shows %s, but the row is read as %s: if the format is right, give the currency in a column "+
			"or with %s; if it is wrong, add --ignore-formats", c.Label, code, currencyAdvice(shown))
	case c.Label == "-", among("dr debit", fold(c.Label)):
		return fmt.Errorf("the cell's format shows %s as a debit, which cannot be imported: take the row out", c.Text)
	case r.Unit != "", minor == "" && isCurrency(shown) && !isMinorUnit(unit), minor != "" && isMinorUnit(unit):
		return nil
	case strings.Contains(c.Label, "%"):
		advice = "type it again"
	}
	return fmt.Errorf("the cell's format shows %s with %q: %s", c.Text, c.Label, advice)
}
