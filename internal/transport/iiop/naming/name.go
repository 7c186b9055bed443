package naming

import (
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
)

// A component is one step of a name.
type component struct{ id, kind string }

type name []component

// maxSteps bounds a name that a caller sends.
const maxSteps = 64

func readName(d *cdr.Decoder) name {
	if ahead := *d; ahead.Length() > maxSteps {
		d.Fail(fmt.Errorf("a name has more than %d components", maxSteps))
	}
	return cdr.ReadSequence(d, func(d *cdr.Decoder) component { return component{d.Str(), d.Str()} })
}

func (n name) write(e *cdr.Encoder) {
	cdr.WriteSequence(e, n, func(e *cdr.Encoder, c component) {
		e.String(c.id)
		e.String(c.kind)
	})
}

// parseName reads a stringified name: id.kind steps between slashes, in which a
// backslash escapes the next character.
func parseName(text string) (name, error) {
	var n name
	var parts []string // of the current step
	var part []byte
	for i := 0; i <= len(text); i++ {
		switch {
		case i == len(text) || text[i] == '/':
			parts = append(parts, string(part), "")
			if len(parts) > 3 || len(parts) == 2 && parts[0] == "" {
				return nil, fmt.Errorf("%.64q is not a name: each step between slashes is id or id.kind", text)
			}
			n, parts, part = append(n, component{parts[0], parts[1]}), nil, nil
		case text[i] == '.':
			parts, part = append(parts, string(part)), nil
		case text[i] == '\\' && i+1 < len(text):
			i++
			fallthrough
		default:
			part = append(part, text[i])
		}
	}
	return n, nil
}

func (n name) String() string {
	escape := strings.NewReplacer(`\`, `\\`, `/`, `\/`, `.`, `\.`)
	steps := make([]string, len(n))
	for i, c := range n {
		steps[i] = escape.Replace(c.id)
		if c.kind != "" || c.id == "" {
			steps[i] += "." + escape.Replace(c.kind)
		}
	}
	return strings.Join(steps, "/")
}
