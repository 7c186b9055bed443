package repository

import (
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const promises = "testdata/api.txt"

// publicAPI reads every package that another module could import.
func publicAPI(t *testing.T) *api {
	a := new(api)
	for path, source := range files(t, ".go") {
		folders := strings.Split(filepath.ToSlash(filepath.Dir(path)), "/")
		if !strings.HasSuffix(path, "_test.go") && !slices.Contains(folders, "internal") && !slices.Contains(folders, "testdata") {
			readInto(t, a, source)
		}
	}
	slices.Sort(a.lines)
	return a
}

func readInto(t *testing.T, a *api, source string) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	if file.Name.Name != "main" {
		a.read(file)
	}
}

func TestThePublicAPIIsThePromisedOne(t *testing.T) {
	t.Parallel()
	a, promised := publicAPI(t), strings.Split(strings.TrimSpace(read(t, promises)), "\n")
	for _, fault := range a.faults {
		t.Error(fault)
	}
	for _, line := range promised {
		if !slices.Contains(a.lines, line) {
			t.Errorf("this is promised, and must not change or go:\n%s", line)
		}
	}
	for _, line := range a.lines {
		if !slices.Contains(promised, line) {
			t.Errorf("this is new; to promise it for good, add it to %s:\n%s", promises, line)
		}
	}
}

func TestTheAPIReader(t *testing.T) {
	t.Parallel()
	a := new(api)
	readInto(t, a, `package p
		import ("example.com/m/internal/store"; s "example.com/m/internal/secret"; "time")

		// Doc.
		type T struct { A, B time.Time "tag"; C []*store.Tx; d store.Tx; hidden }
		// Doc.
		type I interface { M(a, b int) (err error); closed() }
		// Doc.
		type Alias = s.T
		// Doc.
		func (t *T) F(f func(x hidden), rest ...int) {}
		func (hidden) G(store.Tx) {}
		// Doc.
		const ( First Kind = iota; Second )
		// Doc.
		var ErrX, Limit = f()
		func Bare() {}`)
	want := &api{
		lines: []string{
			"p.T struct", `p.T.A time.Time "tag"`, `p.T.B time.Time "tag"`, "p.T.C []*store.Tx",
			"p.I interface { M, unexported methods }", "p.I.M func(int, int) error", "p.Alias = s.T",
			"p.(*T).F func(func(hidden), ...int)", "p.First const Kind = iota", "p.ErrX var", "p.Limit var", "p.Bare func()",
		},
		faults: []string{
			"p.T.C mentions the internal store.Tx", "p.T embeds hidden, whose exported members would be promised unseen",
			"p.Alias mentions the internal s.T", "p.(*T).F mentions the unexported hidden", "p.Second must spell out its value",
			"p.Limit is a variable that anyone could change", "p.Bare has no doc comment",
		},
	}
	if diff := cmp.Diff(want.lines, a.lines) + cmp.Diff(want.faults, a.faults); diff != "" {
		t.Error(diff)
	}
}
