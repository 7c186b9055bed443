package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer"
)

func (f *importFlags) report(t *terminal, noun string, s *importer.Summary) error {
	if f.JSON {
		return printJSON(t.out, s)
	}
	var totals []string
	for _, code := range slices.Sorted(maps.Keys(s.Totals)) {
		totals = append(totals, code+" "+s.Totals[code].String())
	}
	verb := "Imported"
	if f.DryRun {
		verb = "The file is sound. This dry run would import"
	}
	text := verb + " " + counted(s.New, noun)
	if s.New > 0 {
		text += ", worth " + strings.Join(totals, " and ")
	}
	text += ".\n"
	if s.Expired > 0 {
		text += fmt.Sprintf("Past the expiry date, and so forfeit: %d.\n", s.Expired)
	}
	if s.Spent > 0 {
		text += fmt.Sprintf("Left out, as the file marks them used: %d.\n", s.Spent)
	}
	if s.Existing > 0 {
		text += fmt.Sprintf("Already there, and left unchanged: %d.\n", s.Existing)
	}
	if s.Differing > 0 {
		text += fmt.Sprintf("Of those, not or no longer as the file has them: %d (see line %s).\n", s.Differing, joined(s.DifferingLines))
	}
	_, err := io.WriteString(t.out, text)
	return err
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
