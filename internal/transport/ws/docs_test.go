package ws_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/ws/wstest"
)

// TestTheDocumentedExchange plays the bytes of docs/protocol.md. There a line that
// starts with > is the client's, one with < the server's, and # starts a comment.
func TestTheDocumentedExchange(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../../docs/protocol.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```bytes\r?\n(.*?)```").FindAllSubmatch(page, -1)
	if len(blocks) != 2 {
		t.Fatalf("the page has %d exchanges", len(blocks))
	}
	for i, subprotocol := range []string{"parlay.v1", "parlay.v1.compact"} {
		play(t, wstest.ConnectWith(t, gatewaytest.Start(t).Config(), subprotocol), string(blocks[i][1]))
	}
}

func play(t *testing.T, c *wstest.Conn, exchange string) {
	t.Helper()
	messages := strings.Split(strings.ReplaceAll(exchange, "\r", ""), "\n\n")
	if len(messages) < 6 {
		t.Fatalf("the exchange has only %d messages", len(messages))
	}
	for _, message := range messages {
		digits := regexp.MustCompile(`(?m)#.*$|[<>\s]`).ReplaceAllString(message, "")
		digits, cut := strings.CutSuffix(digits, "...")
		want, err := hex.DecodeString(digits)
		if err != nil {
			t.Fatalf("%v in\n%s", err, message)
		}
		if message[0] == '>' {
			c.WriteBytes(want)
			continue
		}
		if _, got, err := c.ReadMessage(); err != nil || !bytes.Equal(got, want) && (!cut || !bytes.HasPrefix(got, want)) {
			t.Fatalf("got % x, %v; want\n%s", got, err, message)
		}
	}
}
