package spreadsheet

import (
	"archive/zip"
	"strings"
	"testing"
)

// minimal is a workbook as small report writers make them: no styles, no shared
// strings, no cell references. It is stored uncompressed, so tests can damage it.
func minimal(t *testing.T, rows string) string {
	return zipped(t, map[string]string{
		"xl/workbook.xml":            `<workbook xmlns:r="r"><sheets><sheet name="S" r:id="x"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="x" Target="/xl/s.xml"/></Relationships>`,
		"xl/s.xml":                   `<worksheet><sheetData><row><c t="inlineStr"><is><t>a</t><rPh><t>ay</t></rPh></is></c><c t="str"><v>b</v></c></row>` + rows,
	})
}

func zipped(t *testing.T, parts map[string]string) string {
	t.Helper()
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, text := range parts {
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

func TestStylesAndSharedTexts(t *testing.T) {
	rows, err := readAll(zipped(t, map[string]string{
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="Old" state="hidden" r:id="x"/><sheet name="S" r:id="x"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="x" Target="s.xml"/>` +
			`<Relationship Type="r/styles" Target="f.xml"/><Relationship Type="r/sharedStrings" Target="t.xml"/></Relationships>`,
		"xl/f.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/t.xml": `<sst><si><t>a</t></si><si><r><t>b</t></r></si></sst>`,
		"xl/s.xml": `<sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row><row r="5"><c s="1"><v>46450.5</v></c><c r="C5" s="2"><v>42</v></c></row></sheetData>`,
	}), Options{})
	if err != nil || show(rows) != "5:2027-03-04 12:00:00¦¦0042" {
		t.Errorf("got %q, %v", show(rows), err)
	}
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
		"an endless cell":  minimal(t, `<row><c t="str"><v>`+strings.Repeat("x", 2*maxRowBytes)+`</v></c></row>`+end),
		"a far column":     minimal(t, `<row><c r="ZZZZZZZZ2"><v>7</v></c></row>`+end),
	} {
		if _, err := readAll(file, Options{}); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
