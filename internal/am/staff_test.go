package am_test

import (
	"errors"
	"strconv"
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A viewer has no limit, so a demotion must not free a request that was admitted before it.
func TestADemotionStopsARequestInProgress(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	login, err := s.Framework.AddStaff(t.Context(), "maria", fw.StaffChange{Role: staff.Agent, Limit: new(types.Unit)})
	if err != nil {
		t.Fatal(err)
	}
	admitted := staff.NewContext(t.Context(), login.Member)
	if _, err := s.Framework.ChangeStaff(t.Context(), "maria", fw.StaffChange{Role: staff.Viewer}); err != nil {
		t.Fatal(err)
	}
	credit := &am.Update{User: am.User{Address: "tel:+447700900001"}, Money: am.Money{Amount: 1000 * types.Unit}}
	if _, err := s.Service.Do(admitted, am.Command{Operation: credit}); !errors.Is(err, staff.ErrForbidden) {
		t.Errorf("the credit got %v", err)
	}
}

func TestALimitCoversBalancesWhoseSumOverflows(t *testing.T) {
	t.Parallel()
	account := operator.NewAccount{Address: "tel:+447700900010", Currency: "EUR"}
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) {
		for i := range 10 {
			name := "Bundle" + strconv.Itoa(i)
			s.Settings.Accounts.BalanceTypes = append(s.Settings.Accounts.BalanceTypes, name)
			account.Balances = append(account.Balances, ledger.Balance{Type: name, Amount: types.MaxAmount})
		}
	})
	login, err := s.Framework.AddStaff(t.Context(), "maria", fw.StaffChange{Role: staff.Agent, Limit: new(types.Unit)})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.Operator.OpenAccount(staff.NewContext(t.Context(), login.Member), account); !errors.Is(err, staff.ErrForbidden) {
		t.Errorf("opening it got %v", err)
	}
}
