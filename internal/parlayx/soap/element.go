// Package soap reads and writes document/literal SOAP 1.1 and 1.2 over HTTP. It reads every
// spelling that has one meaning, within limits, and writes exactly one.
package soap

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxElements keeps a body of tiny elements from costing many times its size in memory.
const maxElements = 4096

// An Element is a node of a message. Its methods take a nil element for an absent one.
// They match names by their local part, in any letter case: clients disagree about which
// elements are qualified, and the 3GPP tables print the names in UpperCamel.
type Element struct {
	Space, Name string
	Children    []*Element

	attrs []xml.Attr
	text  string
}

// Is reports whether the element has this name.
func (e *Element) Is(name string) bool {
	return e != nil && len(e.Name) == len(name) && strings.EqualFold(e.Name, name)
}

// Child returns the first child of this name, or nil.
func (e *Element) Child(name string) *Element {
	if e == nil {
		return nil
	}
	for _, c := range e.Children {
		if c.Is(name) {
			return c
		}
	}
	return nil
}

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) string {
	if e == nil {
		return ""
	}
	for _, a := range e.attrs {
		if a.Name.Space != "xmlns" && strings.EqualFold(a.Name.Local, name) {
			return trim(a.Value)
		}
	}
	return ""
}

// Flag reports whether a boolean attribute is there and true.
func (e *Element) Flag(name string) bool {
	value := e.Attr(name)
	return value == "1" || strings.EqualFold(value, "true")
}

// Text returns the element's text without the white space around it.
func (e *Element) Text() string { return trim(e.RawText()) }

// RawText returns the element's text as it was sent. That of an xsi:nil element is empty.
func (e *Element) RawText() string {
	if e == nil || e.Flag("nil") {
		return ""
	}
	return e.text
}

const whiteSpace = " \t\r\n"

func trim(s string) string { return strings.Trim(s, whiteSpace) }

// A builder assembles the tree of a document from its tokens.
type builder struct {
	maxDepth int
	root     *Element
	open     []*Element
	count    int
	text     []byte // of the innermost open element, since it or its last child began
}

// parseTree reads one UTF-8 document that has no XML declaration.
func parseTree(document []byte, maxDepth int) (*Element, error) {
	d := xml.NewDecoder(bytes.NewReader(document))
	b := builder{maxDepth: maxDepth, open: make([]*Element, 0, 8), text: make([]byte, 0, 128)}
	for {
		token, err := d.Token()
		if err == nil {
			err = b.add(token)
		}
		switch {
		case err == nil:
		case !errors.Is(err, io.EOF):
			return nil, err
		case b.root == nil:
			return nil, errors.New("there is no XML element")
		default:
			return b.root, nil
		}
	}
}

func (b *builder) add(token xml.Token) error {
	switch t := token.(type) {
	case xml.StartElement:
		return b.start(t)
	case xml.EndElement:
		b.end()
	case xml.CharData:
		if len(b.open) == 0 && len(bytes.Trim(t, whiteSpace)) > 0 {
			return errors.New("there is text outside the envelope")
		}
		b.text = append(b.text, t...)
	case xml.Directive:
		return errors.New("SOAP forbids a DOCTYPE")
	}
	return nil
}

func (b *builder) start(t xml.StartElement) error {
	e := &Element{Space: t.Name.Space, Name: t.Name.Local, attrs: t.Attr}
	b.count++
	switch depth := len(b.open); {
	case depth >= b.maxDepth:
		return fmt.Errorf("elements are nested more than %d deep", b.maxDepth)
	case b.count > maxElements:
		return fmt.Errorf("there are more than %d elements", maxElements)
	case depth > 0:
		b.open[depth-1].Children = append(b.open[depth-1].Children, e)
	case b.root != nil:
		return errors.New("there is more than one root element")
	default:
		b.root = e
	}
	b.open = append(b.open, e)
	b.text = b.text[:0]
	return nil
}

// end closes an element. Only leaves keep their text, since no message has mixed content.
func (b *builder) end() {
	last := len(b.open) - 1
	if e := b.open[last]; len(e.Children) == 0 {
		e.text = string(b.text)
	}
	b.open = b.open[:last]
	b.text = b.text[:0]
}
