package pack

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/wire/op"
)

// A layout lists the members of a struct or the parameters of an operation.
type layout struct {
	name     string
	members  []string
	required uint32 // a bit for each member that must be present
}

// A cursor is the progress through one struct or list of arguments.
type cursor struct {
	*layout
	keyed bool
	left  int
	index int    // of the member whose value is next; -1 before the first
	seen  uint32 // a bit for each member met
}

func (r *Reader) structure(l *layout) cursor {
	if r.Form == Compact {
		return r.positional(l)
	}
	return cursor{layout: l, keyed: true, left: r.Map(), index: -1}
}

func (r *Reader) positional(l *layout) cursor {
	n := r.Array()
	if n != len(l.members) {
		r.failf("%s takes %d values (%s), not %d", l.name, len(l.members), strings.Join(l.members, ", "), n)
	}
	return cursor{layout: l, left: n, index: -1}
}

// nextMember moves c to the member whose value is next, and reports whether
// there is one. An optional member whose value is nil counts as left out.
func (r *Reader) nextMember(c *cursor) bool {
	switch {
	case !c.keyed && c.left > 0 && r.err == nil:
		c.index++
	case r.err != nil:
		if c.index >= 0 {
			r.Within("." + c.members[c.index])
		}
		return false
	case c.left == 0:
		if missing := c.required &^ c.seen; missing != 0 {
			r.failf("%s lacks its member %s", c.name, c.members[bits.TrailingZeros32(missing)])
		}
		return false
	case !r.findKey(c):
		return false
	}
	c.left--
	c.seen |= 1 << c.index
	if c.required&(1<<c.index) == 0 && r.Nil() {
		return r.nextMember(c)
	}
	return true
}

// findKey reads a key. Its search starts after the previous member, because
// most senders keep the IDL's order.
func (r *Reader) findKey(c *cursor) bool {
	key := r.Name()
	for range c.members {
		c.index++
		if c.index == len(c.members) {
			c.index = 0
		}
		if c.members[c.index] == string(key) {
			if c.seen&(1<<c.index) != 0 {
				r.failf("%s has its member %s twice", c.name, c.members[c.index])
			}
			return r.err == nil
		}
	}
	r.failf("%s has no member %.64q; its members are %s", c.name, string(key), strings.Join(c.members, ", "))
	return false
}

// maxPrealloc bounds how many elements are allocated before any has been read.
const maxPrealloc = 1024

// readSlice reads an array whose elements take at least least bytes each. An
// empty one gives nil.
func readSlice[T any](r *Reader, least int, read func(*Reader, *T)) []T {
	n := r.Array()
	if n == 0 {
		return nil
	}
	items := make([]T, 0, min(n, r.left()/least, maxPrealloc))
	for i := range n {
		var zero T
		items = append(items, zero)
		read(r, &items[i])
		if r.err != nil {
			r.Within("[" + strconv.Itoa(i) + "]")
			return nil
		}
	}
	return items
}

// reuse returns a zero T. If spare is a *T, that is cleared and returned.
func reuse[T any, P interface {
	*T
	op.Callback
}](spare op.Callback) P {
	if v, ok := spare.(P); ok {
		*v = *new(T)
		return v
	}
	return new(T)
}
