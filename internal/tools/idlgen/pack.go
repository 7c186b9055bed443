package main

import (
	"fmt"
	"strings"
)

func emitPackReader(f *file, s *spec) {
	f.line("// Call reads the array of m's arguments. It returns nil if that fails.")
	f.line("func (r *Reader) Call(m op.Method) op.Call {")
	f.packReadOperations("Call", s.calls(), "new(op.%s)")
	f.line("// Callback reads the array of m's arguments. It returns nil if that fails.")
	f.line("// If spare is a callback of the same method, it is overwritten and returned.")
	f.line("func (r *Reader) Callback(m op.Method, spare op.Callback) op.Callback {")
	f.packReadOperations("Callback", s.callbacks(), "reuse[op.%s](spare)")
	for _, d := range s.public(kindStruct) {
		f.packLayout(d.name, d.members)
		f.line("// %[1]s reads a %[1]s into v.\nfunc (r *Reader) %[1]s(v *%[2]s) {\n*v = %[2]s{}", d.name, f.goType(d))
		f.packReadMembers("structure", d.name, d.members)
		f.line("}\n")
	}
	for _, d := range s.public(kindEnum) {
		f.line(`func (r *Reader) %s(v *types.%s) {
if r.atString() {
r.Fail(v.UnmarshalText(r.Name()))
} else {
*v = types.%[2]s(r.Int32())
}
}
`, unexported(d.name), d.name)
	}
}

// packReadOperations writes the body of Call or Callback, and a reader for each operation.
// allocate is the format of the expression that gives an operation's zero value.
func (f *file) packReadOperations(family string, ops []*operation, allocate string) {
	f.line("var c op.%s\nswitch m {", family)
	for _, o := range ops {
		f.line("case %s:\nc = r.%s(%s)", f.method(o), o.name, fmt.Sprintf(allocate, exported(o.name)))
	}
	f.line("default:\n"+`r.failf("%%v is not a %s", m)`, strings.ToLower(family))
	f.line("}\nif r.err != nil {\nreturn nil\n}\nreturn c\n}\n")
	for _, o := range ops {
		f.packLayout(o.name, o.params)
		f.line("func (r *Reader) %s(v *op.%s) *op.%[2]s {", o.name, exported(o.name))
		f.packReadMembers("positional", o.name, o.params)
		f.line("return v\n}\n")
	}
}

func (f *file) packLayout(name string, members []member) {
	required := 0
	for i, m := range members {
		if !m.optional() {
			required |= 1 << i
		}
	}
	f.line("var %sLayout = layout{%q, []string{%s}, %#b}\n", unexported(name), name, quotedNames(members), required)
}

func (f *file) packReadMembers(opener, name string, members []member) {
	if len(members) == 0 {
		f.line("r.%s(&%sLayout)", opener, unexported(name))
		return
	}
	f.line("s := r.%s(&%sLayout)\nfor r.nextMember(&s) {\nswitch s.index {", opener, unexported(name))
	for i, m := range members {
		f.line("case %d:\n%s", i, packRead(m.typ, "v."+exported(m.name)))
	}
	f.line("}\n}")
}

// packRead returns the statement that reads a t into target.
func packRead(t *def, target string) string {
	switch t.kind {
	case kindSequence:
		return fmt.Sprintf("%s = readSlice(r, %d, (*Reader).%s)", target, packLeast(t.elem), packPointerMethod(t.elem))
	case kindStruct, kindEnum:
		return fmt.Sprintf("r.%s(&%s)", packPointerMethod(t), target)
	}
	return target + " = r." + map[kind]string{kindLong: "Int32", kindBoolean: "Bool", kindString: "Str", kindInterface: "Ref"}[t.kind] + "()"
}

// packPointerMethod names the Reader or Writer method that takes a pointer to a t.
func packPointerMethod(t *def) string {
	switch t.kind {
	case kindString:
		return "Text"
	case kindEnum:
		return unexported(t.name)
	}
	return t.name
}

// packLeast returns a lower bound on the bytes that a t takes.
func packLeast(t *def) int {
	n := 1
	if t.kind == kindStruct {
		for _, m := range t.members {
			n += packLeast(m.typ)
		}
	}
	return n
}

func emitPackWriter(f *file, s *spec) {
	f.packWriteOperations("Call", s.calls())
	f.packWriteOperations("Callback", s.callbacks())
	for _, d := range s.public(kindStruct) {
		f.packWriteStruct(d)
	}
}

func (f *file) packWriteOperations(family string, ops []*operation) {
	f.line("// %[1]s writes c's arguments as one array.\nfunc (w *Writer) %[1]s(c op.%[1]s) {\nswitch v := c.(type) {", family)
	for _, o := range ops {
		f.line("case *op.%s:\nw.Array(%d)", exported(o.name), len(o.params))
		for _, p := range o.params {
			f.line("%s", packWrite(p.typ, "v."+exported(p.name)))
		}
	}
	f.line("default:\npanic(\"pack: no codec for \" + c.Method().String())\n}\n}\n")
}

func (f *file) packWriteStruct(d *def) {
	f.line("// %[1]s writes v in the Writer's Form.\nfunc (w *Writer) %[1]s(v *%[2]s) {", d.name, f.goType(d))
	f.line("w.structure(%d)", len(d.members))
	for _, m := range d.members {
		f.line("w.key(%q)\n%s", m.name, packWrite(m.typ, "v."+m.name))
	}
	f.line("}\n")
}

// packWrite returns the statements that write source, which is a t.
func packWrite(t *def, source string) string {
	switch t.kind {
	case kindSequence:
		return fmt.Sprintf("w.Array(len(%[1]s))\nfor i := range %[1]s {\n%s\n}", source, packWrite(t.elem, source+"[i]"))
	case kindStruct:
		return fmt.Sprintf("w.%s(&%s)", t.name, source)
	case kindLong, kindEnum:
		return "w.Int(int64(" + source + "))"
	}
	return "w." + map[kind]string{kindBoolean: "Bool", kindString: "String", kindInterface: "Ref"}[t.kind] + "(" + source + ")"
}
