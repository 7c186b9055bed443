package soap

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns the document as UTF-8, without its byte-order mark and XML declaration.
//
// The HTTP charset and the declaration are often just a library's defaults, so the bytes
// decide where they can: UTF-16 and UTF-32 are plain to see, and text in another encoding is
// hardly ever valid UTF-8. Otherwise the HTTP charset overrides the declaration (RFC 7303).
func decode(document []byte, charset string) ([]byte, error) {
	if wide := wideEncoding(document); wide != nil {
		var err error
		document, err = convert(document, wide)
		if err != nil {
			return nil, err
		}
		charset = "utf-8"
	}
	document, marked := bytes.CutPrefix(document, []byte("\ufeff"))
	// Programs in C send the string's terminator, and PHP a blank line before the declaration.
	document, declared := cutDeclaration(bytes.Trim(document, whiteSpace+"\x00"))
	label := charset
	if label == "" || isUnicode(label) {
		label = declared
	}
	saysUnicode := marked || label == "" || isUnicode(charset) || isUnicode(declared)
	switch {
	case saysUnicode && utf8.Valid(document):
		return document, nil
	case label == "" || isUnicode(label):
		return nil, errors.New("the text is not UTF-8: name its encoding in Content-Type or the XML declaration")
	}
	named, err := lookUp(label)
	if err != nil {
		return nil, err
	}
	return convert(document, named)
}

// wideEncoding recognises UTF-32 and UTF-16 by a byte-order mark or the zeros around the first character.
func wideEncoding(b []byte) encoding.Encoding {
	switch {
	case len(b) < 4:
		return nil
	case b[0] == 0 && b[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case b[2] == 0 && b[3] == 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case b[0] == 0 || b[0] == 0xfe && b[1] == 0xff:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case b[1] == 0 || b[0] == 0xff && b[1] == 0xfe:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}

// cutDeclaration removes the XML declaration and returns the encoding that it names.
func cutDeclaration(document []byte) (rest []byte, label string) {
	declaration, rest, ok := bytes.Cut(document, []byte("?>"))
	if !ok || !bytes.HasPrefix(declaration, []byte("<?xml")) {
		return document, ""
	}
	_, value, _ := bytes.Cut(declaration, []byte("encoding"))
	value = bytes.TrimLeft(value, whiteSpace+`="'`)
	if end := bytes.IndexAny(value, `"'`); end >= 0 {
		return rest, string(value[:end])
	}
	return rest, ""
}

// isUnicode reports whether a label names UTF-8, -16 or -32. They are treated alike because
// .NET declares UTF-16 for any string, even one that it then sends as UTF-8.
func isUnicode(label string) bool {
	return len(label) > 3 && strings.EqualFold(label[:3], "utf") && !strings.HasSuffix(label, "7")
}

func lookUp(label string) (encoding.Encoding, error) {
	if e, err := htmlindex.Get(label); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(label); err == nil && e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("the encoding %.40q is unknown: send UTF-8", label)
}

// convert decodes to UTF-8. It refuses invalid bytes, because replacing them could make two
// different reference codes equal.
func convert(document []byte, from encoding.Encoding) ([]byte, error) {
	text, err := from.NewDecoder().Bytes(document)
	if err != nil || bytes.ContainsRune(text, utf8.RuneError) {
		return nil, fmt.Errorf("the text is not valid %v", from)
	}
	return text, nil
}
