package fw

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/netip"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const (
	loginFailures = 10
	// LoginLockout is how long logins are refused after that many have failed.
	LoginLockout = time.Minute
	// A caller who has logged in is checked from memory for rememberLogin, which
	// spares each SOAP request a turn in the writer. It is also how long another
	// node may go on taking a secret that has been replaced.
	rememberLogin = time.Second
	maxRecent     = 4096

	// operatorID is the ID under which the operator's logins are counted. No application has it.
	operatorID = ledger.Operator
)

type loginKey struct {
	id   string
	from netip.Prefix
}

type recentLogin struct {
	application *framework.Application
	at          time.Time
}

// Authenticate returns the application with an ID, if verify accepts it. verify
// compares in constant time, may run more than once, and changes nothing. The
// caller must not change the result either.
//
// It fails with [types.ErrUnauthorized], the same for an unknown ID as for a wrong
// credential, or with [types.ErrRateLimited] after too many of those from one address.
func (f *Framework) Authenticate(ctx context.Context, id string, from netip.Addr, verify func(*framework.Application) bool) (*framework.Application, error) {
	if id == operatorID {
		id = ""
	}
	return f.authenticate(ctx, id, from, verify, func(tx store.Tx) (*framework.Application, error) { return f.load(tx, id) })
}

func (f *Framework) authenticate(ctx context.Context, id string, from netip.Addr, verify func(*framework.Application) bool, load func(store.Tx) (*framework.Application, error)) (*framework.Application, error) {
	key := loginKey{id, network(from)}
	if a := f.recall(key, verify); a != nil {
		return a, nil
	}
	counters := countersOf(id, from)
	var known bool
	a, err := store.Do(ctx, f.service.Writer(), f.lockCounters(counters), func(tx store.Tx) (*framework.Application, error) {
		a, err := load(tx)
		known = err == nil
		return a, f.count(tx, counters, known, known && verify(a), "the ID or the secret is wrong")
	})
	if reason, refused := errors.AsType[types.Reason](err); refused {
		f.logRefusedLogin(id, from, string(reason), loginFix(id, known, reason))
	}
	if err != nil {
		return nil, err
	}
	f.remember(key, a)
	return a, nil
}

// counters are the keys under which one address's failed logins with one ID are counted.
// Unknown IDs share 16 counters, or anyone could fill the store with counters.
type counters struct{ own, shared string }

func countersOf(id string, from netip.Addr) counters {
	source := network(from)
	return counters{fmt.Sprintf("%s %.64q", source, id), fmt.Sprintf("%s #%d", source, sha256.Sum256([]byte(id))[0]%16)}
}

func (c counters) of(known bool) string {
	if known {
		return c.own
	}
	return c.shared
}

func (f *Framework) lockCounters(c counters, others ...string) func(*store.LockSet) {
	return func(set *store.LockSet) {
		set.Rows = append(set.Rows, f.logins.Table.Row(c.own), f.logins.Table.Row(c.shared))
		for _, key := range others {
			set.Rows = append(set.Rows, f.logins.Table.Row(key))
		}
	}
}

// count decides a login, and counts it if it is wrong. During a lock-out a right one fails too.
func (f *Framework) count(tx store.Tx, c counters, known, right bool, wrong string) error {
	if err := f.checkLockout(tx, f.logins, c.of(known)); err != nil {
		return err
	}
	if !right {
		f.logins.Fail(tx, c.of(known), f.service.Now())
		return types.ErrUnauthorized.Errorf("%s", wrong)
	}
	return nil
}

func (f *Framework) checkLockout(tx store.Tx, throttle store.Throttle, key string) error {
	if throttle.Locked(tx, key, f.service.Now()) {
		return types.ErrRateLimited.Errorf("too many failed logins; wait %s", LoginLockout)
	}
	return nil
}

// logRefusedLogin tells the operator why a login failed, and what to do about it.
func (f *Framework) logRefusedLogin(id string, from netip.Addr, reason, fix string) {
	f.service.Config().Log.Warn("login refused", "id", fmt.Sprintf("%.64s", id), "from", from, "reason", reason, "fix", fix)
}

// loginFix is for the log only. The caller must not learn whether the ID is known.
func loginFix(id string, known bool, reason types.Reason) string {
	switch {
	case reason == types.ErrRateLimited:
		return "correct the client's ID or secret, and wait a minute"
	case id == operatorID:
		return "send the admin token"
	case !known:
		return "no application has this ID; add it with parlay app add, or for CORBA give one this --domain-id"
	}
	return "the secret is wrong; correct the client's, or take it over with parlay app rotate --secret"
}

// network is the unit that guesses are counted by. One IPv6 user has a whole /64.
func network(from netip.Addr) netip.Prefix {
	from = from.Unmap()
	prefix, _ := from.Prefix(min(from.BitLen(), 64))
	return prefix
}

// recall checks a caller against its recent login. A mismatch erases that login, so that
// the cache gives a guesser no uncounted tries.
func (f *Framework) recall(key loginKey, verify func(*framework.Application) bool) *framework.Application {
	f.mu.Lock()
	defer f.mu.Unlock()
	if login, found := f.recent[key]; found && time.Since(login.at) < rememberLogin && verify(login.application) {
		return login.application
	}
	delete(f.recent, key)
	return nil
}

func (f *Framework) remember(key loginKey, a *framework.Application) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.recent) >= maxRecent {
		clear(f.recent)
	}
	f.recent[key] = recentLogin{a, time.Now()}
}

func (f *Framework) forgetLogins() {
	f.mu.Lock()
	defer f.mu.Unlock()
	clear(f.recent)
}

// sameSecret takes the same time whatever the two have in common, length included.
func sameSecret(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}
