package types_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/osa-am/parlay/types"
)

func TestSpellingsOfOneAddress(t *testing.T) {
	for want, spellings := range map[types.Address][]string{
		"tel:+447700900001": {
			"+447700900001", "447700900001", "tel:+44-7700-900001", "00447700900001", "07700 900001",
			" +44 (0)7700 900001 ", "(+44) 7700.900.001", "TEL:447700900001;npdi", "tel:07700900001",
			"tel:7700900001;phone-context=+44", "tel:7700900001;phone-context=example.com", "\u202a+44\u00a07700\u2011900001\u202c",
		},
		"sip:Ann@example.com":    {"sip:Ann@EXAMPLE.com", "SIPS:Ann@example.com;transport=tcp"},
		"mailto:ann@example.com": {"Ann@Example.com", "mailto:ann@example.com"},
		"https://example.com/A":  {"HTTPS://Example.COM/A"},
		"https://example.com":    {"https://example.com/"},
		"ip:192.0.2.1":           {"192.0.2.1", "ip:::ffff:192.0.2.1"},
		"ip:2001:db8::1":         {"2001:DB8:0:0:0:0:0:1"},
	} {
		for _, text := range append(spellings, string(want), want.Short()) {
			if got, err := types.ParseAddress(text, "44"); got != want || err != nil {
				t.Errorf("ParseAddress(%q) = %q, %v; want %q", text, got, err, want)
			}
		}
	}
}

func TestAddressPlans(t *testing.T) {
	for _, c := range []struct {
		plan              types.TpAddressPlan
		text, countryCode string
		want              types.Address
	}{
		{types.P_ADDRESS_PLAN_NATIONAL, "07700900001", "44", "tel:+447700900001"},
		{types.P_ADDRESS_PLAN_NATIONAL, "7700900001", "44", "tel:+447700900001"},
		{types.P_ADDRESS_PLAN_NATIONAL, "06 1234 5678", "39", "tel:+390612345678"},
		{types.P_ADDRESS_PLAN_NATIONAL, "1 202 555 0100", "1", "tel:+12025550100"},
		{types.P_ADDRESS_PLAN_NATIONAL, "8 812 555 0100", "7", "tel:+78125550100"},
		{types.P_ADDRESS_PLAN_NATIONAL, "812 555 0100", "7", "tel:+78125550100"},
		{types.P_ADDRESS_PLAN_NATIONAL, "07700900001", "", ""},
		{types.P_ADDRESS_PLAN_URL, "tel:+447700900001", "", "tel:+447700900001"},
		{types.P_ADDRESS_PLAN_SIP, "ann@example.com", "", "sip:ann@example.com"},
		{types.P_ADDRESS_PLAN_X400, "c=GB", "", ""},
		{99, "+447700900001", "", ""},
	} {
		got, err := types.TpAddress{Plan: c.plan, AddrString: c.text}.Address(c.countryCode)
		if got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%v %q = %q, %v; want %q", c.plan, c.text, got, err, c.want)
		}
	}
}

func TestWhatIsNoAddress(t *testing.T) {
	for _, text := range []string{
		"", "+", "*", "+44*", "+4477009000??", "ann", "4.477E+11", "+0447700900001", "07700900001", "+44+77009",
		"+1234567890123456", "sip:ann", "sip:a b@example.com", "sip:*@example.com", "ann@", "a\x00@example.com",
		"=cmd://x", "ip:192.0.2", "https://", strings.Repeat("a", 300) + "@example.com",
	} {
		if got, err := types.ParseAddress(text, ""); !errors.Is(err, types.ErrInvalidAddress) {
			t.Errorf("ParseAddress(%q) = %q, %v; want a refusal", text, got, err)
		}
	}
}

func mustRange(t *testing.T, text string) types.Range {
	t.Helper()
	r, err := types.ParseRange(text, "44")
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRangeContains(t *testing.T) {
	for text, want := range map[string]bool{
		"*": true, "+*": true, "+44770090*": true, "0770090*": true, "+447700900001": true, "+447700900001*": true,
		"+4477009000??": true, "+4477009000?*": true,
		"+4477009000?": false, "+4477009000???": false, "+447700900001?*": false, "+44770091*": false,
		"+44770090000": false, "sip:*": false,
	} {
		if got := mustRange(t, text).Contains("tel:+447700900001"); got != want {
			t.Errorf("%s contains the number: %t, want %t", text, got, want)
		}
	}
	for _, text := range []string{"+44*77", "+44?7", "+44*?", "+44**", ""} {
		if r, err := types.ParseRange(text, ""); !errors.Is(err, types.ErrInvalidAddress) {
			t.Errorf("ParseRange(%q) = %v, %v; want a refusal", text, r, err)
		}
	}
}

func TestRangeIntersect(t *testing.T) {
	for _, c := range [][3]string{
		{"*", "+44*", "tel:+44*"},
		{"+44????", "+447*", "tel:+447???"},
		{"+44??*", "+447*", "tel:+447?*"},
		{"+44??", "+4477", "tel:+4477"},
		{"+44??", "+44777*", ""},
		{"+44*", "+45*", ""},
	} {
		for _, order := range [][2]string{{c[0], c[1]}, {c[1], c[0]}} {
			got, ok := mustRange(t, order[0]).Intersect(mustRange(t, order[1]))
			if got.String() != c[2] || ok != (c[2] != "") {
				t.Errorf("%s and %s share %q, %t; want %q", order[0], order[1], got, ok, c[2])
			}
		}
	}
}

// Addresses and ranges are stored as text, so that text must read back the same.
func FuzzCanonicalFormsAreStable(f *testing.F) {
	for _, seed := range []string{"+44 (0)7700", "sip:a@b;c", "a@b", "x://h/p*", "::1", "0770??*", "sip:a*", "ip:10.*", "tel:*"} {
		for plan := range 15 {
			f.Add(int32(plan), seed)
		}
	}
	f.Fuzz(func(t *testing.T, plan int32, text string) {
		given := types.TpAddress{Plan: types.TpAddressPlan(plan), AddrString: text}
		if a, err := given.Address("44"); err == nil {
			parsed, _ := types.ParseAddress(string(a), "")
			carried, _ := a.TpAddress().Address("")
			if parsed != a || carried != a {
				t.Errorf("%q reads back as %q and %q", a, parsed, carried)
			}
		}
		if r, err := given.Range("44"); err == nil {
			parsed, _ := types.ParseRange(r.String(), "")
			carried, _ := r.TpAddress().Range("")
			if parsed != r || carried != r {
				t.Errorf("%q reads back as %q and %q", r, parsed, carried)
			}
		}
	})
}
