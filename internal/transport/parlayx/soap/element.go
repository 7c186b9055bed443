// Package soap reads and writes document/literal SOAP 1.1 and 1.2 over HTTP. It accepts any
// unambiguous spelling of a message, within size limits, and always writes the same spelling.
// It knows nothing of Parlay X.
package soap

import (
	"encoding/xml"
	"strings"
)

// An Element is a node of a message. Its methods treat a nil element as absent.
// They match names by their local part, in any letter case: clients disagree about which
// elements are qualified, and the 3GPP tables print the names in UpperCamel.
type Element struct {
	Space, Name string
	Children    []*Element

	attrs []xml.Attr // without their namespaces, and without those that declare one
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
		if strings.EqualFold(a.Name.Local, name) {
			return trim(a.Value)
		}
	}
	return ""
}

// flag reports whether a boolean attribute is there and true.
func (e *Element) flag(name string) bool {
	value := e.Attr(name)
	return value == "1" || strings.EqualFold(value, "true")
}

// Text returns the element's text without the white space around it.
func (e *Element) Text() string { return trim(e.RawText()) }

// RawText returns the element's text as it was sent. That of an xsi:nil element is empty.
func (e *Element) RawText() string {
	if e == nil || e.flag("nil") {
		return ""
	}
	return e.text
}

const whiteSpace = " \t\r\n"

func trim(s string) string { return strings.Trim(s, whiteSpace) }
