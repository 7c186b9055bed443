package soap

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// maxElements keeps a body of tiny elements from costing many times its size in memory.
const maxElements = 4096

// parseTree reads one UTF-8 document that has no XML declaration.
func parseTree(document []byte, maxDepth int) (*Element, error) {
	if root := readPlain(document, maxDepth); root != nil {
		return root, nil
	}
	return readXML(document, maxDepth)
}

func readXML(document []byte, maxDepth int) (*Element, error) {
	d := xml.NewDecoder(bytes.NewReader(document))
	b := newBuilder(maxDepth)
	var text []byte // since the latest tag
	for {
		token, err := d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = b.start(newElement(t))
			text = text[:0]
		case xml.EndElement:
			b.end(string(text))
			text = text[:0]
		case xml.CharData:
			text = append(text, t...)
			if len(b.open) == 0 && len(bytes.Trim(t, whiteSpace)) > 0 {
				err = errors.New("there is text outside the envelope")
			}
		case xml.Directive:
			err = errors.New("SOAP forbids a DOCTYPE")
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

func newElement(t xml.StartElement) *Element {
	e := &Element{Space: t.Name.Space, Name: t.Name.Local}
	for _, a := range t.Attr {
		if a.Name.Space != "xmlns" && a.Name != (xml.Name{Local: "xmlns"}) {
			e.attrs = append(e.attrs, xml.Attr{Name: xml.Name{Local: a.Name.Local}, Value: a.Value})
		}
	}
	return e
}

// A builder assembles the tree of a document, within its limits.
type builder struct {
	maxDepth int
	root     *Element
	open     []*Element
	count    int
}

func newBuilder(maxDepth int) builder {
	return builder{maxDepth: maxDepth, open: make([]*Element, 0, 8)}
}

func (b *builder) start(e *Element) error {
	b.count++
	depth := len(b.open)
	switch {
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
	return nil
}

// end closes an element. Only leaves keep their text, since no message has mixed content.
func (b *builder) end(text string) {
	last := len(b.open) - 1
	if e := b.open[last]; len(e.Children) == 0 {
		e.text = text
	}
	b.open = b.open[:last]
}
