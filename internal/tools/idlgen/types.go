package main

func emitPublicEnums(f *file, s *spec) {
	for _, d := range s.public(kindEnum) {
		f.enum(d)
		f.line("var %sNames = enumNames{%q, []string{", unexported(d.name), d.name)
		for _, m := range d.members {
			f.line("%q,", m.name)
		}
		f.line(`}}

// String returns the value's IDL name.
func (v %[1]s) String() string { return %[2]sNames.name(int32(v)) }

// Valid reports whether the IDL defines the value.
func (v %[1]s) Valid() bool { return %[2]sNames.has(int32(v)) }

// MarshalText writes what String returns.
func (v %[1]s) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText reads what String returns.
func (v *%[1]s) UnmarshalText(text []byte) error { return %[2]sNames.parse(text, (*int32)(v)) }
`, d.name, unexported(d.name))
	}
}

func (f *file) enum(d *def) {
	f.doc(d.name, d.doc)
	f.line("type %s int32\n\n// The values of %[1]s.\nconst (", d.name)
	for i, m := range d.members {
		f.line("%s %s = %d%s", m.name, d.name, i, m.doc.trailing())
	}
	f.line(")\n")
}

func emitPublicData(f *file, s *spec) {
	for _, d := range s.public(kindStruct) {
		f.structure(d.name, d.doc, d.members)
	}
}

func (f *file) structure(name string, doc comment, members []member) {
	f.doc(name, doc)
	if len(members) == 0 {
		f.line("type %s struct{}\n", name)
		return
	}
	f.line("type %s struct {", name)
	for _, m := range members {
		f.line("%s %s%s", exported(m.name), f.goType(m.typ), m.doc.trailing())
	}
	f.line("}\n")
}

func emitExceptions(f *file, s *spec) {
	f.line("// ExceptionName is the IDL name of an exception.\ntype ExceptionName string\n")
	f.line("// The exceptions of the service and of the Framework.\nconst (")
	for _, d := range s.all(kindException) {
		f.doc(d.name, d.doc)
		f.line("%s ExceptionName = %[1]q", d.name)
	}
	f.line(")\n\n// ExceptionType is the cause that a TpCommonExceptions gives.\ntype ExceptionType int32\n")
	f.line("// The causes of a TpCommonExceptions.\nconst (")
	for _, d := range s.all(kindConst) {
		f.doc(d.name, d.doc)
		f.line("%s ExceptionType = %s", d.name, d.value)
	}
	f.line(")\n\n// String returns the cause's IDL name.\nfunc (t ExceptionType) String() string {\nswitch t {")
	for _, d := range s.all(kindConst) {
		f.line("case %s:\nreturn %[1]q", d.name)
	}
	f.line("}\n" + `return "ExceptionType(" + strconv.Itoa(int(t)) + ")"` + "\n}")
}

func emitInterfaces(f *file, s *spec) {
	for _, d := range s.public(kindInterface) {
		f.doc(d.name, d.doc)
		if d.base == nil {
			f.line("type %s interface{}\n", d.name)
			continue
		}
		f.line("type %s interface {\n%s", d.name, d.base.name)
		f.methodList(d.ops)
		f.line("}\n")
	}
}

func (f *file) methodList(ops []*operation) {
	for _, o := range ops {
		f.line("")
		f.doc(exported(o.name), o.doc)
		f.line("%s", f.signature(o))
	}
}
