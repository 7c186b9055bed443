//go:build interop

package spreadsheet

import (
	"errors"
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
			{}, {Text: "447700900001", Kind: Number}, {Text: "1.234"}, {Text: "2027-03-04 12:30:00", Kind: Date},
			{Text: "0042", Kind: Number}, {Text: "1.234", Kind: Number, Label: "MAD"}, {Text: "Voice"}, {Text: "true"},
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
