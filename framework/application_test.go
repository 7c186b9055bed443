package framework_test

import (
	"errors"
	"net/netip"
	"strings"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/types"
)

func TestCheckRefuses(t *testing.T) {
	for _, a := range []framework.Application{
		{},
		{ID: "operator"},
		{ID: "a:b"},
		{ID: "-a"},
		{ID: strings.Repeat("a", 65)},
		{ID: "a", Secret: "1234567"},
		{ID: "a", Secret: strings.Repeat("s", 257), ShortSecret: true},
		{ID: "a", DomainID: strings.Repeat("d", 257)},
		{ID: "a", DomainID: "line\nbreak"},
		{ID: "a", DomainID: "\xff"},
		{ID: "a", Secret: strings.Repeat("s", 257)},
		{ID: "a", CallbackHosts: []string{"http://app.example"}},
		{ID: "a", TrustedFrom: []netip.Prefix{{}}},
		{ID: "a", NullAuthenticationFrom: []netip.Prefix{{}}},
	} {
		if err := a.Check(); !errors.Is(err, types.ErrInvalidArgument) {
			t.Errorf("%+v: got %v", a, err)
		}
	}
}
