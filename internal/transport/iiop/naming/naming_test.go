package naming

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
)

// refTo makes a reference whose type ID is the key, for keyOf to read.
func refTo(_ context.Context, _, key string) op.Ref {
	return cdr.IOR{TypeID: key, Profiles: make([]cdr.Tagged, 1)}.Ref()
}

func keyOf(d *cdr.Decoder) string { return d.IOR().TypeID }

func service(t *testing.T) *Service {
	s, err := New([]string{"IpInitial", "parlay/fw.ctx/IpInitial", "parlay/Initial"}, func(ctx context.Context) op.Ref { return refTo(ctx, "", "target") }, refTo)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func call(t *testing.T, s *Service, key, operation string, args func(*cdr.Encoder)) (*cdr.Decoder, error) {
	t.Helper()
	servant, ok := s.Locate(key)
	if !ok {
		t.Fatalf("no object %q", key)
	}
	r := orb.Request{Operation: operation, In: *cdr.Open(cdr.Encapsulate(args))}
	err := servant.Invoke(t.Context(), &r)
	out := cdr.NewDecoder(r.Out.Buf, 0, false, nil)
	return &out, err
}

func text(s string) func(*cdr.Encoder) { return func(e *cdr.Encoder) { e.String(s) } }

func TestResolve(t *testing.T) {
	s := service(t)
	for _, c := range [][3]string{
		{Key, "IpInitial", "target"},
		{Key, "parlay/fw.ctx/IpInitial", "target"},
		{Key, "parlay", Key + "/parlay"},
		{Key + "/parlay", "Initial", "target"},
		{Key, "parlay/fw/IpInitial", "NotFound"},
		{Key, "IpInitial/more", "NotFound"},
		{Key, "a//b", "InvalidName"},
		{Key, "", "InvalidName"},
	} {
		out, err := call(t, s, c[0], "resolve_str", text(c[1]))
		if got := keyOf(out); got != c[2] && (err == nil || !strings.Contains(err.Error(), "/"+c[2]+":")) {
			t.Errorf("%q: got %q, %v", c, got, err)
		}
	}
	out, _ := call(t, s, Key, "to_name", text("parlay/fw.ctx/IpInitial"))
	if out, err := call(t, s, Key, "resolve", readName(out).write); err != nil || keyOf(out) != "target" {
		t.Errorf("to_name, then resolve: %v", err)
	}
	if _, err := call(t, s, Key, "unbind", name{{id: "IpInitial"}}.write); !errors.Is(err, orb.NoPermission) {
		t.Errorf("unbind: %v", err)
	}
	for _, key := range []string{Key + "/IpInitial", Key + "/other", Key + "/", Key + "#", Key + "x"} {
		if _, ok := s.Locate(key); ok {
			t.Errorf("%q is a context", key)
		}
	}
}

func TestList(t *testing.T) {
	s := service(t)
	out, _ := call(t, s, Key, "list", func(e *cdr.Encoder) { e.ULong(1) })
	if out.ULong() != 1 || readName(out).String() != "IpInitial" || out.ULong() != 0 {
		t.Fatal("the first binding is not the object IpInitial")
	}
	iterator := keyOf(out)
	out, _ = call(t, s, iterator, "next_one", text(""))
	if !out.Bool() || readName(out).String() != "parlay" || out.ULong() != 1 {
		t.Error("the second binding is not the context parlay")
	}
	out, _ = call(t, s, iterator, "next_one", text(""))
	if out.Bool() {
		t.Error("there is a third binding")
	}
	_, err := call(t, s, iterator, "destroy", text(""))
	if _, ok := s.Locate(iterator); ok || err != nil {
		t.Errorf("the iterator outlives destroy: %v", err)
	}
}

func TestStringifiedNames(t *testing.T) {
	for text, want := range map[string]name{
		`a.b/c`:      {{"a", "b"}, {"c", ""}},
		`a\/b\.c.\\`: {{"a/b.c", `\`}},
		`./.k`:       {{}, {"", "k"}},
	} {
		if got, err := parseName(text); !slices.Equal(got, want) || got.String() != text {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
	for _, names := range [][]string{{"a/"}, {"a.b.c"}, {"a", "a/b"}} {
		if _, err := New(names, nil, nil); err == nil {
			t.Errorf("%q is accepted", names)
		}
	}
}
