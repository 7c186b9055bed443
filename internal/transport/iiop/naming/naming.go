// Package naming is a read-only CosNaming service in which every name leads to
// the same object.
package naming

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
)

// Key is the object key of the root context. The keys of the other contexts and
// of iterators start with it.
const Key = "NameService"

// Type is the repository ID of a context.
const Type = cosNaming + "NamingContextExt:1.0"

const (
	cosNaming = "IDL:omg.org/CosNaming/"
	baseType  = cosNaming + "NamingContext:1.0"

	// maxName bounds a name in text, and so the work that an unauthenticated caller can cause.
	maxName = 4 << 10
)

// A Service binds a fixed set of names.
type Service struct {
	names     []name
	target    func(context.Context) op.Ref
	refer     func(ctx context.Context, typeID, key string) op.Ref
	iterators iterators
}

// New returns a service in which the stringified names resolve to what target
// returns. refer makes references to the service's own objects.
func New(names []string, target func(context.Context) op.Ref, refer func(ctx context.Context, typeID, key string) op.Ref) (*Service, error) {
	s := &Service{target: target, refer: refer}
	for _, text := range names {
		n, err := parseName(text)
		if err != nil {
			return nil, err
		}
		for _, other := range s.names {
			if shared := sharedSteps(n, other); len(n) != len(other) && shared == min(len(n), len(other)) {
				return nil, fmt.Errorf("%q and %q clash: a name cannot be both an object and a context", other, n)
			}
		}
		s.names = append(s.names, n)
	}
	return s, nil
}

func sharedSteps(a, b name) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// lookup returns how many steps of path are bound, and whether the last of
// those is the object.
func (s *Service) lookup(path name) (steps int, object bool) {
	for _, n := range s.names {
		if shared := sharedSteps(path, n); shared > steps {
			steps, object = shared, shared == len(n)
		}
	}
	return steps, object
}

// Locate returns the context or iterator that has a key.
func (s *Service) Locate(key string) (orb.Servant, bool) {
	if id, ok := strings.CutPrefix(key, Key+"#"); ok {
		return s.iterators.locate(id)
	}
	var path name
	if key != Key {
		text, ok := strings.CutPrefix(key, Key+"/")
		if !ok || len(text) > maxName {
			return orb.Servant{}, false
		}
		path, _ = parseName(text)
		if steps, object := s.lookup(path); steps == 0 || steps < len(path) || object {
			return orb.Servant{}, false
		}
	}
	return orb.Servant{Types: []string{Type, baseType}, Invoke: func(ctx context.Context, r *orb.Request) error {
		err := s.invoke(ctx, path, r)
		if unreadable := orb.Unreadable(&r.In); unreadable != nil {
			return unreadable
		}
		return err
	}}, true
}

func (s *Service) invoke(ctx context.Context, path name, r *orb.Request) error {
	switch r.Operation {
	case "resolve":
		return s.resolve(ctx, path, readName(&r.In), r)
	case "resolve_str":
		return s.resolve(ctx, path, readText(&r.In), r)
	case "to_name":
		n := readText(&r.In)
		n.write(&r.Out)
		return checkName(n)
	case "to_string":
		n := readName(&r.In)
		r.Out.String(n.String())
		return checkName(n)
	case "to_url":
		address, n := r.In.Str(), readText(&r.In)
		r.Out.String("corbaname:" + address + "#" + (&url.URL{Fragment: n.String()}).EscapedFragment())
		return checkName(n)
	case "list":
		s.list(ctx, path, r)
		return nil
	case "bind", "rebind", "bind_context", "rebind_context", "unbind", "new_context", "bind_new_context", "destroy":
		return orb.NoPermission.Because(errors.New("the name service is read-only"))
	}
	return r.NoSuchOperation()
}

// readText reads a stringified name. One that is not valid gives nil.
func readText(d *cdr.Decoder) name {
	text := d.Str()
	if len(text) > maxName {
		return nil
	}
	n, _ := parseName(text)
	return n
}

func checkName(n name) error {
	if len(n) == 0 {
		return &orb.UserException{ID: cosNaming + "NamingContext/InvalidName:1.0", Write: func(*cdr.Encoder) {}}
	}
	return nil
}

func (s *Service) resolve(ctx context.Context, base, n name, r *orb.Request) error {
	if err := checkName(n); err != nil {
		return err
	}
	const missingNode, notContext = 0, 1
	path := slices.Concat(base, n)
	switch steps, object := s.lookup(path); {
	case steps < len(path) && object:
		return notFound(notContext, path[steps-1:])
	case steps < len(path):
		return notFound(missingNode, path[steps:])
	case object:
		r.Out.Ref(s.target(ctx))
	default:
		r.Out.Ref(s.refer(ctx, Type, Key+"/"+path.String()))
	}
	return nil
}

func notFound(why uint32, rest name) error {
	return &orb.UserException{ID: cosNaming + "NamingContext/NotFound:1.0", Write: func(e *cdr.Encoder) {
		e.ULong(why)
		rest.write(e)
	}}
}
