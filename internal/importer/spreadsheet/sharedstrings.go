package spreadsheet

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// sharedStrings is the workbook's list of texts, which cells refer to by index.
// Kept end to end, a million phone numbers take 17 MB.
type sharedStrings struct {
	text []byte
	ends []uint32
}

func (s *sharedStrings) at(index string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(index))
	if err != nil || i < 0 || i >= len(s.ends) {
		return "", fmt.Errorf("a cell refers to text %q, which it does not have", index)
	}
	start := uint32(0)
	if i > 0 {
		start = s.ends[i-1]
	}
	return string(s.text[start:s.ends[i]]), nil
}

func (b *workbook) loadStrings(name string) error {
	part, err := b.open(name)
	if err != nil {
		return err
	}
	s := &b.strings
	for decoder := xml.NewDecoder(part); len(s.text)+4*len(s.ends) < maxPartBytes; {
		part.nextElement()
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			text, _, err := content(decoder)
			if err != nil {
				return err
			}
			s.text = append(s.text, text...)
			s.ends = append(s.ends, uint32(len(s.text)))
		}
	}
	return fmt.Errorf("it holds more than %d MiB of text; save it as CSV", maxPartBytes>>20)
}

// content reads to the end of a cell or a shared string. It returns the value,
// with runs of rich text joined, and whether a formula came with it.
func content(decoder *xml.Decoder) (value string, formula bool, err error) {
	wanted := false
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		if err != nil {
			return "", false, err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if t.Name.Local == "rPh" { // a pronunciation guide
				if err := decoder.Skip(); err != nil {
					return "", false, err
				}
				continue
			}
			depth++
			wanted = t.Name.Local == "v" || t.Name.Local == "t"
			formula = formula || t.Name.Local == "f"
		case xml.EndElement:
			depth--
			wanted = false
		case xml.CharData:
			if wanted {
				value += string(t)
			}
		}
	}
	// Excel writes a carriage return, as a pasted value often ends, in its own escape.
	return strings.ReplaceAll(value, "_x000D_", "\r"), formula, nil
}
