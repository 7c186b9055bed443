package spreadsheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A format is the part of a cell's style that changes what the cell means.
type format struct {
	date   bool
	width  int    // 4 for "0000", which is how a sheet shows a PIN's leading zeros
	prefix string // the start of a phone number, which only the format has: "+44" or "0"
	label  string // see [Cell.Label]
	struck bool
}

func (b *workbook) loadFormats(name string) error {
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
		Font int    `xml:"fontId,attr"`
	}
	type font struct {
		Strike *struct {
			On string `xml:"val,attr"` // true if empty
		} `xml:"strike"`
	}
	var styles struct {
		Fonts  []font         `xml:"fonts>font"`
		Custom []numberFormat `xml:"numFmts>numFmt"`
		Cells  []numberFormat `xml:"cellXfs>xf"`
	}
	if err := decodePart(b, name, &styles); err != nil {
		return err
	}
	custom := map[int]format{9: {label: "%"}, 10: {label: "%"}} // built in
	for _, f := range styles.Custom {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := custom[style.ID]
		if !ok {
			f.date = builtInDate(style.ID)
		}
		if style.Font >= 0 && style.Font < len(styles.Fonts) {
			strike := styles.Fonts[style.Font].Strike
			f.struck = strike != nil && !among(strike.On, "0 false")
		}
		b.formats = append(b.formats, f)
	}
	return nil
}

// builtInDate reports whether id is one of the date and time formats of ECMA-376 part 1, 18.8.30.
func builtInDate(id int) bool {
	return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58
}

// formatToken matches one part of a format code: "text", [colour, condition or currency],
// a character after \, _ or *, the word General, or any other character.
var formatToken = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general|e[-+])|.`)

// splitFormat takes apart the first section of a format code, which is the one for positive numbers.
// It returns the placeholders, and the literal text before and after the first of them.
func splitFormat(code string) (placeholders, before, after string) {
	for _, token := range formatToken.FindAllString(code, -1) {
		var literal string
		switch {
		case token == ";":
			return placeholders, before, after
		case strings.HasPrefix(token, "[$"): // [$€-407] is a currency and a locale
			literal, _, _ = strings.Cut(strings.Trim(token[2:], "]"), "-")
		case token[0] == '"', token[0] == '\\':
			literal = strings.Trim(token, `"\`)
		case token[0] == '[', token[0] == '_', token[0] == '*':
		case among(token, "0 # ? . , @ e+ e- general y m d h s"):
			placeholders += strings.ToLower(token)
		default:
			literal = token
		}
		if placeholders == "" {
			before += literal
		} else {
			after += literal
		}
	}
	return placeholders, before, after
}

func among(token, tokens string) bool {
	return slices.Contains(strings.Fields(tokens), strings.ToLower(token))
}

var (
	datePlaceholders = regexp.MustCompile(`^[hs.,]*[ymd][ymdhs.,]*0*$`)
	phonePrefix      = regexp.MustCompile(`^(\+\d*|0+)$`)
)

func parseFormat(code string) format {
	placeholders, before, after := splitFormat(code)
	if datePlaceholders.MatchString(placeholders) {
		return format{date: true}
	}
	const spacing = " \u00a0-+()"
	f := format{label: strings.Trim(before+after, spacing)}
	if strings.HasPrefix(before, "-") {
		f.label = "-"
	}
	if strings.HasSuffix(placeholders, ",") {
		f.label += "thousands"
	}
	if strings.Trim(placeholders, "0") == "" {
		f.width = len(placeholders)
	}
	if prefix := strings.Trim(before, " -("); phonePrefix.MatchString(prefix) && !strings.ContainsAny(placeholders, ".,") {
		f.prefix = prefix
	}
	return f
}

func (b *workbook) format(style string) format {
	if i, err := strconv.Atoi(cmp.Or(style, "0")); err == nil && i >= 0 && i < len(b.formats) {
		return b.formats[i]
	}
	return format{}
}

// number turns a stored double into the number or date that its author saw.
func (b *workbook) number(value string, f format) Cell {
	n, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil {
		return textCell(value)
	}
	const lastDay = 2958465 // 9999-12-31
	if f.date && n >= 0 && n < lastDay+1 {
		if b.from1904 {
			n += DaysTo1904
		}
		return Cell{Text: SerialDate(n).Format(time.DateTime), Kind: Date}
	}
	text := strconv.FormatFloat(n, 'f', -1, 64)
	if n >= 0 && n == math.Trunc(n) && len(text) < f.width {
		text = strings.Repeat("0", f.width-len(text)) + text
	}
	if f.prefix != "" && n >= 0 && n == math.Trunc(n) && n < 1e15 {
		return Cell{Text: f.prefix + text}
	}
	return Cell{Text: text, Kind: Number, Label: f.label}
}

// DaysTo1904 turns a count of days from 1904 into the count that [SerialDate] takes.
const DaysTo1904 = 1462

// SerialDate is the wall-clock time, labelled UTC, that a spreadsheet means by a count of days.
func SerialDate(days float64) time.Time {
	whole, part := math.Modf(days)
	return time.Date(1899, 12, 30+int(whole), 0, 0, int(math.Round(part*86400)), 0, time.UTC)
}
