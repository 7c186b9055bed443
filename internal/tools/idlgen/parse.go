package main

import (
	"fmt"
	"io/fs"
	"path"
	"strconv"
	"strings"
)

// A loader reads the files of one folder into one spec.
type loader struct {
	spec
	files fs.FS
	read  map[string]bool
	names map[string]*def // by scoped name, typedefs included
}

func parseAll(files fs.FS) (*spec, error) {
	names, err := fs.Glob(files, "*.idl")
	if err != nil {
		return nil, err
	}
	l := &loader{files: files, read: map[string]bool{}, names: map[string]*def{
		"long": {kind: kindLong}, "float": {kind: kindFloat}, "boolean": {kind: kindBoolean}, "octet": {kind: kindOctet}, "string": {kind: kindString},
	}}
	for _, name := range names {
		if err := l.load(name); err != nil {
			return nil, err
		}
	}
	return &l.spec, nil
}

func (l *loader) load(name string) error {
	if l.read[name] {
		return nil
	}
	l.read[name] = true
	source, err := fs.ReadFile(l.files, name)
	if err != nil {
		return err
	}
	p := &parser{loader: l, file: name, tokens: lex(string(source))}
	for len(p.tokens) > 0 {
		p.definition("")
	}
	return p.err
}

// A parser reads one file. It stops at the first error, and keeps it in err.
type parser struct {
	*loader
	file   string
	tokens []token
	last   token
	err    error
}

func (p *parser) fail(err error) {
	if p.err == nil && err != nil {
		p.err, p.tokens = fmt.Errorf("%s:%d: %w", p.file, p.last.line, err), nil
	}
}

func (p *parser) next() string {
	if len(p.tokens) == 0 {
		p.fail(fmt.Errorf("the file ends after %q", p.last.text))
		return ""
	}
	p.last, p.tokens = p.tokens[0], p.tokens[1:]
	return p.last.text
}

func (p *parser) accept(text string) bool {
	if len(p.tokens) == 0 || p.tokens[0].text != text {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(text string) {
	if got := p.next(); got != text {
		p.fail(fmt.Errorf("found %q where %q belongs", got, text))
	}
}

// list reads items between two brackets, with an optional separator.
func (p *parser) list(open, separator, end string, item func()) {
	p.expect(open)
	for first := true; p.err == nil && !p.accept(end); first = false {
		if !first && separator != "" {
			p.expect(separator)
		}
		item()
	}
}

func (p *parser) definition(scope string) {
	switch keyword := p.next(); keyword {
	case "#include":
		p.fail(p.load(strings.Trim(p.next(), `"`)))
		return
	case "module":
		inner := path.Join(scope, p.next())
		p.list("{", "", "}", func() { p.definition(inner) })
	case "typedef":
		m := p.member(scope)
		p.names[path.Join(scope, m.name)] = m.typ
	case "const":
		p.expectLong(p.typ(scope))
		d := p.declare(kindConst, scope)
		p.expect("=")
		d.value = p.next()
	case "enum":
		d := p.declare(kindEnum, scope)
		p.list("{", ",", "}", func() {
			name := strings.TrimPrefix(p.next(), "_") // a leading _ escapes a keyword
			d.members = append(d.members, member{name: name, doc: p.last.doc})
		})
	case "struct":
		p.fields(p.declare(kindStruct, scope))
	case "exception":
		p.fields(p.declare(kindException, scope))
	case "union":
		p.cases(p.declare(kindUnion, scope))
	case "interface":
		p.operations(p.declare(kindInterface, scope))
	default:
		p.fail(fmt.Errorf("%q starts no definition that Parlay uses", keyword))
	}
	p.expect(";")
}

func (p *parser) expectLong(t *def) {
	if t.kind != kindLong {
		p.fail(fmt.Errorf("a constant must be a long, not %q", p.last.text))
	}
}

func (p *parser) declare(k kind, scope string) *def {
	name := p.next()
	d := &def{kind: k, name: name, scope: scope, doc: p.last.doc}
	p.defs = append(p.defs, d)
	p.names[path.Join(scope, name)] = d
	return d
}

// typ reads a type and looks its name up from scope outwards.
func (p *parser) typ(scope string) *def {
	if p.accept("sequence") {
		p.expect("<")
		defer p.expect(">")
		return &def{kind: kindSequence, elem: p.typ(scope)}
	}
	name := strings.ReplaceAll(p.next(), "::", "/")
	for ; ; scope = path.Dir(scope) {
		if d := p.names[path.Join(scope, name)]; d != nil {
			return d
		}
		if scope == "." {
			p.fail(fmt.Errorf("%q is not a known type", name))
			return &def{}
		}
	}
}

func (p *parser) member(scope string) member {
	typ := p.typ(scope)
	name := p.next()
	return member{name: name, typ: typ, doc: p.last.doc}
}

func (p *parser) fields(d *def) {
	p.list("{", "", "}", func() {
		d.members = append(d.members, p.member(d.scope))
		p.expect(";")
	})
}

func (p *parser) cases(d *def) {
	p.expect("switch")
	p.list("(", "", ")", func() { d.elem = p.typ(d.scope) })
	p.list("{", "", "}", func() {
		p.expect("case")
		label := p.next()
		p.expect(":")
		m := p.member(d.scope)
		m.label = label
		d.members = append(d.members, m)
		p.expect(";")
	})
	if d.elem == nil || d.elem.kind != kindEnum {
		p.fail(fmt.Errorf("union %s must switch on an enum", d.name))
	}
}

func (p *parser) operations(d *def) {
	if p.accept(":") {
		d.base = p.typ(d.scope)
	}
	p.list("{", "", "}", func() { d.ops = append(d.ops, p.operation(d)) })
}

func (p *parser) operation(owner *def) *operation {
	o, scope := &operation{owner: owner}, owner.scope
	if !p.accept("void") {
		o.result = p.typ(scope)
	}
	o.name = p.next()
	o.doc = p.last.doc
	if owner.inherits(markCalls) || owner.inherits(markCallbacks) {
		p.fail(p.assignNumber(o))
	}
	p.list("(", ",", ")", func() {
		p.expect("in")
		m := p.member(scope)
		o.params = append(o.params, member{name: m.name, typ: m.typ})
	})
	if p.accept("raises") {
		p.list("(", ",", ")", func() { o.raises = append(o.raises, p.typ(scope)) })
	}
	p.expect(";")
	return o
}

// assignNumber gives a call or a callback the number of its mark.
func (l *loader) assignNumber(o *operation) error {
	for _, mark := range o.doc.marks {
		if digits, ok := strings.CutPrefix(mark, markNumber); ok {
			n, err := strconv.ParseUint(digits, 10, 8)
			if err != nil {
				return fmt.Errorf("the number of %s must be from 1 to 255, not %q", o.name, digits)
			}
			o.number = uint8(n)
		}
	}
	if o.number == 0 {
		return fmt.Errorf("%s needs a mark %sN in its comment, with a number from 1 up that no method has had", o.name, markNumber)
	}
	for _, other := range l.methods() {
		if other.number == o.number || other.name == o.name {
			return fmt.Errorf("%s (number %d) clashes with %s (number %d)", o.name, o.number, other.name, other.number)
		}
	}
	return nil
}
