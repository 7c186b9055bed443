package main

import "slices"

// framework returns the definitions that stay out of package types.
func (s *spec) framework(kinds ...kind) []*def {
	return slices.DeleteFunc(s.all(kinds...), (*def).public)
}

func emitFrameworkData(f *file, s *spec) {
	for _, d := range s.framework(kindEnum, kindStruct, kindUnion) {
		switch d.kind {
		case kindEnum:
			f.enum(d)
		case kindStruct:
			f.structure(d.name, d.doc, d.members)
		default:
			f.structure(d.name, d.doc, unionMembers(d))
		}
	}
}

// unionMembers spells a union as a struct: its Kind, then one Value if the union is
// uniform, and otherwise a field for each case.
func unionMembers(d *def) []member {
	discriminator := member{name: "Kind", typ: d.elem}
	if d.uniform() {
		return []member{discriminator, {name: "Value", typ: d.members[0].typ}}
	}
	return append([]member{discriminator}, d.members...)
}

func emitFrameworkInterfaces(f *file, s *spec) {
	f.line("// The repository IDs of the interfaces.\nconst (")
	for _, d := range s.all(kindInterface) {
		f.line("%sType = %q", d.name, d.repositoryID())
	}
	f.line(")\n")
	for _, d := range s.framework(kindInterface) {
		f.doc(d.name, d.doc)
		f.line("type %s interface {", d.name)
		if !d.base.public() {
			f.line("%s", d.base.name)
		}
		f.methodList(d.ops)
		f.line("}\n")
	}
}
