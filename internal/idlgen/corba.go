package main

import (
	"slices"
	"strconv"
)

func emitRepositoryIDs(f *file, s *spec) {
	f.line("// The repository IDs of the interfaces.\nconst (")
	for _, d := range s.all(kindInterface) {
		f.line("%sType = %q", d.name, d.repositoryID())
	}
	f.line(")\n\n// exceptionIDs has the repository IDs of the exceptions.\nvar exceptionIDs = map[types.ExceptionName]string{")
	for _, d := range s.all(kindException) {
		f.line("%s: %q,", f.goException(d), d.repositoryID())
	}
	f.line("}\n")
	for _, d := range s.all(kindInterface) {
		if d.base == nil || d.name == "IpService" {
			continue // only ever a base
		}
		var chain []*def
		for b := d; b != nil; b = b.base {
			chain = append(chain, b)
		}
		f.line("var %sTypes = []string{%s}", unexported(d.name), join(chain, func(b *def) string { return b.name + "Type" }))
	}
}

// emitSkeletons covers the Framework. The service's own two interfaces are
// served as op values instead.
func emitSkeletons(f *file, s *spec) {
	for _, d := range slices.DeleteFunc(s.all(kindInterface), (*def).public) {
		f.doc(d.name, d.doc)
		f.line("type %s interface {", d.name)
		if !d.base.public() {
			f.line("%s", d.base.name)
		}
		f.methodList(d.ops)
		f.line("}\n\n// Serve%s returns a servant that calls impl.", d.name)
		f.line("func Serve%[1]s(impl %[1]s) orb.Servant {", d.name)
		f.line("return orb.Servant{Types: %sTypes, Invoke: func(ctx context.Context, r *orb.Request) error {", unexported(d.name))
		f.line("switch r.Operation {")
		for _, o := range d.allOps() {
			f.skeletonCase(o)
		}
		f.line("}\nreturn r.NoSuchOperation()\n}}\n}\n")
	}
}

func (f *file) skeletonCase(o *operation) {
	f.line("case %q:", o.name)
	call, raises := "impl."+exported(o.name)+"(ctx", ""
	if len(o.params) > 0 {
		f.line("d := &r.In")
		for _, p := range o.params {
			f.line("%s := %s", unexported(p.name), cdrRead(p.typ))
			call += ", " + unexported(p.name)
		}
		f.line("if err := orb.Unreadable(d); err != nil {\nreturn err\n}")
	}
	if len(o.raises) > 0 {
		raises = ", " + join(o.raises, f.goException)
	}
	if o.result == nil {
		f.line("return raise(%s)%s)", call, raises)
		return
	}
	f.line("result, err := %s)\ne := &r.Out\n%s\nreturn raise(err%s)", call, cdrWrite(o.result, "result"), raises)
}

func emitStubs(f *file, s *spec) {
	for _, d := range s.all(kindInterface) {
		if len(d.ops) == 0 {
			continue
		}
		f.line("// %[1]sStub calls a remote %[1]s.\ntype %[1]sStub struct{ *orb.Object }\n", d.name)
		for _, o := range d.allOps() {
			f.stub(d, o)
		}
	}
}

func (f *file) stub(d *def, o *operation) {
	f.doc(exported(o.name), o.doc)
	f.line("func (s %sStub) %s {", d.name, f.signature(o))
	args := "nil"
	if len(o.params) > 0 {
		args = "func(e *cdr.Encoder) {\n"
		for _, p := range o.params {
			args += cdrWrite(p.typ, unexported(p.name)) + "\n"
		}
		args += "}"
	}
	call := "s.Call(ctx, " + strconv.Quote(o.name) + ", " + args
	if o.result == nil {
		f.line("return caught(%s, nil))\n}\n", call)
		return
	}
	f.line("var result %s", f.goType(o.result))
	f.line("err := %s, func(d *cdr.Decoder) { result = %s })\nreturn result, caught(err)\n}\n", call, cdrRead(o.result))
}
