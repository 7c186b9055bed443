package ws_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// undefined is what msgpackr writes for JavaScript's undefined.
func undefined() msgpack.RawMessage { return unhex("d4 00 00") }

// openAndDebit is one message that opens a session and debits EUR 0.10, with every
// number a float and the optional keys nil or undefined.
func openAndDebit(t *testing.T, open object) []byte {
	user := object{"Plan": 5.0, "AddrString": "+447700900001", "Name": nil, "SubAddressString": undefined()}
	amount := object{"Currency": "EUR", "ValuePartA": 0.0, "ValuePartB": 10.0, "Exponent": 2.0, "AdditionalInfo": undefined()}
	return slices.Concat(
		encode(t, array{"open", open}),
		encode(t, array{"call", 1.0, "setCallback", array{float64(1 << 40)}}),
		encode(t, array{"call", float64(1 << 53), "updateBalanceReq", array{user, true, amount, 0.0}}),
	)
}

func TestWhatJavaScriptEncodersSendIsRead(t *testing.T) {
	t.Parallel()
	c := wstest.Connect(t, gatewaytest.Start(t).Config())
	c.WriteBytes(openAndDebit(t, object{"client": float64(1<<53 - 1), "attempt": 0.0, "ack": undefined()}))
	c.Next() // opened
	c.Next() // setCallback's return
	m := c.Next()
	if res, ok := m.Result.(*op.UpdateBalanceRes); !ok || m.Call != 1<<53 || res.Balance.BalanceInfo.ValuePartB != 9990 {
		t.Errorf("got %+v", m)
	}
}

func TestABlankTokenDoesNotApplyResentChangesAgain(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	for _, token := range []any{nil, undefined(), ""} {
		c := wstest.Connect(t, s.Config())
		c.WriteBytes(openAndDebit(t, object{"token": token}))
		_, err := c.Read()
		wantError(t, err, types.ErrProtocol)
		if err == nil || !strings.Contains(err.Error(), "open.token") {
			t.Errorf("%v: the error does not name the key: %v", token, err)
		}

		// With nothing that could be applied twice, it opens a new session.
		c = wstest.Connect(t, s.Config())
		c.WriteBytes(slices.Concat(encode(t, array{"open", object{"token": token}}), encode(t, array{"call", 1, "setCallback", array{1}})))
		c.Number++
		c.Next() // opened
		c.Next() // setCallback's return
		wantBalance(t, c, 10000)
	}
}

func TestAnErrorInOpenNamesItsKey(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	for key, value := range (object{"token": 7, "ack": -1, "client": 0.25, "attempt": "1"}) {
		c := wstest.Connect(t, s.Config())
		c.WriteBytes(encode(t, array{"open", object{key: value}}))
		if _, err := c.Read(); err == nil || !strings.Contains(err.Error(), "open."+key+": ") {
			t.Errorf("%s: %v", key, err)
		}
	}
}
