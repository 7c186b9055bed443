package naming

import (
	"context"
	"crypto/rand"
	"slices"
	"sync"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
)

const iteratorType = cosNaming + "BindingIterator:1.0"

type binding struct {
	name      component
	isContext bool
}

func writeBinding(e *cdr.Encoder, b binding) {
	name{b.name}.write(e)
	if b.isContext {
		e.ULong(1)
	} else {
		e.ULong(0)
	}
}

// list answers with as many bindings as are asked for, and an iterator over the rest.
func (s *Service) list(ctx context.Context, path name, r *orb.Request) {
	var all []binding
	for _, n := range s.names {
		if sharedSteps(path, n) == len(path) {
			if b := (binding{n[len(path)], len(n) > len(path)+1}); !slices.Contains(all, b) {
				all = append(all, b)
			}
		}
	}
	first, rest := split(all, r.In.ULong())
	cdr.WriteSequence(&r.Out, first, writeBinding)
	if len(rest) == 0 {
		r.Out.Ref("")
		return
	}
	r.Out.Ref(s.refer(ctx, iteratorType, Key+"#"+s.iterators.add(rest)))
}

func split(all []binding, n uint32) (first, rest []binding) {
	at := min(uint64(n), uint64(len(all)))
	return all[:at], all[at:]
}

// iterators is a ring, in which new ones overwrite those that callers forget
// to destroy.
type iterators struct {
	mu   sync.Mutex // guards what follows
	ring [64]iterator
	next int
}

type iterator struct {
	id   string
	rest []binding
}

func (its *iterators) add(rest []binding) (id string) {
	its.mu.Lock()
	defer its.mu.Unlock()
	id = rand.Text()
	its.ring[its.next] = iterator{id, rest}
	its.next = (its.next + 1) % len(its.ring)
	return id
}

// use calls f with an iterator, if it is still there.
func (its *iterators) use(id string, f func(*iterator)) bool {
	its.mu.Lock()
	defer its.mu.Unlock()
	i := slices.IndexFunc(its.ring[:], func(it iterator) bool { return it.id == id })
	if id == "" || i < 0 {
		return false
	}
	f(&its.ring[i])
	return true
}

func (its *iterators) locate(id string) (orb.Servant, bool) {
	return orb.Servant{Types: []string{iteratorType}, Invoke: func(_ context.Context, r *orb.Request) error {
		var err error = orb.ObjectNotExist.Because(nil)
		its.use(id, func(it *iterator) { err = it.invoke(r) })
		return err
	}}, its.use(id, func(*iterator) {})
}

func (it *iterator) invoke(r *orb.Request) error {
	var next []binding
	switch r.Operation {
	case "next_one":
		next, it.rest = split(it.rest, 1)
		r.Out.Bool(len(next) > 0)
		writeBinding(&r.Out, slices.Concat(next, []binding{{}})[0])
	case "next_n":
		next, it.rest = split(it.rest, r.In.ULong())
		r.Out.Bool(len(next) > 0)
		cdr.WriteSequence(&r.Out, next, writeBinding)
	case "destroy":
		*it = iterator{}
	default:
		return r.NoSuchOperation()
	}
	return orb.Unreadable(&r.In)
}
