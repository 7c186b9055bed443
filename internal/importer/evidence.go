package importer

import (
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// evidence is what the unambiguous values of a file say about the ambiguous ones.
type evidence struct {
	point, comma bool   // some amount can only have this decimal mark
	ruledOut     orders // some date cannot be in these orders
	ticks        bool   // some status is an x, so an empty one is a no
	pins         pinEvidence
}

func (e *evidence) note(rec *record) {
	for _, f := range [...]field{amount, low} {
		if c := rec.Cells[f]; c.Text != "" && c.Kind <= spreadsheet.Guessed {
			n, _ := splitNumber(c.Text)
			_, withPoint := n.read('.')
			_, withComma := n.read(',')
			e.point = e.point || withPoint && !withComma
			e.comma = e.comma || withComma && !withPoint
		}
	}
	if d, ok := splitDate(rec.Cells[expires].Text); ok && d.unordered() && d.possible() != 0 {
		e.ruledOut |= anyOrder &^ d.possible()
	}
	e.ticks = e.ticks || strings.EqualFold(rec.Cells[status].Text, "x")
	e.pins.note(rec.Cells[pin])
}
