package spreadsheet

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// maxPartBytes bounds the parts of a workbook that are kept in memory.
const maxPartBytes = 256 << 20

// workbook is an xlsx file (ECMA-376). It is read here because excelize's
// streaming reader does not say which cells are numbers, which is what makes
// 1.234 unambiguous, and takes an XML error for the end of the sheet.
type workbook struct {
	archive  *zip.Reader
	sheets   []sheetRef
	strings  sharedStrings
	formats  []format // by style index
	from1904 bool     // dates count from 1904, as in old Mac workbooks
}

type sheetRef struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func openWorkbook(file io.ReaderAt, size int64, opts Options) (*Table, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, damaged(err)
	}
	book := &workbook{archive: archive}
	if book.find("xl/workbook.xml") == nil {
		return nil, errors.New("this is a zip archive but no xlsx workbook: unpack it, or save it as xlsx or CSV")
	}
	if err := book.load(); err != nil {
		return nil, damaged(err)
	}
	return book.findTable(opts)
}

func damaged(err error) error {
	// Not wrapped: an io.EOF in here must not pass for the end of the rows.
	return errors.New("the workbook is damaged or cut short: " + err.Error())
}

// load reads everything but the sheets themselves.
func (b *workbook) load() error {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []sheetRef `xml:"sheets>sheet"`
	}
	var relations struct {
		List []relation `xml:"Relationship"`
	}
	err := errors.Join(decodePart(b, "xl/workbook.xml", &index), decodePart(b, "xl/_rels/workbook.xml.rels", &relations))
	if err != nil {
		return err
	}
	b.sheets, b.from1904 = index.Sheets, index.Properties.From1904
	for _, rel := range relations.List {
		if err := b.follow(rel); err != nil {
			return err
		}
	}
	return nil
}

func (b *workbook) follow(rel relation) error {
	part, absolute := strings.CutPrefix(rel.Target, "/")
	if !absolute {
		part = path.Join("xl", part)
	}
	for i := range b.sheets {
		if b.sheets[i].Relation == rel.ID {
			b.sheets[i].part = part
		}
	}
	switch kind := path.Base(rel.Type); {
	case b.find(part) == nil: // some writers list parts that they had no need to write
	case kind == "sharedStrings":
		return b.loadStrings(part)
	case kind == "styles":
		return b.loadFormats(part)
	}
	return nil
}

func (b *workbook) find(name string) *zip.File {
	for _, f := range b.archive.File {
		if strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), name) {
			return f
		}
	}
	return nil
}

// open starts reading a part. Parts use only memory, so they need no closing.
func (b *workbook) open(name string) (*meter, error) {
	f := b.find(name)
	if f == nil {
		return nil, fmt.Errorf("its part %q is missing", name)
	}
	r, err := f.Open()
	return &meter{Reader: r, size: int64(f.UncompressedSize64)}, err
}

func decodePart[T any](b *workbook, name string, into *T) error {
	part, err := b.open(name)
	if err != nil {
		return err
	}
	if part.size > maxPartBytes {
		return fmt.Errorf("its part %q unpacks to more than %d MiB", name, maxPartBytes>>20)
	}
	if err := xml.NewDecoder(part).Decode(into); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, part) // the checksum is verified at the end
	return err
}
