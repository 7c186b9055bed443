package postgres

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzEscape(f *testing.F) {
	for _, seed := range [][2]string{{"", "é"}, {"a\x00b", "␛00"}, {"␛", "␛␛"}, {"␛a", "␜"}, {"\xe2\x90", "\uFFFD"}, {"␛\xff", "\x00␛"}} {
		f.Add(seed[0], seed[1])
	}
	storable := func(text string) bool { return utf8.ValidString(text) && !strings.Contains(text, "\x00") }
	f.Fuzz(func(t *testing.T, a, b string) {
		for _, text := range []string{a, b} {
			if escaped := escape(text); !storable(escaped) || unescape(escaped) != text {
				t.Errorf("%q is stored as %q and read as %q", text, escaped, unescape(escaped))
			}
		}
		if storable(a) && storable(b) && strings.Compare(a, b) != strings.Compare(escape(a), escape(b)) {
			t.Errorf("%q and %q change their order", a, b)
		}
	})
}
