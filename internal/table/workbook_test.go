package table

import (
	"archive/zip"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func saved(t *testing.T, book *excelize.File, edits ...error) string {
	t.Helper()
	file, err := book.WriteToBuffer()
	if err = errors.Join(append(edits, err)...); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestWorkbookCells(t *testing.T) {
	for _, from04 := range []bool{false, true} {
		book := excelize.NewFile()
		styled := func(cell, code string, value float64) error {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			return errors.Join(err, book.SetCellValue("Sheet1", cell, value), book.SetCellStyle("Sheet1", cell, cell, style))
		}
		file := saved(t, book,
			book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from04}),
			book.SetCellValue("Sheet1", "A1", "Title"),
			book.SetSheetRow("Sheet1", "B3", &[]string{"a", "b"}),
			book.SetCellValue("Sheet1", "B5", 447700900001),
			book.SetCellValue("Sheet1", "C5", " 1.234 "),
			book.SetCellValue("Sheet1", "D5", time.Date(2027, 3, 4, 12, 30, 0, 0, time.UTC)),
			styled("E5", "0000", 42),
			styled("F5", `[Red]#,##0.00\ "MAD"`, 1.234),
			book.SetCellRichText("Sheet1", "G5", []excelize.RichTextRun{{Text: "Vo"}, {Text: "ice"}}),
			book.SetCellValue("Sheet1", "H5", true),
		)
		want := []Row{{Line: 5, Cells: []Cell{
			{}, {"447700900001", Number}, {"1.234", Text}, {"2027-03-04 12:30:00", Date},
			{"0042", Number}, {"1.234", Number}, {"Voice", Text}, {"true", Text},
		}}}
		rows, err := readAll(file, Options{})
		if diff := cmp.Diff(want, rows); err != nil || diff != "" {
			t.Errorf("1904 dates %t: %v\n%s", from04, err, diff)
		}
	}
}

func TestChoosingASheet(t *testing.T) {
	book := excelize.NewFile()
	add := func(name string) error {
		_, err := book.NewSheet(name)
		return errors.Join(err, book.SetSheetRow(name, "A1", &[]string{"a", "b"}), book.SetCellValue(name, "A2", name))
	}
	one := saved(t, book, book.SetCellValue("Sheet1", "A1", "Notes"), add("North"), add("Old"), book.SetSheetVisible("Old", false))
	two := saved(t, book, add("South"))
	for _, c := range []struct{ file, sheet, want string }{
		{one, "", "2:North"},
		{one, "old", "2:Old"},
		{two, "South", "2:South"},
		{two, "", `the sheets "North", "South" each hold a table: choose one with --sheet`},
		{two, "East", `--sheet "East" is empty or missing: the workbook has "Sheet1", "North", "Old", "South"`},
	} {
		rows, err := readAll(c.file, Options{Sheet: c.sheet})
		got := show(rows)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("--sheet %q: got %q, want %q", c.sheet, got, c.want)
		}
	}
}

// minimal is a workbook as small report writers make them: no styles, no shared
// strings, no cell references. It is stored uncompressed, so tests can damage it.
func minimal(t *testing.T, rows string) string {
	t.Helper()
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, text := range map[string]string{
		"xl/workbook.xml":            `<workbook xmlns:r="r"><sheets><sheet name="S" r:id="x"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="x" Target="/xl/s.xml"/></Relationships>`,
		"xl/s.xml":                   `<worksheet><sheetData><row><c t="inlineStr"><is><t>a</t><rPh><t>ay</t></rPh></is></c><c t="str"><v>b</v></c></row>` + rows,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = part.Write([]byte(text))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestMinimalAndDamagedWorkbooks(t *testing.T) {
	const end = `</sheetData></worksheet>`
	sound := minimal(t, `<row><c/><c><f>1+1</f><v>2.5E+3</v></c><c><f>A1</f></c></row>`+end)
	if rows, err := readAll(sound, Options{}); err != nil || show(rows) != "2:¦2500¦#UNCALCULATED FORMULA" {
		t.Errorf("got %q, %v", show(rows), err)
	}
	for name, file := range map[string]string{
		"a changed digit":  strings.Replace(sound, "2.5E+3", "9.5E+3", 1),
		"half the file":    sound[:len(sound)/2],
		"an unended sheet": minimal(t, `<row><c><v>1</v></c></row>`),
		"a missing text":   minimal(t, `<row><c t="s"><v>7</v></c></row>`+end),
		"a far column":     minimal(t, `<row><c r="ZZZZZZZZ2"><v>7</v></c></row>`+end),
	} {
		if _, err := readAll(file, Options{}); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
