package frame

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

const destroyBytes = "\x92\xb5destroyServiceManager\x91\xa11"

func TestLifecycleBytes(t *testing.T) {
	currencies := []types.TpServiceProperty{{ServicePropertyName: "P_CURRENCY_ALLOWED", ServicePropertyValueList: []string{"EUR"}}}
	for want, call := range map[string]LifecycleCall{
		"\x92\xb4createServiceManager\x93\xa4shop\x91\x82\xb3ServicePropertyName\xb2P_CURRENCY_ALLOWED\xb8ServicePropertyValueList\x91\xa3EUR\xa11": {
			Application: "shop", Properties: currencies, Instance: "1",
		},
		destroyBytes: {Destroy: true, Instance: "1"},
	} {
		var w pack.Writer
		var r pack.Reader
		var got LifecycleCall
		call.Write(&w)
		r.Reset([]byte(want))
		if err := got.Read(&r); err != nil || string(w.Bytes()) != want || !cmp.Equal(got, call) {
			t.Errorf("wrote %q, and read %+v, %v", w.Bytes(), got, err)
		}
	}
}

func TestMalformedLifecycleCalls(t *testing.T) {
	for _, input := range []string{
		"", "\x90", "\x92\xa4open\x90", destroyBytes[:len(destroyBytes)-1], destroyBytes + destroyBytes,
		"\x92\xb4createServiceManager\x91\xa11", "\x92\xb4createServiceManager\x93\xa0\xdd\xff\xff\xff\xff",
	} {
		var r pack.Reader
		r.Reset([]byte(input))
		if err := new(LifecycleCall).Read(&r); !errors.Is(err, types.ErrProtocol) {
			t.Errorf("%q: got %v", input, err)
		}
	}
}
