package types_test

import (
	"errors"
	"testing"
	"time"

	"github.com/osa-am/parlay/types"
)

func TestTimes(t *testing.T) {
	zone := time.FixedZone("", 2*60*60)
	for text, want := range map[string]string{
		"2027-03-04 10:30:15.250Z":  "2027-03-04 10:30:15.250Z",
		"2027-03-04 10:30:15Z":      "2027-03-04 10:30:15.000Z",
		"2027-03-04 10:30Z":         "2027-03-04 10:30:00.000Z",
		"2027-03-04 10:30":          "2027-03-04 08:30:00.000Z",
		"2027-03-04 10:30:15.250":   "2027-03-04 08:30:15.250Z",
		"2027-03-04T10:30:15-01:00": "2027-03-04 11:30:15.000Z",
		"2027-02-30 10:30":          "", "2027-03-04 24:00": "", "04/03/2027 10:30": "", "2027-03-04": "", "": "",
		"2027-02-30 10:30:15.250Z": "", "2027-03-04 24:00:00.000Z": "",
	} {
		got, err := types.ParseTime(text, zone)
		if types.FormatTime(got) != want || errors.Is(err, types.ErrInvalidTime) != (want == "") {
			t.Errorf("ParseTime(%q) = %v, %v; want %q", text, got, err, want)
		}
	}
}

func TestDetailsKeepTextAsText(t *testing.T) {
	want := types.Details{
		User: "tel:+447700900001", BalanceType: "main", Amount: -1000, TransactionID: 2, Kind: types.KindDebit,
		Currency: "EUR", Balance: 999000, Application: "shop", Text: "a&amount=9; é+\n",
	}
	const text = "user=tel:%2B447700900001&type=main&amount=-0.10&transaction=2&kind=debit&currency=EUR" +
		"&balance=99.90&application=shop&reference=&text=a%26amount%3D9%3B%20%C3%A9%2B%0A"
	if got := want.String(); got != text {
		t.Errorf("written as %s", got)
	}
	if got, err := types.ParseDetails(text + "&later=1"); got != want || err != nil {
		t.Errorf("read as %+v, %v", got, err)
	}
	if _, err := types.ParseDetails("some other text"); err == nil {
		t.Error("foreign text was read as details")
	}
}

func FuzzDetailsReadBack(f *testing.F) {
	f.Add("a&b=c;%", int64(-1))
	f.Fuzz(func(t *testing.T, text string, amount int64) {
		want := types.Details{User: types.Address(text), Kind: "k", Amount: types.Amount(amount) % types.MaxAmount, Reference: text, Text: text}
		if got, err := types.ParseDetails(want.String()); got != want || err != nil {
			t.Errorf("%+v reads back as %+v, %v", want, got, err)
		}
	})
}

func TestTimesAreWrittenInUTCToTheMillisecond(t *testing.T) {
	for want, at := range map[string]time.Time{
		"2027-03-04 09:30:05.007Z": time.Date(2027, 3, 4, 10, 30, 5, 7_999_999, time.FixedZone("", 3600)),
		"0001-01-01 00:00:00.120Z": time.Time{}.Add(120 * time.Millisecond),
		"9999-12-31 23:59:59.999Z": time.Date(9999, 12, 31, 23, 59, 59, 999_999_999, time.UTC),
	} {
		if got := types.FormatTime(at); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzTimesReadBack(f *testing.F) {
	f.Add("2027-03-04T10:30:15.250+01:00")
	f.Fuzz(func(t *testing.T, text string) {
		want, err := types.ParseTime(text, nil)
		want = want.Truncate(time.Millisecond)
		if err != nil || want.IsZero() || want.Year() < 0 || want.Year() > 9999 {
			return
		}
		if got, err := types.ParseTime(types.FormatTime(want), nil); !got.Equal(want) || err != nil {
			t.Errorf("%q is %v, and reads back as %v, %v", text, want, got, err)
		}
	})
}
