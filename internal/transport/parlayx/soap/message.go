package soap

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Version is a version of the SOAP envelope.
type Version int

// The zero Version is 1.1, which Parlay X prescribes.
const (
	V11 Version = iota
	V12
)

// namespace is that of the envelope's elements.
func (v Version) namespace() string {
	if v == V12 {
		return "http://www.w3.org/2003/05/soap-envelope"
	}
	return "http://schemas.xmlsoap.org/soap/envelope/"
}

// contentType is that of the messages that a Writer makes.
func (v Version) contentType() string {
	if v == V12 {
		return "application/soap+xml; charset=utf-8"
	}
	return "text/xml; charset=utf-8"
}

// A Message is a parsed envelope.
type Message struct {
	Version Version
	Headers []*Element // those meant for this receiver
	Payload *Element   // the one child of Body
}

// ErrVersion is the error for an envelope that is neither SOAP 1.1 nor 1.2.
var ErrVersion = errors.New("the envelope's namespace is that of neither SOAP 1.1 nor 1.2")

// Parse reads an envelope. charset is that of its Content-Type, if there was one.
// After an error only the message's Version is set, for writing the fault.
func Parse(document []byte, charset string, maxDepth int) (Message, error) {
	document, err := decode(document, charset)
	if err != nil {
		return Message{}, err
	}
	root, err := parseTree(document, maxDepth)
	if err != nil {
		return Message{}, err
	}
	if !root.Is("Envelope") {
		return Message{}, fmt.Errorf("the root element is %.40q, not Envelope", root.Name)
	}
	var m Message
	switch strings.TrimSuffix(root.Space, "/") {
	case strings.TrimSuffix(V11.namespace(), "/"):
	case V12.namespace():
		m.Version = V12
	default:
		return m, ErrVersion
	}
	m.Payload, err = payload(root)
	if err != nil {
		return m, err
	}
	if header := root.Child("Header"); header != nil {
		m.Headers = slices.DeleteFunc(header.Children, isForAnother)
	}
	return m, nil
}

// payload returns the one child of Body. It refuses a second, because ignoring it could lose a recharge.
func payload(envelope *Element) (*Element, error) {
	var found []*Element
	for _, c := range envelope.Children {
		if c.Is("Body") {
			found = append(found, c.Children...)
		}
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("the Body must hold one element, and holds %d", len(found))
	}
	return found[0], nil
}

func isForAnother(header *Element) bool {
	role := header.Attr("actor") + header.Attr("role")
	return role != "" && !strings.HasSuffix(role, "/next") && !strings.HasSuffix(role, "/ultimateReceiver")
}

// Header returns the first header block of this name, or nil.
func (m Message) Header(name string) *Element {
	return (&Element{Children: m.Headers}).Child(name)
}

// NotUnderstood returns a header block that must be understood and is neither WS-Addressing
// nor among the known names, or nil.
func (m Message) NotUnderstood(known ...string) *Element {
	for _, h := range m.Headers {
		if h.flag("mustUnderstand") && !isAddressing(h) && !slices.ContainsFunc(known, h.Is) {
			return h
		}
	}
	return nil
}

func isAddressing(header *Element) bool {
	return strings.HasSuffix(header.Space, "/addressing") || strings.HasSuffix(header.Space, "/addressing/none")
}
