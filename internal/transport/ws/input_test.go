package ws_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// The library's own encoder writes these, as a client that we did not write would.
type (
	array  = []any
	object = map[string]any
)

func encode(t *testing.T, value array) []byte {
	encoded, err := msgpack.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func unhex(text string) []byte {
	b, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return b
}

func TestAMalformedMessageChangesNothing(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	bystander := session(t, s.Config())
	const call = "94 a4 63616c6c 03 a1 78"
	for name, tail := range map[string][]byte{
		"not MessagePack": {0xc1},
		"not an array":    {0x01},
		"empty array":     {0x90},
		"cut short":       unhex("94 a4 6361"),
		"false length":    unhex(call + "dd ffffffff"),
		"false text":      unhex(call + "91 db 7fffffff 00"),
		"deep nesting":    append(append(unhex(call), bytes.Repeat([]byte{0x91}, 32)...), 0),
		"unknown kind":    encode(t, array{"hello"}),
		"second open":     encode(t, array{"open", object{}}),
		"number 0":        encode(t, array{"call", 0, "getNotification", array{}}),
		"number too big":  encode(t, array{"call", uint64(1) << 63, "getNotification", array{}}),
		"number repeated": encode(t, array{"call", 2, "getNotification", array{}}),
		"ack ahead":       encode(t, array{"ack", 99}),
	} {
		t.Run(name, func(t *testing.T) {
			c := session(t, s.Config())
			var w pack.Writer
			frame.WriteCall(&w, 2, debit(1))
			c.WriteBytes(append(w.Bytes(), tail...))
			wantError(t, c.Last(), types.ErrProtocol)
			wantBalance(t, resume(t, s, c, 1), 10000)
		})
	}
	wantBalance(t, bystander, 10000)
}

func TestACallThatCannotBeReadRaises(t *testing.T) {
	t.Parallel()
	c := session(t, gatewaytest.Start(t).Config())
	user := object{"Plan": 5, "AddrString": "+447700900001"}
	amount := func(key string, value any) object {
		o := object{"Currency": "EUR", "ValuePartA": 0, "ValuePartB": 5, "Exponent": 2}
		o[key] = value
		return o
	}
	for _, bad := range []struct {
		method    string
		arguments array
		want      error
		names     string
	}{
		{"updateBalanceReq", array{user, true, amount("ValuePartB", int64(1)<<32+5), 0}, types.P_TASK_REFUSED, "amount.ValuePartB"},
		{"updateBalanceReq", array{user, true, amount("ValuePartB", 5.5), 0}, types.P_TASK_REFUSED, "amount.ValuePartB"},
		{"updateBalanceReq", array{user, true, amount("Exponent", nil), 0}, types.P_TASK_REFUSED, "amount.Exponent"},
		{"updateBalanceReq", array{user, true, amount("AdditionalInfo", "\xff"), 0}, types.P_TASK_REFUSED, "amount.AdditionalInfo"},
		{"updateBalanceReq", array{user, true, amount("Tip", 1), 0}, types.P_TASK_REFUSED, "Tip"},
		{"updateBalanceReq", array{user, 1, amount("Exponent", 2), 0}, types.P_TASK_REFUSED, "debit"},
		{"updateBalanceReq", array{user}, types.P_TASK_REFUSED, "4"},
		{"stealMoney", array{user}, types.P_METHOD_NOT_SUPPORTED, "stealMoney"},
		{"updateBalanceRes", array{}, types.P_METHOD_NOT_SUPPORTED, "updateBalanceRes"},
	} {
		c.Number++
		c.WriteBytes(encode(t, array{"call", c.Number, bad.method, bad.arguments}))
		if m := c.Next(); m.Call != c.Number || m.Exception == nil || !errors.Is(m.Exception, bad.want) || !strings.Contains(m.Exception.ExtraInformation, bad.names) {
			t.Errorf("%s %v: %v", bad.method, bad.arguments, m.Exception)
		}
	}
	wantBalance(t, c, 10000)
}

func TestMessagesOfTheWrongSortOrSize(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	c := session(t, s.Config())
	wantError(t, c.WriteMessage(websocket.TextMessage, []byte(`["end"]`)), nil)
	wantError(t, c.Last(), types.ErrProtocol)

	ack := encode(t, array{"ack", 0})
	c = session(t, s.Config())
	c.WriteBytes(bytes.Repeat(ack, 1<<20/len(ack)))
	wantBalance(t, c, 10000)
	c.WriteBytes(bytes.Repeat(ack, 1<<20/len(ack)+1))
	wantError(t, c.Last(), types.ErrTooLong)

	for _, first := range [][]byte{nil, ack, encode(t, array{"open", object{"tokn": "1.x"}})} {
		c = wstest.Connect(t, s.Config())
		c.WriteBytes(first)
		wantError(t, c.Last(), types.ErrProtocol)
	}
}

func TestHandshakesThatAreRefused(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Limits.Connections = 1 })
	status := func(dialer websocket.Dialer) (int, string) {
		_, response, _ := dialer.Dial(s.Local.URL, nil)
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return response.StatusCode, string(body)
	}
	if code, body := status(websocket.Dialer{Subprotocols: []string{"parlay.v0"}}); code != http.StatusBadRequest || !strings.Contains(body, "parlay.v1") {
		t.Errorf("another subprotocol: %d %s", code, body)
	}
	if code, body := status(websocket.Dialer{Subprotocols: []string{"parlay.v1"}}); code != http.StatusUnauthorized {
		t.Errorf("no credentials: %d %s", code, body)
	}
	wrong := s.Config()
	wrong.Secret += "x"
	_, err := app.Dial(t.Context(), wrong)
	wantError(t, err, types.ErrUnauthorized)

	c := session(t, s.Config())
	_, err = app.Dial(t.Context(), s.Config())
	wantError(t, err, types.ErrTooMany)
	wantBalance(t, c, 10000)
}

func TestAClientThatAnswersNoPingsIsDropped(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t, func(s *gatewaytest.Server) { s.Settings.Limits.PingInterval.Duration = 700 * time.Millisecond })
	c, pings := wstest.Open(t, s.Config()), 0
	c.SetPingHandler(func(string) error { pings++; return nil })
	if err := c.Last(); pings == 0 || !errors.Is(err, types.ErrUnavailable) || !strings.Contains(err.Error(), "nothing came from the client for 2.1s") {
		t.Errorf("after %d pings: %v", pings, err)
	}
}
