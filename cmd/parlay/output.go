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

// A jsonArray prints one array, a page at a time, without keeping it in memory.
type jsonArray[T any] struct {
	out     io.Writer
	started bool
}

func (a *jsonArray[T]) add(page []T) error {
	for _, v := range page {
		before := ","
		if !a.started {
			before, a.started = "[", true
		}
		fmt.Fprint(a.out, before)
		if err := printJSON(a.out, v); err != nil {
			return err
		}
	}
	return nil
}

func (a *jsonArray[T]) end() error {
	if !a.started {
		fmt.Fprint(a.out, "[")
	}
	_, err := fmt.Fprintln(a.out, "]")
	return err
}

// printResult prints v as JSON, or line without --json.
func printResult[T any](t *terminal, f jsonFlag, v T, line string) error {
	if f.JSON {
		return printJSON(t.out, v)
	}
	_, err := fmt.Fprintln(t.out, line)
	return err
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

func signed(a types.Amount) string {
	if a > 0 {
		return "+" + a.String()
	}
	return a.String()
}

// expiryText names the last day if there is one, because the moment of expiry has the next day's date.
func expiryText(t time.Time, lastDay string) string {
	switch {
	case t.IsZero():
		return "never"
	case lastDay != "":
		return "after " + lastDay
	}
	return types.FormatTime(t)
}

// joined prints a list with commas.
func joined[T any](list []T) string {
	texts := make([]string, len(list))
	for i, v := range list {
		texts[i] = fmt.Sprint(v)
	}
	return strings.Join(texts, ",")
}
