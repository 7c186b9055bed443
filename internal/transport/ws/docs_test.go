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
	block := regexp.MustCompile("(?s)```bytes\r?\n(.*?)```").FindSubmatch(page)
	if block == nil {
		t.Fatal("the page has no exchange")
	}
	c := wstest.Connect(t, gatewaytest.Start(t).Config())
	messages := strings.Split(strings.ReplaceAll(string(block[1]), "\r", ""), "\n\n")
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
