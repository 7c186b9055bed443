package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

const maxProblems = 20

// A Problem is a reason to refuse a file.
type Problem struct {
	Line   int
	Column string // such as "C (Balance)"; empty if the whole row is at fault
	Cause  string
}

func (p Problem) String() string {
	if p.Column == "" {
		return fmt.Sprintf("line %d: %s", p.Line, p.Cause)
	}
	return fmt.Sprintf("line %d, column %s: %s", p.Line, p.Column, p.Cause)
}

// Problems is the error for a file with faulty rows.
type Problems struct {
	First []Problem // those nearest the top of the file
	Count int
}

func (p *Problems) Error() string {
	var text strings.Builder
	for _, problem := range p.First {
		fmt.Fprintln(&text, problem)
	}
	if more := p.Count - len(p.First); more > 0 {
		fmt.Fprintf(&text, "and %d more\n", more)
	}
	return strings.TrimSuffix(text.String(), "\n")
}

func (p *Problems) add(problem Problem) {
	p.Count++
	at, _ := slices.BinarySearchFunc(p.First, problem.Line+1, func(p Problem, line int) int { return cmp.Compare(p.Line, line) })
	p.First = slices.Insert(p.First, at, problem)
	p.First = p.First[:min(len(p.First), maxProblems)]
}

func (p *Problems) merge(other Problems) {
	for _, problem := range other.First {
		p.add(problem)
	}
	p.Count += other.Count - len(other.First)
}

func (r *reader) refuse(line int, f field, cause error) {
	problem := Problem{Line: line, Cause: cause.Error()}
	if r.has(f) {
		problem.Column = r.columnLabel(r.column[f])
	}
	r.problems.add(problem)
}

func (l *layout) columnLabel(column int) string {
	return fmt.Sprintf("%s (%.40s)", spreadsheet.ColumnName(column), strings.Join(strings.Fields(l.header.Cell(column).Text), " "))
}

// columnName returns what to write for a column in --column: its heading if that is safe in a shell, or else its letter.
func (l *layout) columnName(column int) string {
	heading := l.header.Cell(column).Text
	switch {
	case !plainHeading.MatchString(heading) || len(named(l.header.Texts(), []string{heading})) > 1:
		return spreadsheet.ColumnName(column)
	case strings.ContainsAny(heading, " ()?"):
		return `"` + heading + `"`
	}
	return heading
}

var plainHeading = regexp.MustCompile(`^[\pL\d_ ()?./-]{1,40}$`)

// parse reads one field of a record, and records a problem if it cannot.
func parse[T any](r *reader, rec *record, f field, read func(spreadsheet.Cell) (T, error)) T {
	value, err := read(rec.Cells[f])
	if err != nil {
		r.refuse(rec.Line, f, err)
	}
	return value
}
