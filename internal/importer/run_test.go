package importer

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/am/operator"
)

// manyAccounts has n accounts of EUR 1.50, in falling order of address.
func manyAccounts(t *testing.T, n int, extra string) *File[Account] {
	t.Helper()
	var file strings.Builder
	file.WriteString("phone,currency,amount,name\n")
	for i := range n {
		fmt.Fprintf(&file, "+999%07d,EUR,1.50,\n", n-i)
	}
	file.WriteString(extra)
	f, err := ReadAccounts(strings.NewReader(file.String()), int64(file.Len()), Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func TestNothingIsAppliedUnlessAllIsSound(t *testing.T) {
	server := func(_ context.Context, batch []Account, dryRun bool) ([]operator.Imported, error) {
		if !dryRun {
			t.Error("a batch was applied")
		}
		outcomes := make([]operator.Imported, len(batch))
		for i, a := range batch {
			if strings.HasSuffix(string(a.Address), "00") {
				outcomes[i].Refusal = "no"
			}
		}
		return outcomes, nil
	}
	_, err := manyAccounts(t, 2500, "+9991,EUR,x,\n").Run(t.Context(), server, false)
	var problems *Problems
	if !errors.As(err, &problems) || problems.Count != 26 || !strings.HasPrefix(err.Error(), "line 2: no\nline 102: no\n") ||
		!strings.HasSuffix(err.Error(), "line 1902: no\nand 6 more") {
		t.Errorf("got %v", err)
	}
	if summary, err := manyAccounts(t, 99, "").Run(t.Context(), server, true); err != nil || summary.New != 99 {
		t.Errorf("dry run: %+v, %v", summary, err)
	}
}

func TestAnInterruptedImportIsFinishedByTheNext(t *testing.T) {
	held, failAt := map[string]bool{}, 2*batchSize
	server := func(_ context.Context, batch []Account, dryRun bool) (outcomes []operator.Imported, err error) {
		if len(held) == failAt {
			return nil, errors.New("connection lost")
		}
		for _, a := range batch {
			outcomes = append(outcomes, operator.Imported{Exists: held[string(a.Address)]})
			if !dryRun {
				held[string(a.Address)] = true
			}
		}
		return outcomes, nil
	}
	if _, err := manyAccounts(t, 2500, "").Run(t.Context(), server, false); err == nil || !strings.Contains(err.Error(), "stopped after 2000") {
		t.Fatalf("got %v", err)
	}
	failAt = -1
	f := manyAccounts(t, 2500, "")
	summary, err := f.Run(t.Context(), server, false)
	if err != nil || summary.New != 500 || summary.Existing != 2000 || summary.Totals["EUR"].String() != "750.00" {
		t.Errorf("got %+v, %v", summary, err)
	}
	if len(f.Notes) != 1 || !strings.Contains(f.Notes[0], "D (name)") {
		t.Errorf("notes: %q", f.Notes)
	}
}

func TestSpoolGroupsAcrossRuns(t *testing.T) {
	s, err := newSpool(300)
	if err != nil {
		t.Fatal(err)
	}
	defer s.close()
	random, want := rand.New(rand.NewPCG(3, 4)), map[string][]int{}
	for line := range 1500 {
		key := fmt.Sprint(random.IntN(400))
		want[key] = append(want[key], line)
		err = errors.Join(err, s.add(record{Key: key, Line: line}))
	}
	if err = errors.Join(err, s.flush()); err != nil {
		t.Fatal(err)
	}
	last := ""
	for group, err := range s.groups() {
		key := group[0].Key
		if err != nil || key <= last || !slices.EqualFunc(group, want[key], func(r record, line int) bool { return r.Line == line }) {
			t.Fatalf("after %q came %v, %v", last, group, err)
		}
		delete(want, key)
		last = key
	}
	if len(want) > 0 {
		t.Errorf("%d keys are missing", len(want))
	}
}
