package types_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/types"
)

func TestSplitValues(t *testing.T) {
	for _, c := range []struct {
		a, b, exponent int32
		want           string // empty: refused
	}{
		{0, 10000, 2, "100.00"},
		{0, 5, 4, "5.00"},
		{0, 12345, 0, "1.2345"},
		{1, 0, 2, "42949672.96"},
		{1, -1, 2, "42949672.95"},
		{0, -500, 2, "-5.00"},
		{0, 120, -1, "0.0012"},
		{0, 0, math.MaxInt32, "0.00"},
		{0, 1, 17, "10000000000000.00"},
		{0, 1, 18, ""},
		{0, 1, -1, ""},
		{0, 1, math.MaxInt32, ""},
		{0, 10, math.MinInt32, ""},
		{math.MaxInt32, math.MaxInt32, 0, ""},
		{math.MinInt32, -2, -1, ""},
	} {
		got, err := types.TpBalanceInfo{ValuePartA: c.a, ValuePartB: c.b, Exponent: c.exponent}.Amount()
		checkAmount(t, got, err, c.want)
	}
}

func checkAmount(t *testing.T, got types.Amount, err error, want string) {
	t.Helper()
	if want == "" && !errors.Is(err, types.ErrInvalidAmount) || want != "" && (err != nil || got.String() != want) {
		t.Errorf("got %v, %v; want %q", got, err, want)
	}
}

func TestInfoPrefersExponentTwo(t *testing.T) {
	for amount, want := range map[types.Amount][3]int32{
		0:                {0, 0, 2},
		100 * types.Unit: {0, 10000, 2},
		12340:            {0, 1234, 1},
		12345:            {0, 12345, 0},
		429496729500:     {1, -1, 2},
		-5 * types.Unit:  {0, -500, 2},
	} {
		info := amount.Info("EUR")
		if got := [3]int32{info.ValuePartA, info.ValuePartB, info.Exponent}; got != want {
			t.Errorf("%v is sent as %v, want %v", amount, got, want)
		}
	}
}

func TestParseAmount(t *testing.T) {
	for text, want := range map[string]string{
		"0.1": "0.10", " 12 ": "12.00", "+1.5": "1.50", ".5": "0.50", "5.": "5.00", "-0.001": "-0.001",
		"1E+2": "100.00", "1.0E-2": "0.01", "1.000000000000000000000000": "1.00", "0e999": "0.00",
		"99999999999999.9999": "99999999999999.9999",
		"100000000000000":     "", "0.30000000000000004": "", "0.00001": "", "1e999999999": "", "1e-999999999": "",
		"18446744073709551616": "", "1.00000000000000000000001": "",
		"": "", "1,50": "", "NaN": "", ".-5": "", "0x10": "", strings.Repeat("0", 100): "",
	} {
		t.Run(text, func(t *testing.T) {
			got, err := types.ParseAmount(text)
			checkAmount(t, got, err, want)
		})
	}
}

func TestAmountsSurviveEveryForm(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		want := types.Amount(random.Int64N(int64(types.MaxAmount)) >> random.IntN(60) * int64(1-2*random.IntN(2)))
		fromInfo, err1 := want.Info("EUR").Amount()
		fromText, err2 := types.ParseAmount(want.String())
		fromDecimal, err3 := types.AmountOf(want.Decimal())
		if err := errors.Join(err1, err2, err3); err != nil || fromInfo != want || fromText != want || fromDecimal != want {
			t.Fatalf("%v came back as %v, %v and %v: %v", want, fromInfo, fromText, fromDecimal, err)
		}
	}
}

func FuzzParseAmount(f *testing.F) {
	for _, seed := range []string{"12.50", "-1e3", "0.30000000000000004", "9223372036854775808e-5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := types.ParseAmount(text)
		if err != nil || got == 0 {
			return
		}
		want, ok := new(big.Rat).SetString(strings.TrimSpace(text))
		if !ok || want.Cmp(decimal.New(int64(got), -4).Rat()) != 0 {
			t.Errorf("%q was read as %v", text, got)
		}
	})
}

func TestParseCurrency(t *testing.T) {
	for text, want := range map[string]string{
		"ADP": "ADP", "eur": "EUR", "NLG": "NLG", "TRY": "TRY", "XXX": "XXX", "ZWG": "ZWG",
		"": "", "EU": "", "EURO": "", "ABC": "", "€": "",
	} {
		if got, err := types.ParseCurrency(text); got != want || errors.Is(err, types.ErrInvalidCurrency) != (want == "") {
			t.Errorf("ParseCurrency(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}
