package main

import (
	"cmp"
	"slices"
	"strings"
)

type kind int

const (
	kindLong kind = iota
	kindFloat
	kindBoolean
	kindOctet
	kindString
	kindSequence
	kindEnum
	kindStruct
	kindUnion
	kindException
	kindConst
	kindInterface
)

// A def is a type or another named definition. Typedefs never reach the wire,
// so the parser resolves them and they have no def.
type def struct {
	kind    kind
	name    string
	scope   string // the enclosing modules, such as org/csapi/am
	doc     comment
	elem    *def     // a sequence's element, or a union's discriminator
	members []member // fields, union cases or enumerators
	value   string   // of a constant
	base    *def     // of an interface
	ops     []*operation
}

type member struct {
	name  string
	typ   *def
	label string // of a union's case
	doc   comment
}

type operation struct {
	name   string
	owner  *def  // its interface
	number uint8 // of a call or a callback
	doc    comment
	params []member
	result *def // nil for void
	raises []*def
}

// A comment is lines of text and the @marks that were taken out of them.
type comment struct {
	lines []string
	marks []string
}

// The marks, which idl/common.idl explains.
const (
	markCalls     = "@calls"
	markCallbacks = "@callbacks"
	markNumber    = "@number="
	markQuery     = "@query"
	markOptional  = "@optional"
	markPublic    = "@public"
)

func (c comment) has(mark string) bool { return slices.Contains(c.marks, mark) }

func (m member) optional() bool { return m.doc.has(markOptional) }

// inherits reports whether an interface or one of its bases has the mark.
func (d *def) inherits(mark string) bool {
	return d != nil && (d.doc.has(mark) || d.base.inherits(mark))
}

// extension reports whether d is parlay's own, and not the standard's. Extensions are
// served over WebSocket only, and their Go types are in package op.
func (d *def) extension() bool { return !strings.HasPrefix(d.scope, "org/csapi") }

func (d *def) repositoryID() string { return "IDL:" + d.scope + "/" + d.name + ":1.0" }

// public reports whether d is part of the service, and not only of the Framework.
func (d *def) public() bool {
	return !strings.HasPrefix(d.scope, "org/csapi/fw") || d.doc.has(markPublic)
}

// uniform reports whether a union has a case for each enumerator, all of one type.
func (d *def) uniform() bool {
	differs := func(m member) bool { return m.typ != d.members[0].typ }
	return len(d.members) == len(d.elem.members) && !slices.ContainsFunc(d.members, differs)
}

// allOps returns an interface's operations, the inherited ones first.
func (d *def) allOps() []*operation {
	if d == nil {
		return nil
	}
	return slices.Concat(d.base.allOps(), d.ops)
}

// A spec is all definitions, in the order in which they were read.
type spec struct {
	defs []*def
}

func (s *spec) all(kinds ...kind) []*def {
	return slices.DeleteFunc(slices.Clone(s.defs), func(d *def) bool { return !slices.Contains(kinds, d.kind) })
}

func (s *spec) public(kinds ...kind) []*def {
	return slices.DeleteFunc(s.all(kinds...), func(d *def) bool { return !d.public() })
}

// standard returns s without the extensions.
func (s *spec) standard() *spec {
	return &spec{slices.DeleteFunc(slices.Clone(s.defs), (*def).extension)}
}

// extensions returns the definitions that are not the standard's.
func (s *spec) extensions(kinds ...kind) []*def {
	return slices.DeleteFunc(s.all(kinds...), func(d *def) bool { return !d.extension() })
}

// calls returns what an application asks of the service.
func (s *spec) calls() []*operation { return s.operationsMarked(markCalls) }

// callbacks returns what the service tells an application.
func (s *spec) callbacks() []*operation { return s.operationsMarked(markCallbacks) }

// methods returns calls and callbacks together, by their numbers.
func (s *spec) methods() []*operation {
	return slices.SortedFunc(slices.Values(slices.Concat(s.calls(), s.callbacks())), func(a, b *operation) int {
		return cmp.Compare(a.number, b.number)
	})
}

func (s *spec) operationsMarked(mark string) []*operation {
	var ops []*operation
	for _, d := range s.all(kindInterface) {
		if d.inherits(mark) {
			ops = append(ops, d.ops...)
		}
	}
	return ops
}
