package pack

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

var errTruncated = errors.New("the bytes end in the middle of a value")

// Err returns the first failure since Reset or Rewind.
func (r *Reader) Err() error { return r.err }

// Fail records err, unless it is nil or something failed before.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func (r *Reader) failf(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf(format, args...)
	}
}

// mismatch fails because the next value is not the one wanted.
func (r *Reader) mismatch(want string) {
	if !r.More() {
		r.Fail(errTruncated)
		return
	}
	found := describe(r.peek())
	if bytes.HasPrefix(r.buf[r.pos:], []byte(undefined)) {
		found = "undefined"
	}
	r.failf("expected %s, found %s", want, found)
}

func describe(c byte) string {
	switch {
	case c == neverUsed:
		return "the unassigned code 0xc1"
	case c == msgpcode.Nil:
		return "nil"
	case c == msgpcode.True || c == msgpcode.False:
		return "a boolean"
	case c == msgpcode.Float || c == msgpcode.Double:
		return "a float"
	case msgpcode.IsString(c):
		return "a string"
	case msgpcode.IsBin(c):
		return "binary data"
	case msgpcode.IsExt(c):
		return "an extension"
	case isArray(c):
		return "an array"
	case isMap(c):
		return "a map"
	}
	return "an integer"
}

// A pathError says where in a value the cause lies, as in users[2].Plan.
type pathError struct {
	path  string
	cause error
}

func (e *pathError) Error() string { return strings.TrimPrefix(e.path, ".") + ": " + e.cause.Error() }

func (e *pathError) Unwrap() error { return e.cause }

// Within puts step in front of the path of a failure that has happened. Paths are built
// on the way out, so a read that succeeds pays nothing for them.
func (r *Reader) Within(step string) {
	if e, ok := errors.AsType[*pathError](r.err); ok {
		e.path = step + e.path
		return
	}
	r.err = &pathError{step, r.err}
}
