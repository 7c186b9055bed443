package fw_test

import (
	"errors"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

func TestASecretCannotBeTakenAway(t *testing.T) {
	_, err := gatewaytest.Start(t).Framework.Update(t.Context(), "demo", func(a *framework.Application) error {
		a.Secret = ""
		return nil
	})
	if !errors.Is(err, types.ErrInvalidArgument) {
		t.Errorf("got %v", err)
	}
}
