package types_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nyaruka/phonenumbers"

	"github.com/osa-am/parlay/types"
)

func TestNumbersWithoutAPlus(t *testing.T) {
	const refused = "could be"
	for _, c := range []struct{ countryCode, prefer, text, want string }{
		{"1", "", "tel:2025550101", "+12025550101"},
		{"1", "", "(202) 555-0101", "+12025550101"},
		{"1", "", "12025550101", "+12025550101"},
		{"1", "", "447700900001", "+447700900001"},
		{"1", "international", "2025550101", "+12025550101"},
		{"1", "", "4795550101", "could be +14795550101 or +4795550101"},
		{"1", "national", "4795550101", "+14795550101"},
		{"1", "international", "4795550101", "+4795550101"},
		{"1", "national", "447700900001", "+447700900001"},
		{"44", "", "7700900001", "+447700900001"},
		{"44", "national", "447700900001", "+447700900001"},
		{"44", "", "4520123456", "+4520123456"},
		{"44", "", "999000000001", "+999000000001"},
		{"44", "national", "6700900001", "+446700900001"},
		{"375", "", "80291234567", "+375291234567"},
		{"375", "", "8 029 123-45-67", "+375291234567"},
		{"375", "", "0291234567", "+375291234567"},
		{"7", "", "89161234567", "+79161234567"},
		{"7", "", "7011234567", "+77011234567"},
		{"36", "", "06 20 123 4567", "+36201234567"},
		{"39", "", "393 123 4567", "+393931234567"},
		{"39", "", "39 393 123 4567", "+393931234567"},
		{"39", "", "06 1234 5678", "+390612345678"},
		{"34", "", "0612345678", "+34612345678"},
		{"91", "", "9198765432", "+919198765432"},
		{"91", "national", "919876543210", "+919876543210"},
		{"49", "", "4915112345678", "+4915112345678"},
		{"49", "", "4921123456", refused},
		{"55", "", "55991234567", refused},
		{"999", "", "0123456", "+999123456"},
		{"999", "national", "123456", "+999123456"},
		{"999", "national", "999123456", "+999123456"},
		{"", "", "2025550101", "+2025550101"},

		// A plus means what it says, so that every stored account can be named.
		{"1", "national", "+2025550101", "+2025550101"},
		{"44", "", "+4407700900001", "+4407700900001"},
		{"44", "", "+9991", "+9991"},

		{"44", "", "٠٧٧٠٠٩٠٠٠٠١", "+447700900001"},
		{"44", "", "+۴۴ ۷۷۰۰ ۹۰۰۰۰۱", "+447700900001"},
		{"44", "", "＋４４（７７００）９００００１", "+447700900001"},
		{"44", "", "०७७००९००००१", "+447700900001"},
		{"44", "", "𝟶𝟽𝟽𝟶𝟶𝟿𝟶𝟶𝟶𝟶𝟷", "+447700900001"},
		{"44", "", "+447700900001; +447700900002", "a second number"},
		{"44", "", "0770090000²", "only digits"},
	} {
		address, err := types.Numbering{CountryCode: c.countryCode, Prefer: c.prefer}.ParseAddress(c.text)
		if err == nil && address.Short() != c.want || err != nil && (c.want[0] == '+' || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: got %q, %v", c, address, err)
		}
	}
}

func TestRangesWithoutAPlus(t *testing.T) {
	for _, c := range []struct{ countryCode, prefer, text, want string }{
		{"1", "", "1202555*", "tel:+1202555*"},
		{"1", "", "4477*", "tel:+4477*"},
		{"1", "national", "202555????", "tel:+1202555????"},
		{"1", "national", "1202*", "tel:+1202*"},
		{"1", "", "2025550101", "tel:+12025550101"},
		{"7", "national", "812*", "tel:+7812*"},
		{"39", "", "06*", "tel:+3906*"},
	} {
		r, err := types.Numbering{CountryCode: c.countryCode, Prefer: c.prefer}.Range(types.NewTpAddress(c.text))
		if r.String() != c.want {
			t.Errorf("%+v: got %q, %v", c, r, err)
		}
	}
}

// libphonenumber has an example of a mobile and of a fixed number for each region.
func TestNoExampleNumberIsMisread(t *testing.T) {
	var read, refused int
	for region := range phonenumbers.GetSupportedRegions() {
		for _, kind := range []phonenumbers.PhoneNumberType{phonenumbers.MOBILE, phonenumbers.FIXED_LINE} {
			example := phonenumbers.GetExampleNumberForType(region, kind)
			if example == nil {
				continue
			}
			countryCode := fmt.Sprint(example.GetCountryCode())
			want := phonenumbers.Format(example, phonenumbers.E164)
			national := phonenumbers.GetNationalSignificantNumber(example)
			trunk := phonenumbers.GetNddPrefixForRegion(region, true)
			for text, kind := range map[string]string{want[1:]: "international", national: "national", trunk + national: "national"} {
				got, err := types.ParseAddress(text, countryCode)
				read++
				if err != nil {
					refused++
					got, err = types.Numbering{CountryCode: countryCode, Prefer: kind}.ParseAddress(text)
				}
				if got.Short() != want {
					t.Errorf("%s: %s is read as %q, %v; want %s", region, text, got, err, want)
				}
			}
		}
	}
	t.Logf("%d of %d spellings need a preference", refused, read)
	if read < 1000 || refused > read/20 {
		t.Error("that is too few spellings, or too many refusals")
	}
}

func BenchmarkParseAddress(b *testing.B) {
	for _, text := range []string{"+447700900001", "447700900001", "07700900001"} {
		b.Run(text, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := types.ParseAddress(text, "44"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
