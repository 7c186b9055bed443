package fw

import (
	"context"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/fw/appid"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// domainTable maps the fingerprint of an application's DomainID to its ID. It changes
// together with applicationTable.
const domainTable store.Table[string] = "applications.domains"

// ownerOf returns the ID of the application that has a name as its DomainID or its ID, or "".
func ownerOf(tx store.Tx, name string) string {
	if id, found := domainTable.Get(tx, fingerprint(name)); found {
		return id
	}
	if !appid.WellFormed(name) {
		return ""
	}
	a, _ := applicationTable.Get(tx, name)
	return a.ID
}

// checkNamesAreFree refuses an ID or a DomainID that leads to another application.
func checkNamesAreFree(tx store.Tx, a *framework.Application) error {
	for _, name := range []string{a.ID, a.DomainID} {
		owner := ownerOf(tx, name)
		if owner != "" && owner != a.ID {
			return types.ErrExists.Errorf("the application %s logs in over CORBA as %q already", owner, name)
		}
	}
	return nil
}

// setDomainID updates domainTable for an application whose own row is about to change.
func setDomainID(tx store.Tx, id, domainID string) {
	old, _ := applicationTable.Get(tx, id)
	if old.DomainID != "" {
		domainTable.Delete(tx, fingerprint(old.DomainID))
	}
	if domainID != "" {
		domainTable.Put(tx, fingerprint(domainID), id)
	}
}

// byDomainID returns the application that logs in over CORBA under a name, or fails
// with [types.ErrNotFound].
func (f *Framework) byDomainID(ctx context.Context, name string) (*framework.Application, error) {
	return store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (*framework.Application, error) {
		return f.load(tx, ownerOf(tx, name))
	})
}
