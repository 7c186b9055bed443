package ws_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

func TestHandshakesAsOtherLibrariesSpellThem(t *testing.T) {
	t.Parallel()
	config := gatewaytest.Start(t).Config()
	address := strings.Replace(config.URL, "ws", "http", 1)
	shake := func(secret, name string, values ...string) (status int, header http.Header, body string) {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
		wantError(t, err, nil)
		request.Header = http.Header{
			"Connection": {"keep-alive, Upgrade"}, "Upgrade": {"WebSocket"}, "Sec-Websocket-Version": {"13"},
			"Sec-Websocket-Key": {"AAAAAAAAAAAAAAAAAAAAAA=="}, "Sec-Websocket-Protocol": {"parlay.v1"},
		}
		request.Header[name] = values
		request.SetBasicAuth(config.Application, secret)
		response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		var said []byte
		if response.StatusCode != http.StatusSwitchingProtocols {
			said, _ = io.ReadAll(response.Body)
		}
		return response.StatusCode, response.Header, string(said)
	}
	// There are more of these than would lock the application out.
	for range 11 {
		if status, _, body := shake("a guess", "Origin", "https://elsewhere.example"); status != http.StatusBadRequest || !strings.Contains(body, "send no Origin") {
			t.Fatalf("another origin: %d %s", status, body)
		}
	}
	for _, line := range [][]string{
		{"Sec-Websocket-Protocol", "parlay.v2, parlay.v1"},
		{"Sec-Websocket-Protocol", "parlay.v2", "parlay.v1"},
		{"Sec-Websocket-Extensions", "permessage-deflate; client_max_window_bits"},
		{"Origin", strings.TrimSuffix(address, "/osa")},
	} {
		status, header, body := shake(config.Secret, line[0], line[1:]...)
		if status != http.StatusSwitchingProtocols || header.Get("Sec-WebSocket-Protocol") != "parlay.v1" || header.Get("Sec-WebSocket-Extensions") != "" {
			t.Errorf("%q: %d %v %s", line, status, header, body)
		}
	}
	if status, header, _ := shake(config.Secret, "Sec-Websocket-Version", "8"); status != http.StatusBadRequest || header.Get("Sec-WebSocket-Version") != "13" {
		t.Errorf("another version: %d %v", status, header)
	}
}
