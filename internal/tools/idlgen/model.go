package main

import (
	"slices"
	"strings"
)

type kind int

const (
	kindLong kind = iota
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
	name string
	typ  *def
	doc  comment
}

type operation struct {
	name   string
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

func (m member) optional() bool { return slices.Contains(m.doc.marks, "@optional") }

func (d *def) repositoryID() string { return "IDL:" + d.scope + "/" + d.name + ":1.0" }

// public reports whether d belongs in package types.
func (d *def) public() bool {
	return !strings.HasPrefix(d.scope, "org/csapi/fw") || slices.Contains(d.doc.marks, "@public")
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

func (s *spec) named(name string) *def {
	return s.defs[slices.IndexFunc(s.defs, func(d *def) bool { return d.name == name })]
}

// calls returns what an application asks of the service.
func (s *spec) calls() []*operation { return s.named("IpAccountManager").allOps() }

// callbacks returns what the service tells an application.
func (s *spec) callbacks() []*operation { return s.named("IpAppAccountManager").allOps() }

// methods returns calls and callbacks together, in IDL order.
func (s *spec) methods() []*operation {
	var ops []*operation
	for _, d := range s.public(kindInterface) {
		ops = append(ops, d.ops...)
	}
	return ops
}
