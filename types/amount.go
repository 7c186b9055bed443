package types

import (
	"math"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
)

// An Amount is an exact sum of money, counted in ten-thousandths of a currency
// unit. No conversion to an Amount ever rounds.
type Amount int64

const (
	// Unit is one whole unit of a currency: 5 * Unit is five euros, or five yen.
	Unit Amount = 10_000
	// MaxAmount is the largest amount and balance, just below 10¹⁴ units.
	MaxAmount Amount = 1e14*Unit - 1

	decimals      = 4
	maxAmountText = 64
)

// ParseAmount reads a decimal number such as "12.50", "-3" or "1.0E-2".
// It fails with [ErrInvalidAmount] if the number is too fine or too large.
func ParseAmount(text string) (Amount, error) {
	number := strings.TrimSpace(text)
	// The library would read ".-5" as a number.
	if len(number) <= maxAmountText && !strings.Contains(number, ".-") && !strings.Contains(number, ".+") {
		if d, err := decimal.NewFromString(number); err == nil {
			return AmountOf(d)
		}
	}
	return 0, ErrInvalidAmount.Errorf("%s is not an amount; write it like 12.50", quote(text))
}

// AmountOf converts a decimal.
// It fails with [ErrInvalidAmount] if d is too fine or too large.
func AmountOf(d decimal.Decimal) (Amount, error) {
	// Arithmetic on a decimal with a huge exponent takes seconds.
	switch exponent := d.Exponent(); {
	case d.IsZero():
		return 0, nil
	case exponent > maxAmountText:
		return 0, errTooLarge()
	case exponent < -maxAmountText:
		return 0, errTooFine()
	case d.NumDigits() <= 18:
		return scale(d.CoefficientInt64(), exponent+decimals)
	}
	shifted := d.Shift(decimals)
	if !shifted.IsInteger() {
		return 0, errTooFine()
	}
	if n := shifted.BigInt(); n.IsInt64() {
		return scale(n.Int64(), 0)
	}
	return 0, errTooLarge()
}

// Amount returns the sum that b stands for: with both parts signed, it is
// (ValuePartA × 2³² + ValuePartB) × 10^(Exponent − 4) units.
// It fails with [ErrInvalidAmount] if that is too fine or too large.
func (b TpBalanceInfo) Amount() (Amount, error) {
	if b.ValuePartA == math.MinInt32 && b.ValuePartB < 0 {
		return 0, errTooLarge()
	}
	return scale(int64(b.ValuePartA)<<32+int64(b.ValuePartB), b.Exponent)
}

// scale returns n × 10^exponent. Both loops end within 19 rounds, because n is
// never 0 in them.
func scale(n int64, exponent int32) (Amount, error) {
	const most = int64(MaxAmount)
	for ; n != 0 && exponent < 0; exponent++ {
		if n%10 != 0 {
			return 0, errTooFine()
		}
		n /= 10
	}
	for ; n != 0 && exponent > 0; exponent-- {
		if n > most/10 || n < -most/10 {
			return 0, errTooLarge()
		}
		n *= 10
	}
	if n > most || n < -most {
		return 0, errTooLarge()
	}
	return Amount(n), nil
}

func errTooFine() error {
	return ErrInvalidAmount.Errorf("the amount has more than %d decimals, and money is never rounded", decimals)
}

func errTooLarge() error {
	return ErrInvalidAmount.Errorf("the amount is beyond the largest one, %s", MaxAmount)
}

// Info returns a as the standard carries it. Whole hundredths get Exponent 2,
// the one value on which both readings of the standard agree.
func (a Amount) Info(currency string) TpBalanceInfo {
	info := TpBalanceInfo{Currency: currency}
	for ; info.Exponent < 2 && a%10 == 0; info.Exponent++ {
		a /= 10
	}
	info.ValuePartB = int32(a)
	info.ValuePartA = int32((int64(a) - int64(info.ValuePartB)) >> 32)
	return info
}

// Decimal returns a in currency units.
func (a Amount) Decimal() decimal.Decimal { return decimal.New(int64(a), -decimals) }

// String returns a with two decimals, or three or four where it needs them.
func (a Amount) String() string { return string(a.append(make([]byte, 0, 24))) }

func (a Amount) append(b []byte) []byte {
	n := uint64(a)
	if a < 0 {
		b = append(b, '-')
		n = -n
	}
	b = append(strconv.AppendUint(b, n/uint64(Unit), 10), '.')
	fraction := n % uint64(Unit)
	for place := uint64(Unit) / 10; place >= 100 || fraction > 0; place /= 10 {
		b = append(b, byte('0'+fraction/place))
		fraction %= place
	}
	return b
}

// MarshalText makes an amount a string in JSON, which no reader takes for a float.
func (a Amount) MarshalText() ([]byte, error) { return a.append(nil), nil }

// UnmarshalText reads an amount as [ParseAmount] does.
func (a *Amount) UnmarshalText(text []byte) (err error) {
	*a, err = ParseAmount(string(text))
	return err
}
