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
	for _, line := range a.missing(promised, a.lines) {
		t.Errorf("this is promised, and must not change or go:\n%s", line)
	}
	for _, line := range a.missing(a.lines, promised) {
		t.Errorf("this is new; to promise it for good, add it to %s:\n%s", promises, line)
	}
}

func TestATypeMayMoveAndLeaveAnAlias(t *testing.T) {
	t.Parallel()
	promised := []string{"p.T struct", "p.T.A q.N", "p.(*T).M func(...T)", "p.F func() T", "q.N int", "r.G func(p.T)"}
	const (
		alias = "package p; type T = q.T; func F() q.T"
		moved = "package q; type N int; type T struct{ A N }; func (*T) M(...T)"
		user  = "package r; func G(q.T)"
	)
	for name, c := range map[string]struct{ sources, broken []string }{
		"with an alias":   {[]string{alias, moved, user}, nil},
		"without one":     {[]string{"package p; func F() q.T", moved, user}, []string{promised[0], promised[1], promised[2], promised[3], promised[5]}},
		"a changed field": {[]string{alias, strings.Replace(moved, "A N", "A int", 1), user}, promised[1:2]},
		"a lost method":   {[]string{alias, strings.Replace(moved, ") M(", ") m(", 1), user}, promised[2:3]},
	} {
		a := new(api)
		for _, source := range c.sources {
			readInto(t, a, source)
		}
		if got := a.missing(promised, a.lines); !slices.Equal(got, c.broken) {
			t.Errorf("%s: the broken promises are %q, want %q", name, got, c.broken)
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
