package spreadsheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// readAll opens a file whose known columns are a, b and c.
func readAll(file string, opts Options) ([]Row, error) {
	opts.Known = func(names []string) (n int) {
		for _, name := range names {
			if name == "a" || name == "b" || name == "c" {
				n++
			}
		}
		return n
	}
	t, err := Open(bytes.NewReader([]byte(file)), int64(len(file)), opts)
	var rows []Row
	for err == nil {
		var row Row
		row, err = t.Next()
		if err == nil {
			rows = append(rows, row)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return rows, err
}

func show(rows []Row) string {
	var lines []string
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("%d:%s", row.Line, strings.Join(row.Texts(), "¦")))
	}
	return strings.Join(lines, " ")
}

func encode(t *testing.T, enc encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := enc.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestText(t *testing.T) {
	const plain, plainRows = "a,b\n1,é\n", "2:1¦é"
	for name, c := range map[string]struct {
		file string
		opts Options
		want string
	}{
		"plain":              {file: plain, want: plainRows},
		"BOM before a quote": {file: "\ufeff\"a\",b\n1,é", want: plainRows},
		"BOM beats the flag": {file: "\ufeff" + plain, opts: Options{Encoding: "cp1251"}, want: plainRows},
		"UTF-16 LE":          {file: encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain), want: plainRows},
		"UTF-16 BE":          {file: encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), plain), want: plainRows},
		"UTF-16 LE, no mark": {file: encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), plain), want: plainRows},
		"UTF-16 BE, no mark": {file: encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain), want: plainRows},
		"UTF-32":             {file: encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), plain), want: plainRows},
		"Windows-1251":       {file: encode(t, charmap.Windows1251, "a,b\n1,Голос"), opts: Options{Encoding: "cp1251"}, want: "2:1¦Голос"},
		"DOS 850":            {file: encode(t, charmap.CodePage850, plain), opts: Options{Encoding: "cp850"}, want: plainRows},
		"Shift JIS":          {file: encode(t, japanese.ShiftJIS, "a|b\n1|ポ"), opts: Options{Encoding: "CP932"}, want: "2:1¦ポ"},
		"decomposed accent":  {file: "a,b\n1,e\u0301", want: plainRows},
		"line ends":          {file: "a,b\r\n1,2\r3,4\n5,6\r", want: "2:1¦2 3:3¦4 4:5¦6"},
		"semicolons":         {file: "a;b\n1,5;2,5", want: "2:1,5¦2,5"},
		"tabs, empty cell":   {file: "a\tb\tc\n1\t\t3", want: "2:1¦¦3"},
		"title with commas":  {file: "sep=;\nOne, two, three\n\na;b\n1;2", want: "5:1¦2"},
		"group names":        {file: "a,,b\na,b,c\n1,2,3", want: "3:1¦2¦3"},
		"blank rows":         {file: "a,b\n\n , \n1,2\n,\n\x1a", want: "4:1¦2"},
		"padding":            {file: "a , b\n \"1,0\" , \u202a2\u202c\x00\u00a0", want: "2:1,0¦2"},
		"quotes":             {file: "a,b,c\n\"x \"\"y\"\"\",5\" disk,\"Big\" Jo", want: "2:x \"y\"¦5\" disk¦Big Jo"},
		"line in a field":    {file: "a,b\n\"x\r\ny\",2\n3,4", want: "2:x\ny¦2 4:3¦4"},
		"given header":       {file: "1;2,5;3\n", opts: Options{Header: []string{"a", "b", "c"}}, want: "1:1¦2,5¦3"},
		"header only":        {file: "a,b\n", want: ""},
	} {
		rows, err := readAll(c.file, c.opts)
		if got := show(rows); err != nil || got != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestInvalidBytesMarkOnlyTheirCell(t *testing.T) {
	rows, err := readAll("a,b\né,\x80 5\n", Options{})
	if err != nil || rows[0].Cell(0) != (Cell{Text: "é"}) || rows[0].Cell(1) != (Cell{Text: "€ 5", Kind: Guessed}) {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestRefusedFiles(t *testing.T) {
	for _, c := range []struct{ file, encoding, want string }{
		{file: "", want: "empty"},
		{file: "\ufeff\r\n", want: "empty"},
		{file: "x,y\n1,2\n", want: `no row names the columns (line 1 is "x,y")`},
		{file: "a;b\n1;\"2\n3;4\n", want: "line 2: a field opens with a quote"},
		{file: "a,b\n0,0\n1,\"2\n3,\"4\"\n", want: "line 3: a field opens with a quote"},
		{file: "a,b\n" + strings.Repeat("1", 2<<20), want: "line 2 is longer"},
		{file: "a,b\n", encoding: "klingon", want: `--encoding "klingon"`},
		{file: "\xd0\xcf\x11\xe0", want: ".xls"},
		{file: "\x1f\x8b\x08", want: "gzip"},
		{file: "<html><table>", want: "HTML"},
		{file: "PK\x03\x04", want: "damaged"},
	} {
		if _, err := readAll(c.file, Options{Encoding: c.encoding}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q: got %v, want %q", c.file, err, c.want)
		}
	}
}

func TestColumnNames(t *testing.T) {
	for column, name := range map[int]string{0: "A", 25: "Z", 26: "AA", 701: "ZZ", 16383: "XFD"} {
		if got, back := ColumnName(column), columnOf(name+"7"); got != name || back != column {
			t.Errorf("column %d is %s, and %s is %d", column, got, name, back)
		}
	}
}

func FuzzRowsAreInOrderAndNeverBlank(f *testing.F) {
	f.Add("t\na;b\r\n\"1\n\"\"\";2\r3")
	f.Fuzz(func(t *testing.T, file string) {
		rows, _ := readAll(file, Options{})
		for i, row := range rows {
			if blank(row.Cells) || i > 0 && row.Line <= rows[i-1].Line {
				t.Fatalf("row %d of %q", i, show(rows))
			}
		}
	})
}
