package types_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/osa-am/parlay/types"
)

func TestEnumText(t *testing.T) {
	for _, c := range []struct {
		plan  types.TpAddressPlan
		text  string
		valid bool
	}{
		{0, `"P_ADDRESS_PLAN_NOT_PRESENT"`, true},
		{5, `"P_ADDRESS_PLAN_E164"`, true},
		{14, `"P_ADDRESS_PLAN_NATIONAL"`, true},
		{15, `"TpAddressPlan(15)"`, false},
		{-1, `"TpAddressPlan(-1)"`, false},
	} {
		text, err := json.Marshal(c.plan)
		if err != nil || string(text) != c.text || c.plan.Valid() != c.valid {
			t.Errorf("%d: text %s, valid %v, error %v", c.plan, text, c.plan.Valid(), err)
		}
		back := types.TpAddressPlan(99)
		if err := json.Unmarshal(text, &back); err != nil || back != c.plan {
			t.Errorf("%s read as %d, error %v", text, back, err)
		}
	}
	for _, text := range []string{"", "5", "E164", "TpAddressPlan(5)", "TpAddressPlan(15"} {
		var plan types.TpAddressPlan
		if err := plan.UnmarshalText([]byte(text)); err == nil || !strings.Contains(err.Error(), "P_ADDRESS_PLAN_E164") {
			t.Errorf("%q: got %v, want an error that lists the names", text, err)
		}
	}
}
