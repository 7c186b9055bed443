package am

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A Provision is a notification that the network has set up for an application.
// Each of the application's managers gets it after enableNotifications.
type Provision struct {
	ID          int32  `json:"id"`
	Application string `json:"application"`
	Criteria
}

// Provide adds a provision, and returns it with its ID. If the application has an equal
// one it returns that, so that a retry does not double the notifications.
func (o Operator) Provide(ctx context.Context, p Provision) (Provision, error) {
	return store.Do(ctx, o.s.writer, nil, func(tx store.Tx) (Provision, error) {
		app, err := o.s.catalog.agreed(p.Application)
		if err != nil {
			return p, err
		}
		p.Criteria, err = o.s.provisionable(app.agreement, p.Criteria)
		if err != nil {
			return p, err
		}
		for n := range app.provisions {
			if slices.Equal(n.Events, p.Events) && slices.Equal(n.Users, p.Users) {
				p.ID = n.id
				return p, nil
			}
		}
		p.ID = int32(nextID(tx, "provisions"))
		provisionTable.Put(tx, strconv.Itoa(int(p.ID)), p)
		return p, nil
	})
}

// provisionable refuses criteria of which some part could never be reported.
func (s *Service) provisionable(a *types.Agreement, given Criteria) (Criteria, error) {
	criteria := Criteria{Events: given.Events}
	for _, w := range given.Users {
		balanceType, err := s.watchedType(new(ledger.Account), w.Type)
		if err != nil {
			return given, err
		}
		if _, some := w.Range.Intersect(w.Range); !some || len(agreement.CommonRanges([]types.Range{w.Range}, a.Ranges)) == 0 {
			return given, types.ErrInvalidCriteria.Errorf("the range %q is outside the application's agreement", w.Range)
		}
		criteria.Users = append(criteria.Users, Watch{w.Range, balanceType})
	}
	if err := criteria.normalize(); err != nil {
		return given, err
	}
	if len(agreement.Common(criteria.Events, a.Events)) == 0 {
		return given, types.ErrInvalidCriteria.Errorf("the events are outside the application's agreement")
	}
	return criteria, nil
}

// Provisions lists the provisions by ID.
func (o Operator) Provisions(ctx context.Context) ([]Provision, error) {
	return store.Do(ctx, o.s.writer, nothing, func(store.Tx) ([]Provision, error) {
		provisions := []Provision{}
		for _, n := range o.s.catalog.provisions {
			provisions = append(provisions, Provision{n.id, n.provisioned.id, n.Criteria})
		}
		slices.SortFunc(provisions, func(a, b Provision) int { return cmp.Compare(a.ID, b.ID) })
		return provisions, nil
	})
}

// Withdraw removes a provision.
func (o Operator) Withdraw(ctx context.Context, id int32) error {
	key := strconv.Itoa(int(id))
	return o.s.exec(ctx, nil, func(tx store.Tx) error {
		if o.s.catalog.provisions[key] == nil {
			return types.ErrNotFound.Errorf("there is no provisioned notification %d", id)
		}
		provisionTable.Delete(tx, key)
		return nil
	})
}
