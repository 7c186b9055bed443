package ws_test

import (
	"encoding/base64"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

func TestLifecycleConnection(t *testing.T) {
	config := gatewaytest.Start(t).Add(framework.Application{ID: "harness", FrameworkRole: true})
	dialer := websocket.Dialer{Subprotocols: []string{"parlay.v1"}}
	credentials := http.Header{"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte("harness:"+config.Secret))}}
	socket, response, err := dialer.Dial(config.URL+"/lifecycle", credentials)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	defer socket.Close()
	_ = socket.SetReadDeadline(time.Now().Add(30 * time.Second))
	const destroy = "\x92\xb5destroyServiceManager\x91\xa11"
	for _, step := range [][2]string{
		{"\x92\xb4createServiceManager\x93\xa4shop\x90\xa11", "\x92\xa6return"},
		{destroy, "\x92\xa6return\xc0"},
		{destroy, "\x92\xa9exception\x84\xa6Reason\xa9not-found"},
		{"\xc1", "\x92\xa5error\x82\xa6Reason\xaeprotocol-error"},
	} {
		if err := socket.WriteMessage(websocket.BinaryMessage, []byte(step[0])); err != nil {
			t.Fatal(err)
		}
		if _, got, err := socket.ReadMessage(); !strings.HasPrefix(string(got), step[1]) {
			t.Fatalf("%q: got %q, %v", step[0], got, err)
		}
	}
	if _, _, err := socket.ReadMessage(); !websocket.IsCloseError(err, websocket.ClosePolicyViolation) {
		t.Errorf("after the error: %v", err)
	}
}
