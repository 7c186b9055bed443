package console

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestStepChart(t *testing.T) {
	start := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)
	got := stepChart("", []point{{start, 0.75}, {start.AddDate(0, 0, 2), 0.2}}, start.AddDate(0, 0, 8))
	want := &chart{
		Line: "M0 62.5H250.0V750.0H1000", Area: "M0 62.5H250.0V750.0H1000V1000H0Z",
		Levels: []string{"0.8", "0.6", "0.4", "0.2", "0.0"}, Times: []string{"1 Mar 2027", "5 Mar 2027", "9 Mar 2027"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if flat := stepChart("", []point{{start, 0}}, start); flat.Line != "M0 1000.0H1000" {
		t.Errorf("one empty balance is drawn as %s", flat.Line)
	}
}

func TestGrouped(t *testing.T) {
	for number, want := range map[string]string{"0.1234": "0.1234", "1234.50": "1234.50", "123456": "123\u202f456", "1234567.00": "1\u202f234\u202f567.00"} {
		if got := grouped(number); got != want {
			t.Errorf("grouped(%s) = %q", number, got)
		}
	}
}

func TestBarChart(t *testing.T) {
	got := barChart("", []barGroup{{"first", "a", []barValue{{"in", 4}}}, {"last", "b", []barValue{{"in", 0}}}})
	want := &chart{
		Groups: []drawnGroup{{0, 500, "a", []drawnBar{{"in", "M125.0 1000v-1000.0h250.0V1000Z"}}}, {500, 500, "b", nil}},
		Levels: []string{"4", "3", "2", "1", "0"}, Times: []string{"first", "last"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
