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

const (
	createInstance  = "\x92\xb4createServiceManager\x93\xa4shop\x90\xa11"
	destroyInstance = "\x92\xb5destroyServiceManager\x91\xa11"
)

// dialLifecycle returns a connection, and a function that checks how an answer on it starts.
func dialLifecycle(t *testing.T, g *gatewaytest.Server) (_ *websocket.Conn, exchange func(call, want string)) {
	config := g.Add(framework.Application{ID: "harness", FrameworkRole: true})
	dialer := websocket.Dialer{Subprotocols: []string{"parlay.v1"}}
	credentials := http.Header{"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte("harness:"+config.Secret))}}
	socket, response, err := dialer.Dial(config.URL+"/lifecycle", credentials)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	t.Cleanup(func() { socket.Close() })
	_ = socket.SetReadDeadline(time.Now().Add(30 * time.Second))
	return socket, func(call, want string) {
		t.Helper()
		if err := socket.WriteMessage(websocket.BinaryMessage, []byte(call)); err != nil {
			t.Fatal(err)
		}
		if _, got, err := socket.ReadMessage(); !strings.HasPrefix(string(got), want) {
			t.Fatalf("%q: got %q, %v", call, got, err)
		}
	}
}

func TestALifecycleConnectionDoesNotPassToANewOwnerOfItsID(t *testing.T) {
	g := gatewaytest.Start(t)
	_, exchange := dialLifecycle(t, g)
	if err := g.Framework.Remove(t.Context(), "harness"); err != nil {
		t.Fatal(err)
	}
	g.Add(framework.Application{ID: "harness", FrameworkRole: true})
	exchange(createInstance, "\x92\xa5error\x82\xa6Reason\xacunauthorized")
}

func TestLifecycleConnection(t *testing.T) {
	socket, exchange := dialLifecycle(t, gatewaytest.Start(t))
	exchange(createInstance, "\x92\xa6return")
	exchange(destroyInstance, "\x92\xa6return\xc0")
	exchange(destroyInstance, "\x92\xa9exception\x84\xa6Reason\xa9not-found")
	exchange("\xc1", "\x92\xa5error\x82\xa6Reason\xaeprotocol-error")
	if _, _, err := socket.ReadMessage(); !websocket.IsCloseError(err, websocket.ClosePolicyViolation) {
		t.Errorf("after the error: %v", err)
	}
}
