package soap

import (
	"net/http"
	"strconv"
	"unicode/utf8"
)

// A Writer builds one envelope in UTF-8. It never declares a default namespace, so an element
// is qualified exactly when its name has a prefix.
type Writer struct {
	version Version
	buf     []byte
	open    []string
}

// NewWriter starts an envelope and opens its Body.
func NewWriter(v Version) *Writer {
	w := newEnvelope(v)
	w.Open("soap:Body")
	return w
}

func newEnvelope(v Version) *Writer {
	w := &Writer{version: v, buf: make([]byte, 0, 512), open: make([]string, 0, 6)}
	w.raw(`<?xml version="1.0" encoding="UTF-8"?>`)
	w.OpenIn("soap:Envelope", "soap", v.namespace())
	return w
}

// Open starts an element.
func (w *Writer) Open(name string) {
	w.raw("<", name, ">")
	w.open = append(w.open, name)
}

// OpenIn starts an element that binds a prefix to a namespace.
func (w *Writer) OpenIn(name, prefix, namespace string) {
	w.raw("<", name, " xmlns:", prefix, `="`)
	w.text(namespace)
	w.raw(`">`)
	w.open = append(w.open, name)
}

// Leaf writes an element that holds text.
func (w *Writer) Leaf(name, text string) {
	w.Open(name)
	w.text(text)
	w.Close()
}

// Close ends the innermost open element.
func (w *Writer) Close() {
	last := len(w.open) - 1
	w.raw("</", w.open[last], ">")
	w.open = w.open[:last]
}

// Finish ends all open elements and returns the envelope.
func (w *Writer) Finish() []byte {
	for len(w.open) > 0 {
		w.Close()
	}
	return append(w.buf, '\n')
}

// Send finishes the envelope and sends it with a Content-Length, which old clients need.
func (w *Writer) Send(to http.ResponseWriter, status int) {
	body := w.Finish()
	to.Header()["Content-Type"] = []string{w.version.contentType()}
	to.Header()["Content-Length"] = []string{strconv.Itoa(len(body))}
	to.WriteHeader(status)
	_, _ = to.Write(body) // a caller that has gone asks again
}

func (w *Writer) raw(pieces ...string) {
	for _, p := range pieces {
		w.buf = append(w.buf, p...)
	}
}

// text escapes s for an element or an attribute. What XML cannot carry becomes U+FFFD.
func (w *Writer) text(s string) {
	for _, r := range s {
		switch {
		case r > '>' && r < utf8.RuneSelf:
			w.buf = append(w.buf, byte(r))
		case r == '<':
			w.raw("&lt;")
		case r == '>':
			w.raw("&gt;")
		case r == '&':
			w.raw("&amp;")
		case r == '"':
			w.raw("&quot;")
		case r == '\t' || r == '\n' || r == '\r':
			w.raw("&#", strconv.Itoa(int(r)), ";")
		case r < ' ' || r == 0xfffe || r == 0xffff:
			w.buf = utf8.AppendRune(w.buf, utf8.RuneError)
		default:
			w.buf = utf8.AppendRune(w.buf, r)
		}
	}
}
