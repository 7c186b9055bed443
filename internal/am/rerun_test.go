package am_test

import (
	"errors"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/types"
)

func TestARefusalStandsWhenItsBatchRunsAgain(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Options.WrapStore = storetest.Rerun })
	change := operator.Amendment{Type: "Vioce", Expires: new(f.server.Now().Add(time.Hour))}
	if a, err := f.server.Operator.Amend(t.Context(), "tel:"+rich, change); !errors.Is(err, types.ErrUnknownBalanceType) {
		t.Errorf("got %v, and the balances %v", err, a.Balances)
	}
}
