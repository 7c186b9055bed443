package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/osa-am/parlay/types"
)

type jsonFlag struct {
	JSON bool `help:"Print JSON, with amounts as strings."`
}

func printJSON[T any](out io.Writer, v T) error {
	e := json.NewEncoder(out)
	e.SetEscapeHTML(false)
	return e.Encode(v)
}

// A table lines up columns.
type table struct{ *tabwriter.Writer }

func newTable(out io.Writer, header ...string) table {
	t := table{tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)}
	if len(header) > 0 {
		t.row(header...)
	}
	return t
}

// row adds a row. An error in writing comes from Flush.
func (t table) row(cells ...string) {
	for i, cell := range cells {
		cells[i] = printable(cell)
	}
	fmt.Fprintln(t, strings.Join(cells, "\t"))
}

// printable keeps stored text from moving the cursor or faking a line.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// short shows an address that the user typed as the server would.
func short(typed string) string {
	if address, err := types.ParseAddress(typed, ""); err == nil {
		return address.Short()
	}
	return typed
}

func signed(a types.Amount) string {
	if a > 0 {
		return "+" + a.String()
	}
	return a.String()
}

func expiryText(t time.Time) string {
	if t.IsZero() {
		return "never"
	}
	return types.FormatTime(t)
}

// joined shows a list.
func joined[T any](list []T) string {
	texts := make([]string, len(list))
	for i, v := range list {
		texts[i] = fmt.Sprint(v)
	}
	return strings.Join(texts, ",")
}
