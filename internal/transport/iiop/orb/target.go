package orb

import (
	"sync"

	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/wire/op"
)

// maxTargetBytes bounds the references that a targetCache keeps. It is room for some thousands.
const maxTargetBytes = 1 << 20

// A target is a parsed reference. Its profile is shared, so nothing may change the endpoints.
type target struct {
	profile giop.Profile
	// endpoints has those of the profile, as a key.
	endpoints string
}

// A targetCache spares each callback the parsing of its object's reference.
// When it is full it starts again.
type targetCache struct {
	mu      sync.Mutex // guards the rest
	targets map[op.Ref]target
	bytes   int
}

func (c *targetCache) parse(ref op.Ref) (target, error) {
	c.mu.Lock()
	t, found := c.targets[ref]
	c.mu.Unlock()
	if found {
		return t, nil
	}
	profile, err := giop.ParseRef(ref)
	if err != nil {
		return target{}, err
	}
	t = target{profile: profile}
	for _, endpoint := range profile.Endpoints {
		t.endpoints += endpoint.String() + "\x00"
	}
	c.add(ref, t)
	return t, nil
}

func (c *targetCache) add(ref op.Ref, t target) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.targets == nil || c.bytes+len(ref) > maxTargetBytes {
		c.targets, c.bytes = make(map[op.Ref]target), 0
	}
	c.targets[ref] = t
	c.bytes += len(ref)
}
