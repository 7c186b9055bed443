package types

import (
	"fmt"
	"strconv"
	"strings"
)

// enumNames gives the generated enums their text form. A value outside the IDL,
// which a peer may send and a result may echo, reads as TpAddressPlan(99).
type enumNames struct {
	enum   string
	values []string
}

func (e *enumNames) has(v int32) bool { return v >= 0 && int(v) < len(e.values) }

func (e *enumNames) name(v int32) string {
	if e.has(v) {
		return e.values[v]
	}
	return e.enum + "(" + strconv.Itoa(int(v)) + ")"
}

func (e *enumNames) parse(text []byte, v *int32) error {
	for i, name := range e.values {
		if name == string(text) {
			*v = int32(i)
			return nil
		}
	}
	digits := strings.TrimSuffix(strings.TrimPrefix(string(text), e.enum+"("), ")")
	if n, err := strconv.ParseInt(digits, 10, 32); err == nil && e.name(int32(n)) == string(text) {
		*v = int32(n)
		return nil
	}
	return fmt.Errorf("%.64q is not a %s; use one of %s", string(text), e.enum, strings.Join(e.values, ", "))
}
