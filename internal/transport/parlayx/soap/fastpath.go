package soap

import (
	"encoding/xml"
	"slices"
	"strings"
)

// A plainReader reads the XML that nearly all requests are: ASCII tags and text, with no
// references, comments or CDATA. It is a fast path, whose gain docs/parlayx.md gives. On
// anything else, errors included, it gives up and encoding/xml reads the document.
// FuzzPlainReader checks that the two agree.
type plainReader struct {
	builder
	rest     string
	bindings []binding // innermost last
	tags     []openTag // one for each of builder.open
}

type binding struct{ prefix, namespace string }

type openTag struct {
	name     string // as it was written
	bindings int    // how many there were before it
}

// readPlain returns the tree of a document, or nil if it gives up.
func readPlain(document []byte, maxDepth int) *Element {
	for _, c := range document {
		if c == '&' || c > '~' || c < ' ' && !isSpace(c) {
			return nil
		}
	}
	p := plainReader{builder: newBuilder(maxDepth), rest: string(document), bindings: make([]binding, 0, 8), tags: make([]openTag, 0, 8)}
	for {
		text, rest, more := strings.Cut(p.rest, "<")
		p.rest = rest
		if len(p.open) == 0 && trim(text) != "" || strings.Contains(text, "]]>") {
			return nil
		}
		switch {
		case !more && len(p.open) == 0:
			return p.root
		case p.take("/"):
			if !p.endTag(text) {
				return nil
			}
		case !p.startTag():
			return nil
		}
	}
}

func (p *plainReader) startTag() bool {
	tag := openTag{p.name(), len(p.bindings)}
	var attrs []xml.Attr
	for p.skipSpace(); !strings.HasPrefix(p.rest, ">") && !strings.HasPrefix(p.rest, "/>"); p.skipSpace() {
		prefix, local, ok := splitName(p.name())
		value, quoted := p.value()
		switch {
		case !ok || !quoted:
			return false
		case prefix == "xmlns":
			p.bindings = append(p.bindings, binding{local, value})
		case prefix == "" && local == "xmlns":
			p.bindings = append(p.bindings, binding{"", value})
		default:
			attrs = append(attrs, xml.Attr{Name: xml.Name{Local: local}, Value: value})
		}
	}
	prefix, local, ok := splitName(tag.name)
	space, bound := p.namespace(prefix)
	if !ok || !bound || local == "xmlns" || p.start(&Element{Space: space, Name: local, attrs: attrs}) != nil {
		return false
	}
	p.tags = append(p.tags, tag)
	if p.take("/") {
		p.pop("")
	}
	return p.take(">")
}

// endTag reads an end tag. It gives up if the text before it has a carriage return, which
// XML turns into a line feed.
func (p *plainReader) endTag(text string) bool {
	last := len(p.tags) - 1
	if last < 0 || p.name() != p.tags[last].name || len(p.open[last].Children) == 0 && strings.Contains(text, "\r") {
		return false
	}
	p.pop(text)
	p.skipSpace()
	return p.take(">")
}

func (p *plainReader) pop(text string) {
	last := len(p.tags) - 1
	p.bindings, p.tags = p.bindings[:p.tags[last].bindings], p.tags[:last]
	p.end(text)
}

// namespace looks a prefix up. It gives up on a long list, where that would be slow.
func (p *plainReader) namespace(prefix string) (namespace string, ok bool) {
	if len(p.bindings) > 64 || strings.HasPrefix(prefix, "xml") {
		return "", false
	}
	for _, b := range slices.Backward(p.bindings) {
		if b.prefix == prefix {
			return b.namespace, true
		}
	}
	return "", prefix == ""
}

// value reads what follows the name of an attribute.
func (p *plainReader) value() (value string, ok bool) {
	for _, quote := range [...]string{`"`, `'`} {
		if p.take("=" + quote) {
			value, p.rest, ok = strings.Cut(p.rest, quote)
			return value, ok && !strings.ContainsAny(value, "<>\r") && value != "xmlns"
		}
	}
	return "", false
}

func (p *plainReader) name() (name string) {
	end := 0
	for ; end < len(p.rest); end++ {
		if c := p.rest[end]; !startsName(c) && (c < '0' || c > ':') && c != '-' && c != '.' {
			break
		}
	}
	name, p.rest = p.rest[:end], p.rest[end:]
	return name
}

func splitName(name string) (prefix, local string, ok bool) {
	prefix, local, qualified := strings.Cut(name, ":")
	if !qualified {
		prefix, local = "", name
	}
	return prefix, local, local != "" && startsName(name[0]) && !strings.Contains(local, ":")
}

func (p *plainReader) take(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *plainReader) skipSpace() {
	for p.rest != "" && isSpace(p.rest[0]) {
		p.rest = p.rest[1:]
	}
}

func startsName(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
func isSpace(c byte) bool    { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }
