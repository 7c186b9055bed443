//go:build interop

package importer

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func workbook(t *testing.T, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	var err error
	for i, row := range rows {
		err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	file, saveErr := book.WriteToBuffer()
	if err = errors.Join(err, saveErr); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestWorkbookValues(t *testing.T) {
	header, euro := []any{"phone", "amount", "pin"}, Options{Currency: "EUR"}
	check(t, ReadAccounts,
		example{workbook(t, header, []any{ann, 1.234}), euro, ann + " EUR main=1.234"},
		example{workbook(t, header, []any{ann, "1.234"}, []any{bob, 2.5}), euro, "!--decimal"},
		example{workbook(t, header, []any{ann, time.Date(2027, 5, 1, 0, 0, 0, 0, time.UTC)}), euro, "!into the date 2027-05-01"},
		example{workbook(t, header, []any{ann, 1, 1234567890123456.0}), euro, "!digits are lost"},
	)
}

func TestAWorkbookIsReadAsItsText(t *testing.T) {
	check(t, ReadAccounts, example{want: both, file: workbook(t,
		[]any{"Balances"}, nil,
		[]any{"MSISDN", "Type", "Currency", "Balance", "Expires", "Status"},
		[]any{447700900001, nil, "EUR", 1234, time.Date(2027, 3, 4, 0, 0, 0, 0, time.UTC), "Active", "a note"},
		[]any{447700900001, "Voice", "EUR", 0.49999999999999994},
		[]any{"+447700900002", nil, "EUR", "2,50", "25/12/2027", "Barred"},
	)})
}
