package operator

import (
	"context"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// Provide adds a provision, and returns it with its ID. If the application has an equal
// one it returns that.
func (o Operator) Provide(ctx context.Context, p catalog.Provision) (catalog.Provision, error) {
	return run(ctx, o, nil, func(tx *am.Tx) (catalog.Provision, error) {
		app, err := o.service.Catalog().Application(p.Application)
		if err != nil {
			return p, err
		}
		criteria, err := o.checkProvision(app.Agreement, p.Criteria)
		if err != nil {
			return p, err
		}
		return catalog.Provision{ID: app.Provide(tx.Store, criteria), Application: app.ID, Criteria: criteria}, nil
	})
}

// checkProvision refuses criteria of which some part could never be reported.
func (o Operator) checkProvision(a *types.Agreement, given catalog.Criteria) (catalog.Criteria, error) {
	criteria := catalog.Criteria{Events: given.Events}
	for _, w := range given.Users {
		balanceType, err := catalog.WatchedType(&o.config.Policy, new(ledger.Account), w.Type)
		if err != nil {
			return given, err
		}
		if _, some := w.Range.Intersect(w.Range); !some || len(agreement.CommonRanges([]types.Range{w.Range}, a.Ranges)) == 0 {
			return given, types.ErrInvalidCriteria.Errorf("the range %q is outside the application's agreement", w.Range)
		}
		criteria.Users = append(criteria.Users, catalog.Watch{Range: w.Range, Type: balanceType})
	}
	if err := criteria.Normalize(); err != nil {
		return given, err
	}
	if len(agreement.Common(criteria.Events, a.Events)) == 0 {
		return given, types.ErrInvalidCriteria.Errorf("the events are outside the application's agreement")
	}
	return criteria, nil
}

// Provisions lists the provisions by ID.
func (o Operator) Provisions(ctx context.Context) ([]catalog.Provision, error) {
	return run(ctx, o, am.LockNothing, func(*am.Tx) ([]catalog.Provision, error) {
		return o.service.Catalog().Provisions(), nil
	})
}

// Withdraw removes a provision.
func (o Operator) Withdraw(ctx context.Context, id int32) error {
	_, err := run(ctx, o, nil, func(tx *am.Tx) (struct{}, error) {
		return struct{}{}, o.service.Catalog().Withdraw(tx.Store, id)
	})
	return err
}
