package main

import "strings"

func (f *file) method(o *operation) string { return f.qualify("op", "Method"+exported(o.name)) }

func emitMethods(f *file, s *spec) {
	f.line("// The methods, with the numbers that stand for them on disk.\nconst (")
	for _, o := range s.methods() {
		f.line("%s Method = %d", f.method(o), o.number)
	}
	f.line(")\n\nvar methods = [...]declaration{")
	for _, o := range s.methods() {
		raises := "nil"
		if len(o.raises) > 0 {
			raises = "[]types.ExceptionName{" + join(o.raises, f.goException) + "}"
		}
		f.line("%s: {%q, %s, %s},", f.method(o), o.name, traits(o), raises)
	}
	f.line("}\n\n// Lookup finds a method by its IDL name.\nfunc Lookup(name string) (Method, bool) {\nswitch name {")
	for _, o := range s.methods() {
		f.line("case %q:\nreturn %s, true", o.name, f.method(o))
	}
	f.line("}\nreturn 0, false\n}\n")
	f.line("// StandardCalls lists the methods of IpAccountManager, in IDL order.\nfunc StandardCalls() []Method {\nreturn []Method{")
	for _, o := range s.standard().calls() {
		f.line("%s,", f.method(o))
	}
	f.line("}\n}")
}

// traits spells what the declaration of a method says about it, as flags of package op.
func traits(o *operation) string {
	flags := []string{"isCallback"}
	if o.owner.inherits(markCalls) {
		flags = []string{"isCall"}
		if !o.doc.has(markQuery) {
			flags = append(flags, "writes")
		}
		if strings.HasSuffix(o.name, "Req") {
			flags = append(flags, "asynchronous")
		}
	}
	if !o.owner.extension() {
		flags = append(flags, "standard")
	}
	return strings.Join(flags, "|")
}

func emitExtensionData(f *file, s *spec) {
	f.line("// Interfaces lists the interfaces that a WebSocket session serves.\nfunc Interfaces() []string {\nreturn []string{")
	for _, d := range s.all(kindInterface) {
		if d.base.inherits(markCalls) {
			f.line("%q,", d.name)
		}
	}
	f.line("}\n}\n")
	for _, d := range s.extensions(kindStruct) {
		f.structure(d.name, d.doc, d.members)
	}
}

func emitCallNames(f *file, s *spec) {
	f.line("// callNames lists the methods that an agreement can name, in IDL order.\nfunc callNames() []string {\nreturn []string{")
	for _, o := range s.calls() {
		f.line("%q,", o.name)
	}
	f.line("}\n}")
}

func (f *file) goException(d *def) string { return f.qualify("types", d.name) }

func emitCalls(f *file, s *spec) {
	for _, o := range s.calls() {
		f.operation(o)
		f.line("func (*%s) call() {}\n", exported(o.name))
	}
}

func emitCallbacks(f *file, s *spec) {
	for _, o := range s.callbacks() {
		f.operation(o)
		f.line("func (*%s) callback() {}\n", exported(o.name))
		if o.owner.extension() {
			continue
		}
		f.line(`// Invoke makes the callback on app.
func (c *%[1]s) Invoke(ctx context.Context, app types.IpAppAccountManager) error {
return app.%[1]s(ctx, %[2]s)
}
`, exported(o.name), join(o.params, func(m member) string { return "c." + exported(m.name) }))
	}
}

func (f *file) operation(o *operation) {
	f.structure(exported(o.name), o.doc, o.params)
	f.line("// Method returns %[2]s.\nfunc (*%[1]s) Method() Method { return %[2]s }\n", exported(o.name), f.method(o))
}
