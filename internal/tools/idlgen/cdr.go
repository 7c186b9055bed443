package main

import "fmt"

func emitCDRCodecs(f *file, s *spec) {
	for _, d := range s.all(kindEnum, kindStruct, kindUnion) {
		typ := f.goType(d)
		if d.kind == kindEnum {
			f.line("func read%s(d *cdr.Decoder) %s {\nreturn %[2]s(d.Enum(%d))\n}\n", d.name, typ, len(d.members))
			f.line("func write%s(e *cdr.Encoder, v %s) {\ne.Enum(int32(v), %d)\n}\n", d.name, typ, len(d.members))
			continue
		}
		if d.kind == kindUnion && !d.uniform() {
			f.cdrUnion(d)
			continue
		}
		members := d.members
		if d.kind == kindUnion {
			members = unionMembers(d)
		}
		f.line("func read%s(d *cdr.Decoder) %s {\nreturn %[2]s{%s}\n}\n", d.name, typ, cdrReadFields(members))
		f.line("func write%s(e *cdr.Encoder, v %s) {", d.name, typ)
		f.cdrWriteFields(members)
		f.line("}\n")
	}
}

// cdrUnion writes the codecs of a union that has a field for each case.
func (f *file) cdrUnion(d *def) {
	f.line("func read%s(d *cdr.Decoder) %s {\nv := %[2]s{Kind: %s}\nswitch v.Kind {", d.name, f.goType(d), cdrRead(d.elem))
	for _, m := range d.members {
		f.line("case fw.%s:\nv.%s = %s", m.label, m.name, cdrRead(m.typ))
	}
	f.line("}\nreturn v\n}\n")
	f.line("func write%s(e *cdr.Encoder, v %s) {\n%s\nswitch v.Kind {", d.name, f.goType(d), cdrWrite(d.elem, "v.Kind"))
	for _, m := range d.members {
		f.line("case fw.%s:\n%s", m.label, cdrWrite(m.typ, "v."+m.name))
	}
	f.line("}\n}\n")
}

func emitCDROperations(f *file, s *spec) {
	f.cdrOperations("Call", s.calls())
	f.cdrOperations("Callback", s.callbacks())
	f.line("func writeResult(e *cdr.Encoder, m op.Method, v Result) {\nswitch m {")
	for _, o := range s.calls() {
		if o.result != nil {
			field := map[kind]string{kindLong: "v.ID", kindSequence: "v.Notifications"}[o.result.kind]
			f.line("case %s:\n%s", f.method(o), cdrWrite(o.result, field))
		}
	}
	f.line("}\n}")
}

func (f *file) cdrOperations(family string, ops []*operation) {
	f.line("// read%s reads the arguments of m. It returns nil if m is no op.%[1]s.", family)
	f.line("func read%[1]s(d *cdr.Decoder, m op.Method) op.%[1]s {\nswitch m {", family)
	for _, o := range ops {
		f.line("case %s:\nreturn &op.%s{%s}", f.method(o), exported(o.name), cdrReadFields(o.params))
	}
	f.line("}\nreturn nil\n}\n")
	f.line("// Write%s writes the arguments of c.", family)
	f.line("func Write%[1]s(e *cdr.Encoder, c op.%[1]s) {\nswitch v := c.(type) {", family)
	for _, o := range ops {
		f.line("case *op.%s:", exported(o.name))
		f.cdrWriteFields(o.params)
	}
	f.line("}\n}\n")
}

// cdrReadFields returns the inside of a composite literal, whose calls Go makes
// in the order in which they are written.
func cdrReadFields(members []member) string {
	text := ""
	for _, m := range members {
		text += "\n" + exported(m.name) + ": " + cdrRead(m.typ) + ","
	}
	if text != "" {
		text += "\n"
	}
	return text
}

func (f *file) cdrWriteFields(members []member) {
	for _, m := range members {
		f.line("%s", cdrWrite(m.typ, "v."+exported(m.name)))
	}
}

// cdrMethods names the Decoder's and the Encoder's method for t, if they have one.
func cdrMethods(t *def) (read, write string) {
	if t.kind == kindSequence && t.elem.kind == kindOctet {
		return "Octets", "Octets"
	}
	if t.kind == kindString {
		return "Str", "String"
	}
	name := map[kind]string{kindLong: "Long", kindFloat: "Float", kindBoolean: "Bool", kindOctet: "Octet", kindInterface: "Ref"}[t.kind]
	return name, name
}

// cdrFuncs returns functions that read and write an element of a sequence.
func cdrFuncs(t *def) (read, write string) {
	read, write = cdrMethods(t)
	if read != "" {
		return "(*cdr.Decoder)." + read, "(*cdr.Encoder)." + write
	}
	return "read" + t.name, "write" + t.name
}

// cdrRead returns an expression that reads a t from d.
func cdrRead(t *def) string {
	if method, _ := cdrMethods(t); method != "" {
		return "d." + method + "()"
	}
	if t.kind == kindSequence {
		read, _ := cdrFuncs(t.elem)
		return "cdr.ReadSequence(d, " + read + ")"
	}
	return "read" + t.name + "(d)"
}

// cdrWrite returns a statement that writes value, which is a t, to e.
func cdrWrite(t *def, value string) string {
	if _, method := cdrMethods(t); method != "" {
		return fmt.Sprintf("e.%s(%s)", method, value)
	}
	if t.kind == kindSequence {
		_, write := cdrFuncs(t.elem)
		return fmt.Sprintf("cdr.WriteSequence(e, %s, %s)", value, write)
	}
	return fmt.Sprintf("write%s(e, %s)", t.name, value)
}
