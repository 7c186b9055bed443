package fw_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/types"
)

func TestServicePropertiesBecomeTerms(t *testing.T) {
	g := gatewaytest.Start(t, func(s *gatewaytest.Server) {
		s.Settings.Accounts.CountryCode, s.Settings.Accounts.TimeZone = "44", "Asia/Tokyo"
	})
	g.Add(framework.Application{ID: "vendor", FrameworkRole: true})
	lifecycle := g.Framework.Lifecycle("vendor", catalog.Session)
	token, err := lifecycle.CreateServiceManager(t.Context(), "shop", []types.TpServiceProperty{
		{ServicePropertyName: "P_NOTIFICATION_ADDRESS_RANGES", ServicePropertyValueList: []string{"077*"}},
		{ServicePropertyName: "P_HISTORY_ALLOWED", ServicePropertyValueList: []string{"1998-12-04 10:30", "1999-12-04 10:30"}},
	}, "local")
	if err != nil {
		t.Fatal(err)
	}
	spec, err := g.Service.Describe(t.Context(), token)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(spec.Terms.NotificationRanges, spec.Terms.HistoryFrom); got != "[tel:+4477*] 1998-12-04 01:30:00 +0000 UTC" {
		t.Errorf("the terms are %s", got)
	}
	_, err = lifecycle.CreateServiceManager(t.Context(), "shop", []types.TpServiceProperty{{ServicePropertyName: "P_COLOUR"}}, "unknown")
	if !errors.Is(err, types.P_INVALID_PROPERTY) {
		t.Errorf("an unknown property: got %v", err)
	}
}
