package csvfile_test

import (
	"testing"

	"github.com/osa-am/parlay/internal/csvfile"
)

func TestTextCannotBecomeAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"":               "",
		"order-1 a=b":    `"order-1 a=b"`,
		"=1+1":           "'=1+1",
		"+447700900001":  "'+447700900001",
		"-2":             "'-2",
		"@SUM(A1)":       "'@SUM(A1)",
		"＝1":             "'＝1",
		" \t=1":          "\" \t'=1\"",
		`a;=1;"=2`:       `"a;'=1;""'=2"`,
		"one\n=2, three": "\"one\n'=2, three\"",
	} {
		if got := string(csvfile.AppendRow(nil, csvfile.Text(text), "-1.00")); got != want+",-1.00\n" {
			t.Errorf("%q is written as %q, want %q", text, got, want)
		}
	}
}
