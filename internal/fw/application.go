package fw

import (
	"context"
	"crypto/rand"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

const applicationTable store.Table[framework.Application] = "applications"

func (f *Framework) load(tx store.Tx, id string) (*framework.Application, error) {
	if appid.WellFormed(id) {
		if a, found := applicationTable.Get(tx, id); found {
			a.Agreement, _ = f.service.Catalog().Agreement(tx, id)
			return &a, nil
		}
	}
	return nil, types.ErrNotFound.Errorf("there is no application %.64q", id)
}

func (f *Framework) save(tx store.Tx, a framework.Application) error {
	if err := a.Check(); err != nil {
		return err
	}
	if a.Secret == "" {
		return types.ErrInvalidArgument.Errorf("an application cannot be without a secret")
	}
	if err := checkNamesAreFree(tx, &a); err != nil {
		return err
	}
	setDomainID(tx, a.ID, a.DomainID)
	f.service.Catalog().SetAgreement(tx, a.ID, &a.Agreement)
	a.Agreement = types.Agreement{}
	applicationTable.Put(tx, a.ID, a)
	return nil
}

// change runs a command that changes applications.
func (f *Framework) change(ctx context.Context, run func(store.Tx) (*framework.Application, error)) (*framework.Application, error) {
	defer f.forgetLogins()
	return store.Do(ctx, f.service.Writer(), nil, run)
}

// Add adds an application, and generates a secret if it has none.
func (f *Framework) Add(ctx context.Context, a framework.Application) (*framework.Application, error) {
	if a.Secret == "" {
		a.Secret = rand.Text()
	}
	return f.change(ctx, func(tx store.Tx) (*framework.Application, error) { return &a, f.Put(tx, a) })
}

// Put adds an application within a command that locks everything.
func (f *Framework) Put(tx store.Tx, a framework.Application) error {
	if _, err := f.load(tx, a.ID); err == nil {
		return types.ErrExists.Errorf("the application %s exists already", a.ID)
	}
	return f.save(tx, a)
}

// Update changes an application. edit may run more than once. A new agreement applies
// at once; a new secret applies to new connections.
func (f *Framework) Update(ctx context.Context, id string, edit func(*framework.Application) error) (*framework.Application, error) {
	return f.change(ctx, func(tx store.Tx) (*framework.Application, error) {
		a, err := f.load(tx, id)
		if err == nil {
			err = edit(a)
		}
		if err != nil {
			return nil, err
		}
		a.ID = id
		return a, f.save(tx, *a)
	})
}

// Remove removes an application and ends its sessions.
func (f *Framework) Remove(ctx context.Context, id string) error {
	_, err := f.change(ctx, func(tx store.Tx) (*framework.Application, error) {
		a, err := f.load(tx, id)
		if err == nil {
			f.service.Catalog().SetAgreement(tx, id, nil)
			setDomainID(tx, id, "")
			applicationTable.Delete(tx, id)
			revokeAccess(tx, id)
			forgetInstances(tx, id)
		}
		return a, err
	})
	return err
}

// unlocked is the lock set of a command that only reads applications. It needs no lock,
// because a command that changes them locks everything.
func unlocked(*store.LockSet) {}

// Application returns an application, or fails with [types.ErrNotFound].
func (f *Framework) Application(ctx context.Context, id string) (*framework.Application, error) {
	return store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (*framework.Application, error) { return f.load(tx, id) })
}

// Applications lists the applications by ID.
func (f *Framework) Applications(ctx context.Context) ([]framework.Application, error) {
	return store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (all []framework.Application, _ error) {
		for id, a := range applicationTable.Scan(tx, "", "", 1<<30) {
			a.Agreement, _ = f.service.Catalog().Agreement(tx, id)
			all = append(all, a)
		}
		return all, nil
	})
}
