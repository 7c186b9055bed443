package fw

import (
	"context"
	"errors"
	"net/netip"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// passwordFailures is how many wrong passwords one login takes from all addresses together.
const passwordFailures = 3 * loginFailures

// AuthenticateStaff returns who a token belongs to: a member of staff, or for the admin
// token an admin without a name. It fails as [Framework.Authenticate] does.
func (f *Framework) AuthenticateStaff(ctx context.Context, adminToken, given string, from netip.Addr) (staff.Member, error) {
	name, personal := staff.TokenOwner(given)
	// An admin token that was chosen to look like a person's leaves no room for theirs.
	if _, alike := staff.TokenOwner(adminToken); alike || !personal {
		verify := func(*framework.Application) bool { return sameSecret(adminToken, given) }
		_, err := f.authenticate(ctx, operatorID, from, verify, func(store.Tx) (*framework.Application, error) { return new(framework.Application), nil })
		if err != nil {
			return staff.Member{}, err
		}
		return staff.Member{Role: staff.Admin}, nil
	}
	// A person's login is never checked from memory, so that its removal applies at once.
	counters := countersOf("token of "+staff.Key(name), from)
	m, err := store.Do(ctx, f.service.Writer(), f.lockCounters(counters), func(tx store.Tx) (staff.Member, error) {
		m, found := staff.Get(tx, name)
		right := found && sameSecret(m.TokenHash, staff.HashToken(given))
		return m, f.count(tx, counters, found, right, "the token is wrong, or has been replaced or removed")
	})
	return f.admitStaff(m, from, err)
}

// SignIn returns the member with a name and a password. It fails as [Framework.Authenticate] does.
func (f *Framework) SignIn(ctx context.Context, name, password string, from netip.Addr) (staff.Member, error) {
	everywhere := "password of " + staff.Key(name)
	counters := countersOf(everywhere, from)
	// Hashing is too slow for the writer, so it comes between two commands. The first spares
	// it for a caller who is locked out, and the second counts the guess.
	before, err := store.Do(ctx, f.service.Writer(), f.lockCounters(counters), func(tx store.Tx) (staff.Member, error) {
		m, found := staff.Get(tx, name)
		return m, f.checkLockout(tx, f.logins, counters.of(found))
	})
	var matches bool
	if err == nil {
		matches, err = f.hasher.Verify(ctx, before.PasswordHash, password)
	}
	if err != nil {
		return f.admitStaff(before, from, err)
	}
	locks := f.lockCounters(counters)
	if before.Name != "" {
		locks = f.lockCounters(counters, everywhere)
	}
	m, err := store.Do(ctx, f.service.Writer(), locks, func(tx store.Tx) (staff.Member, error) {
		m, found := staff.Get(tx, name)
		found = found && m.PasswordHash == before.PasswordHash
		if found {
			if err := f.checkLockout(tx, f.passwords, everywhere); err != nil {
				return m, err
			}
			if !matches {
				f.passwords.Fail(tx, everywhere, f.service.Now())
			}
		}
		return m, f.count(tx, counters, found, found && matches, "the name or the password is wrong")
	})
	return f.admitStaff(m, from, err)
}

// admitStaff logs a refusal under the member's stored name. The name as typed could be a
// password in the wrong field.
func (f *Framework) admitStaff(m staff.Member, from netip.Addr, err error) (staff.Member, error) {
	if reason, refused := errors.AsType[types.Reason](err); refused {
		f.logRefusedLogin(m.Name, from, string(reason), "parlay staff set gives a person a new password or token")
	}
	if err != nil {
		return staff.Member{}, err
	}
	return m, nil
}
