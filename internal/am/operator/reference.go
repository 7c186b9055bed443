package operator

import (
	"context"
	"errors"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/types"
)

// A Found is what one application, or the operator, has done under a reference.
type Found struct {
	Application string
	// Result is that of an [am.LookUp]. It is empty if the history no longer has the entries.
	am.Result
}

// FindReference looks a reference up among the operator's own and every application's.
func (o Operator) FindReference(ctx context.Context, reference string) ([]Found, error) {
	owners, err := run(ctx, o, am.LockNothing, func(*am.Tx) ([]string, error) {
		return o.service.ReferenceOwners(), nil
	})
	if err != nil {
		return nil, err
	}
	commands := make([]am.Command, len(owners))
	for i, owner := range owners {
		commands[i] = am.Command{Operation: &am.LookUp{Named: am.Named{Reference: reference, Application: owner}}}
	}
	outcomes, err := o.service.DoAll(ctx, commands...)
	var found []Found
	for i, outcome := range outcomes {
		if !errors.Is(outcome.Refusal, types.ErrUnknownReference) {
			found = append(found, Found{owners[i], outcome.Result})
		}
	}
	return found, err
}
