package spreadsheet

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// openText takes the separator under which the header has the most known names.
func openText(file io.ReaderAt, size int64, head []byte, opts Options) (*Table, error) {
	enc, err := encodingOf(head, opts.Encoding)
	if err != nil {
		return nil, err
	}
	var best *Table
	bestFit := -1
	for _, separator := range []byte(",;\t|") {
		raw := &meter{Reader: io.NewSectionReader(file, 0, size), size: size}
		t, fit, findErr := findHeader(newSplitter(raw, enc, separator), opts)
		if fit <= bestFit {
			continue
		}
		best, bestFit, err = t, fit, findErr
		if t != nil {
			t.Separator = separator
		}
	}
	return best, err
}

// encodingOf detects the encoding from the start of the file, and only otherwise uses name.
// UTF-8 passes through undecoded, so that textCell sees invalid bytes.
func encodingOf(head []byte, name string) (encoding.Encoding, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return encoding.Nop, nil
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case starts("\xff\xfe"), starts("\xfe\xff"), mostlyZero(head, 1):
		return utf.UTF16(utf.LittleEndian, utf.UseBOM), nil
	case mostlyZero(head, 0):
		return utf.UTF16(utf.BigEndian, utf.UseBOM), nil
	case name == "":
		return encoding.Nop, nil
	}
	return namedEncoding(name)
}

// mostlyZero reports whether most of every second byte is zero, as in UTF-16 of ASCII text.
func mostlyZero(head []byte, start int) bool {
	zeros := 0
	for i := start; i < len(head); i += 2 {
		if head[i] == 0 {
			zeros++
		}
	}
	return zeros > len(head)/4
}

func namedEncoding(name string) (encoding.Encoding, error) {
	// Windows numbers its East Asian code pages; the registries know them by name.
	windows := map[string]string{"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}
	if registered, ok := windows[strings.ToLower(name)]; ok {
		name = registered
	}
	enc, err := htmlindex.Get(name)
	if err != nil {
		enc, _ = ianaindex.IANA.Encoding(name) // nil if unknown or unsupported
	}
	switch enc {
	case nil:
		return nil, fmt.Errorf("--encoding %q is not known: try a name such as windows-1252, cp1251, gbk or shift_jis", name)
	case utf.UTF8:
		return encoding.Nop, nil
	}
	return enc, nil
}

// textCell trims a value and composes its accents.
func textCell(text string) Cell {
	kind := Text
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // every byte has a character
		kind = Guessed
	}
	return Cell{Text: norm.NFC.String(strings.TrimFunc(text, invisible)), Kind: kind}
}

// invisible matches spaces, NUL padding, a DOS end-of-file mark, byte-order marks
// and the direction marks that come along with a copied phone number.
func invisible(r rune) bool {
	if r < utf8.RuneSelf {
		return r <= ' '
	}
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
}
