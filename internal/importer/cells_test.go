package importer

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

func TestAmounts(t *testing.T) {
	const row, result = "+447700900001;EUR;%s", "+447700900001 EUR main=%s"
	checkCells(t, row, result, Options{}, map[string]string{
		"1234.5": "1234.50", "1234,5": "1234.50", "1,234.50": "1234.50", "1.234,50": "1234.50", "1 234,5": "1234.50",
		"1\u202f234,5": "1234.50", "1\xa0234,5": "1234.50", "1'234.50": "1234.50", "１２３４.５": "1234.50", "1.23450E+03": "1234.50",
		"1,234,567": "1234567.00", "1.234.567": "1234567.00", "12,34,567.5": "1234567.50", "1 234": "1234.00",
		"0,125": "0.125", "1234.567": "1234.567", "1.2345": "1.2345", ".5": "0.50", "€,5": "0.50", "+5": "5.00", "5,-": "5.00", "1.234,-": "1234.00", "1'234.–": "1234.00", "1.25E-01": "0.125",
		"€5": "5.00", "5 €": "5.00", "\x805": "5.00", "EUR 5": "5.00", "5eur": "5.00", "€ -": "0.00", "-0.00": "0.00", "000012.50": "12.50",
		"0.30000000000000004": "0.30", "99.69999999999999": "99.70", "0.0999999999999943": "0.10", "5.551115123125783e-17": "0.00",
		"99999999999999.9999": "99999999999999.9999",

		"1,234": `!line 2, column C (amount): "1,234" could be 1234 or 1.234: say which with --decimal point or --decimal comma`,
		"1.234": "!--decimal", "": "!missing", "n/a": "!not an amount", "#REF!": "!not an amount", "NaN": "!not an amount",
		"about 5": "!not an amount", "5k": "!not an amount", "5%": "!not an amount", "5 DR": "!not an amount", "1,23,4": "!not an amount",
		"1.2.3": "!not an amount", "12 34": "!not an amount", "5-10": "!not an amount", "1e": "!not an amount", "1e2e3": "!not an amount",
		"$5": "!not in the row's currency", "GBP 5": "!not in the row's currency",
		"-5": "!negative", "(5.00)": "!negative", "5.00-": "!negative", "−5": "!negative", "€-5": "!negative",
		"0.12345": "!never rounded", "0.3333333333333333": "!never rounded", "100000000000000": "!largest",
		"1.23457E+11": "!digits are lost", "1e999999999999999999999": "!not an amount",
	})
	checkCells(t, row, result, Options{Decimal: "point"}, map[string]string{"1,234": "1234.00", "1.234": "1.234", "1,5": "!does not fit"})
	checkCells(t, row, result, Options{Decimal: "comma"}, map[string]string{"1,234": "1.234", "1.234": "1234.00", "1.5": "!does not fit"})
}

func TestAmountsSurviveEveryLocale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		want := types.Amount(random.Int64N(int64(types.MaxAmount)) >> random.IntN(60))
		whole, fraction, _ := strings.Cut(want.String(), ".")
		style := [][3]string{{"point", ".", ","}, {"comma", ",", "."}, {"comma", ",", "\u00a0"}, {"point", ".", "'"}, {"comma", ",", ""}}[random.IntN(5)]
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + style[2] + whole[i:]
		}
		cell := spreadsheet.Cell{Text: whole + style[1] + fraction}
		if got, err := (&reader{Options: Options{Decimal: style[0]}}).money(cell, "EUR"); err != nil || got != want {
			t.Fatalf("%q with --decimal %s: got %v, %v", cell.Text, style[0], got, err)
		}
		if got, err := new(reader).money(cell, "EUR"); err == nil && got != want {
			t.Fatalf("%q by itself is misread as %v", cell.Text, got)
		}
	}
}

func TestWhatAWorkbookSaysOfACell(t *testing.T) {
	r := new(reader)
	if got, err := r.money(spreadsheet.Cell{Text: "1.234", Kind: spreadsheet.Number}, "EUR"); got != 12340 || err != nil {
		t.Errorf("a number gives %v, %v", got, err)
	}
	if got, err := r.money(spreadsheet.Cell{Text: "2027-05-01 00:00:00", Kind: spreadsheet.Date}, "EUR"); err == nil {
		t.Errorf("a date gives the amount %v", got)
	}
	if got, err := identifier(spreadsheet.Cell{Text: "1234567890123456", Kind: spreadsheet.Number}); err == nil {
		t.Errorf("a number of 16 digits gives %s", got)
	}
}

func TestAddresses(t *testing.T) {
	const row, result, ann = "%s;EUR;1", "%s EUR main=1.00", "+447700900001"
	checkCells(t, row, result, Options{}, map[string]string{
		"+44 7700 900001": ann, "447700900001": ann, "00447700900001": ann, "tel:+44-7700-900001": ann, "+44 (0)7700 900001": ann,
		"'+447700900001": ann, `="+447700900001"`: ann, "447700900001.0": ann, "447700900001,00": ann, "447,700,900,001.00": ann,
		"447.700.900.001": ann, "4.47700900001E+11": ann, "＋４４７７００９００００１": ann, "+33.6.39.98.00.00": "+33639980000",
		"sip:Ann@Example.com": "sip:Ann@example.com",

		"4.477E+11": "!line 2, column A (phone): a spreadsheet has rounded this to 4.477E+11", "4,477E+11": "!digits are lost",
		"-907657": "!formula", "07700 900001": "!--country-code", "7700900001": "!--numbers", "(202) 555-0123": "!--numbers",
		"": "!missing", "Ann": "!not an address", "+44770090*": "!not an address", "sip:j\xfcrgen@example.com": "!--encoding",
	})
	checkCells(t, row, result, Options{CountryCode: "+44"}, map[string]string{
		"07700 900001": ann, "447700900001": ann, "+33639980000": "+33639980000", "17612345678": "!not a number of +44",
		"7700900001": ann, "+4407700900001": ann, "4407700900001": ann, "0044 07700 900001": ann, "07700/900001": ann, "+9991": "+9991",
		"+49 0151 12345678": "+4915112345678", "+39 06 1234 5678": "+390612345678", "+7 8 916 123 45 67": "+79161234567",
		"07700900001/02": "!two numbers", "+49 151 12345678 / 79": "!two numbers", `"07700900001;07700900002"`: "!a second number",
		"077009000012": "!11 digits after +44", "+44770090": "!--any-length",
	})
	checkCells(t, row, result, Options{CountryCode: "44", AnyLength: true}, map[string]string{
		"+44770090": "+44770090", "07700900001/02": "!two numbers", "+4407700900001": ann, "tel:+4407700900001": "+4407700900001",
	})
	checkCells(t, row, result, Options{CountryCode: "1"}, map[string]string{
		"2025550101": "+12025550101", "1-202-555-0101": "+12025550101", "011447700900001": "!4 to 15 digits",
		"4795550101": "!could be +14795550101 (--numbers national) or +4795550101 (--numbers international)",
	})
	checkCells(t, row, result, Options{CountryCode: "1", Numbers: "international"}, map[string]string{
		"2025550101": "+12025550101", "4795550101": "+4795550101", "447700900001": ann,
	})
	checkCells(t, row, result, Options{CountryCode: "44", Numbers: "national"}, map[string]string{"7700900001": ann, "0044 7700 900001": ann, "447700900001": ann})
	checkCells(t, row, result, Options{Numbers: "international"}, map[string]string{"4520123456": "+4520123456"})
}

func TestDates(t *testing.T) {
	const row, result, day = "+447700900001;EUR;1;%s", "+447700900001 EUR main=1.00%s", "@2027-03-04"
	checkCells(t, row, result, Options{}, map[string]string{
		"2027-03-04": day, "2027/3/4": day, "20270304": day, "04.03.2027": day, "4. 3. 2027": day, "4 Mar 2027": day, "04-MAR-27": day,
		"March 4th, 2027": day, "Thursday, March 4, 2027": day, "Thu 4 March 2027": day, "4. März 2027": day, "2027年3月4日": day, "46450": day,
		"2027-03-04 00:00:00": day, "2027-03-05T00:00:00Z": day, "4 Mar 2027 12:00:00 AM": day,
		"3/3/2027": "@2027-03-03", "31/01/2027": "@2027-01-31", "1/31/27": "@2027-01-31", "01.31.2027": "@2027-01-31",
		"2027-03-04T10:30:00Z": day + "T10:30:00Z", "2027-03-04 10:30:00.250Z": day + "T10:30:00.25Z", "20270304103000": day + "T10:30:00Z",
		"2027-03-04T12:30:00+02:00": day + "T10:30:00Z", "2027-03-04 05:30:00-05": day + "T10:30:00Z", "46450,4375": day + "T10:30:00Z",
		"Mar 4 2027 12:05 AM": day + "T00:05:00Z", "Mar 4, 2027, 1:05:00\u202fPM": day + "T13:05:00Z", "1804156200": day + "T10:30:00Z",
		"": "", "Never": "", "NULL": "", `\N`: "", "-": "", "9999-12-31 23:59:59": "", "0000-00-00": "", "0001-01-01": "",

		"03/04/2027": `!line 2, column D (expires): "03/04/2027" could be 3 April 2027 (--date-order dmy) or 4 March 2027 (--date-order mdy)`,
		"27/03/04":   "!(--date-order ymd)", "2027-02-30": "!not a date", "31/31/2027": "!not a date", "4 Jui 2027": "!not a date", "30": "!not a date", "36500": "!not a date",
		"0": "!not a date", "########": "!not a date", "Mar-27": "!not a date", "1970-01-01": "!placeholder",
		"2027-03-04 25:00": "!time", "2027-03-04 10:30 CST": "!--time-zone",
	})
	checkCells(t, row, result, Options{DateOrder: "mdy"}, map[string]string{"03/04/27": day, "03.04.2027": day, "2027-03-04": day, "31/01/2027": "!does not fit"})
	checkCells(t, row, result, Options{Zone: time.FixedZone("", 3600)}, map[string]string{
		"2027-03-04": day + "T23:00:00Z", "2027-03-04 11:30": day + "T10:30:00Z", "2027-03-04 10:30Z": day + "T10:30:00Z",
	})
}

func FuzzACellIsReadOrRefused(f *testing.F) {
	for _, seed := range []string{"€1.234,5E+1", "Thu, 4 Mar 27 1:05 pm +01", "4.477E+11", `="`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, cell := &reader{Options: Options{Zone: time.UTC}}, plain(spreadsheet.Cell{Text: text})
		if got, err := r.money(cell, "EUR"); err == nil && (got < 0 || got > types.MaxAmount) {
			t.Errorf("amount %v", got)
		}
		if got, err := r.expiry(cell); err == nil && !got.IsZero() && (got.Year() < 1979 || got.Year() > 9999) {
			t.Errorf("expiry %v", got)
		}
		if got, err := r.address(cell, "44"); err == nil && got == "" {
			t.Error("an empty address")
		}
		if id, supplier, err := readSerial(cell); err == nil && (id > 0) == (supplier != "") {
			t.Errorf("the serial is %d and %q", id, supplier)
		}
	})
}
