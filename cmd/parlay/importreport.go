package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/osa-am/parlay/internal/importer"
)

func (f *importFlags) report(t *terminal, noun string, s *importer.Summary) error {
	if f.JSON {
		return printJSON(t.out, s)
	}
	text := f.headline("Imported", "import", noun, s)
	if s.Expired > 0 {
		text += fmt.Sprintf("Past the expiry date, and so forfeit: %d. %s\n", s.Expired, worth(s.Forfeited))
	}
	if s.Spent > 0 {
		text += fmt.Sprintf("Left out, as the file marks them used: %d. %s\n", s.Spent, worth(s.LeftOut.Spent))
	}
	if s.Existing > 0 {
		text += fmt.Sprintf("Already there, and left unchanged: %d.\n", s.Existing)
	}
	if s.Differing > 0 {
		text += fmt.Sprintf("Of those, not or no longer as the file has them: %d (see line %s).\n", s.Differing, joined(s.DifferingLines))
	}
	if s.Existing > 0 {
		text += fmt.Sprintf("Not added, as they are there already: %s, on %s.\n", s.LeftOut.Existing.Totals, s.LeftOut.Existing.Lines)
	}
	if s.Existing > 0 && noun == "account" {
		text += "To add money to accounts that exist, use parlay account top-up.\n"
	}
	_, err := io.WriteString(t.out, text+skippedMoney(s))
	return err
}

func (f *importFlags) headline(did, do, noun string, s *importer.Summary) string {
	if f.DryRun {
		did = "The file is sound. This dry run would " + do
	}
	text := did + " " + counted(s.New, noun)
	if s.New > 0 {
		text += ", worth " + s.Totals.String()
	}
	return text + ".\n"
}

func skippedMoney(s *importer.Summary) string {
	skipped := s.LeftOut.Skipped
	if skipped.Count == 0 {
		return ""
	}
	return fmt.Sprintf("Left out, as their rows are skipped: %d. %s\n", skipped.Count, worth(skipped))
}

func worth(p importer.Part) string {
	return fmt.Sprintf("That is %s, on %s.", cmp.Or(p.Totals.String(), "an unknown amount"), p.Lines)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
