package importer

import (
	"archive/zip"
	"fmt"
	"html"
	"strings"
	"testing"
)

// A testBook is a workbook with its XML written out, to show exactly what is tested.
type testBook struct {
	properties string   // attributes of workbookPr
	format     string   // of style 1; style 2 is struck through and style 3 a date
	sheets     []string // "name:rows", or "name:rows:what follows the rows"
}

// sheetRows writes "a,1|-b,2@1": cells that are texts or numbers, - for a hidden row and @ for a style.
func sheetRows(rows string) (xml string) {
	for row := range strings.SplitSeq(rows, "|") {
		row, hidden := strings.CutPrefix(row, "-")
		xml += fmt.Sprintf(`<row hidden="%t">`, hidden)
		for cell := range strings.SplitSeq(row, ",") {
			value, style, _ := strings.Cut(cell, "@")
			kind := "str"
			if strings.Trim(value, "0123456789.") == "" {
				kind = "n"
			}
			value = strings.NewReplacer("$A", ann, "$B", bob).Replace(value)
			xml += fmt.Sprintf(`<c t="%s" s="%s"><v>%s</v></c>`, kind, style, value)
		}
		xml += "</row>"
	}
	return xml
}

func (b testBook) save(t *testing.T) string {
	t.Helper()
	parts := map[string]string{"styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(b.format) + `"/></numFmts>` +
		`<fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf numFmtId="164"/><xf fontId="1"/><xf numFmtId="14"/></cellXfs></styleSheet>`}
	sheets, relations := "", `<Relationship Type="r/styles" Target="styles.xml"/>`
	for i, sheet := range b.sheets {
		name, rest, _ := strings.Cut(sheet, ":")
		rows, after, _ := strings.Cut(rest, ":")
		sheets += fmt.Sprintf(`<sheet name="%s" r:id="r%d"/>`, name, i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Target="%[1]d.xml"/>`, i)
		parts[fmt.Sprint(i, ".xml")] = "<worksheet><sheetData>" + sheetRows(rows) + "</sheetData>" + after + "</worksheet>"
	}
	parts["workbook.xml"] = `<workbook xmlns:r="r"><workbookPr ` + b.properties + `/><sheets>` + sheets + `</sheets></workbook>`
	parts["_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>"
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, text := range parts {
		part, err := archive.Create("xl/" + name)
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

func TestCellFormats(t *testing.T) {
	formatted := func(code, row string) string {
		return testBook{format: code, sheets: []string{"S:Phone,Balance|" + row}}.save(t)
	}
	check(t, ReadAccounts, examples(t, []reading{
		{formatted(`"£"#,##0.00;[Red]\-"£"#,##0.00`, "$A,10@1"), "", annTen},
		{formatted(`_-* #,##0.00\ _€_-;\-* #,##0.00\ _€_-`, "$A,10@1"), "", annTen},
		{formatted(`[$-409]General`, "$A,10@1"), "", annTen},
		{formatted(`#,##0.00\ [$€-407]`, "$A,10@1"), "--currency EUR", "A EUR main=10.00"},
		{formatted(`[$USD]\ 0.00`, "$A,10@1"), "--ignore-formats", annTen},
		{formatted(`$#,##0`, "$A,10@1"), "--currency USD", "A USD main=10.00"},
		{formatted(`0"p"`, "$A,1000@1"), "--unit minor", annTen},
		{formatted(`0\.00`, "$A,1000@1"), "--unit minor", annTen},
		{formatted(`0 "min"`, "$A,10@1"), "", `!shows 10 with "min"`},
		{formatted(`0%`, "$A,0.1@1"), "", "!type it again"},
		{formatted(`"+353"0`, "871234567@1,10"), "", "+353871234567 GBP main=10.00"},
	})...)
}

func TestTheStructureOfAWorkbook(t *testing.T) {
	book := func(sheets ...string) string { return testBook{sheets: sheets}.save(t) }
	merged := func(ref string) string { return `:<mergeCells><mergeCell ref="` + ref + `"/></mergeCells>` }
	const one, swapped = "S:Phone,Balance|$A,10", "S:Phone,Balance,Expiry|$A,10,46450@3|$B,10,46451@3|+447700900003,10,25/12/2027"
	check(t, ReadAccounts, examples(t, []reading{
		{book(one + "|-$B,10"), "--hidden-rows skip", annTen},
		{book(one + "|-$B,10"), "--hidden-rows include", bothTen},
		{book(one + "|$B@2,10@2"), "--hidden-rows skip", annTen},
		{book(one + "|-$B,7|Total,10|Total,17"), "--hidden-rows skip", annTen},
		{book("S:Phone,Balance,Status|$A,10,blocked|$B,10" + merged("C2:C3")), "", annTen + " disabled B GBP main=10.00 disabled"},
		{book("S:Phone,Type,Balance|$A,main,10|,Voice,5" + merged("A2:A3")), "", annTen + " Voice=5.00"},
		{book(one + "|$B" + merged("B2:B3")), "", "!one merged cell gives the amount of several rows"},
		{book("S:Phone,Balance|,pence|$A,1000" + merged("A1:A2")), "", annTen},
		{book(one, "More:$B,5"), "--sheet", "!the sheet \"More\" has data"},
		{book(one, "Barred:$A|$B"), "", "!the sheet \"Barred\" has data"},
		{book(one, "About:Exported by Ann|Accounts,1|Help desk,$B"), "", annTen},
		{book("EUR:Phone,Balance|$A,10"), "", "A EUR main=10.00"},
		{book("Blocked:Phone,Balance|$A,10"), `--status ""=disabled`, annTen + " disabled"},
		{book(swapped), "", "!may have swapped day and month"},
		{testBook{properties: `date1904="1"`, sheets: []string{"S:Phone,Balance,Expiry|$A,10,45009"}}.save(t), "", annTen + "@2027-03-25"},
	})...)
	check(t, ReadAccounts, example{book(one, "More:$B,5"), british(t, "--sheet S"), ann + " GBP main=10.00"})
}
