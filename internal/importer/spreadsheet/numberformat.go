package spreadsheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A format is the part of a number format that changes what a cell means.
type format struct {
	date  bool
	width int // 4 for "0000", which is how a sheet shows a PIN's leading zeros
}

// decoration matches the parts of a format code that are not placeholders:
// "text", [colour or locale], and a character after \, _ or *.
var decoration = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (b *workbook) loadFormats(name string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []numberFormat `xml:"numFmts>numFmt"`
		Cells  []numberFormat `xml:"cellXfs>xf"`
	}
	if err := decodePart(b, name, &styles); err != nil {
		return err
	}
	custom := map[int]format{}
	for _, f := range styles.Custom {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := custom[style.ID]
		if !ok {
			f.date = builtInDate(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return nil
}

// builtInDate reports whether id is one of the date and time formats of ECMA-376 part 1, 18.8.30.
func builtInDate(id int) bool {
	return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
}

func parseFormat(code string) format {
	code = strings.ToLower(decoration.ReplaceAllString(code, ""))
	if strings.Trim(code, "0 -+()") == "" {
		return format{width: strings.Count(code, "0")}
	}
	return format{date: strings.ContainsAny(code, "ymd") && !strings.ContainsAny(code, "#?")}
}

// number turns a stored double into the number or date that its author saw.
func (b *workbook) number(value, style string) Cell {
	n, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil {
		return textCell(value)
	}
	var f format
	if i, err := strconv.Atoi(style); err == nil && i >= 0 && i < len(b.formats) {
		f = b.formats[i]
	}
	const lastDay = 2958465 // 9999-12-31
	if f.date && n >= 0 && n < lastDay+1 {
		if b.from1904 {
			n += 1462
		}
		return Cell{Text: SerialDate(n).Format(time.DateTime), Kind: Date}
	}
	text := strconv.FormatFloat(n, 'f', -1, 64)
	if n >= 0 && n == math.Trunc(n) && len(text) < f.width {
		text = strings.Repeat("0", f.width-len(text)) + text
	}
	return Cell{Text: text, Kind: Number}
}

// SerialDate is the wall-clock time, labelled UTC, that a spreadsheet means by a count of days.
func SerialDate(days float64) time.Time {
	whole, part := math.Modf(days)
	return time.Date(1899, 12, 30+int(whole), 0, 0, int(math.Round(part*86400)), 0, time.UTC)
}
