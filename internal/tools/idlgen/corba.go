package main

import "strconv"

func emitRepositoryIDs(f *file, s *spec) {
	f.line("// exceptionIDs has the repository IDs of the exceptions.\nvar exceptionIDs = map[types.ExceptionName]string{")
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
		f.line("var %sTypes = []string{%s}", unexported(d.name), join(chain, func(b *def) string { return "fw." + b.name + "Type" }))
	}
}

// emitSkeletons covers the Framework. The service's own two interfaces are
// served as op values instead.
func emitSkeletons(f *file, s *spec) {
	f.line("// Serve returns the servant of one of the Framework's objects.\nfunc Serve(o fw.Object) orb.Servant {\nswitch o.Type {")
	for _, d := range s.framework(kindInterface) {
		f.line("case fw.%[1]sType:\nreturn Serve%[1]s(o.Impl.(fw.%[1]s))", d.name)
	}
	f.line("}\npanic(\"csapi: no skeleton for \" + o.Type)\n}\n")
	for _, d := range s.framework(kindInterface) {
		f.line("// Serve%[1]s returns a servant that calls impl.\nfunc Serve%[1]s(impl fw.%[1]s) orb.Servant {", d.name)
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
