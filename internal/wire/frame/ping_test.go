package frame_test

import (
	"bufio"
	"errors"
	"net"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/wire/frame"
)

// hijacked is the server's end of a pipe, as net/http would hand it over.
type hijacked struct {
	http.ResponseWriter
	conn net.Conn
}

func (h hijacked) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	return h.conn, bufio.NewReadWriter(bufio.NewReader(h.conn), bufio.NewWriter(h.conn)), nil
}

// piped returns two sockets with no buffer between them, so that each is always full.
func piped(t *testing.T) (server, client *websocket.Conn) {
	near, far := net.Pipe()
	t.Cleanup(func() { near.Close(); far.Close() })
	upgraded := make(chan *websocket.Conn, 1)
	go func() {
		if request, err := http.ReadRequest(bufio.NewReader(near)); err == nil {
			socket, _ := new(websocket.Upgrader).Upgrade(hijacked{conn: near}, request, nil)
			upgraded <- socket
		}
	}()
	dialer := websocket.Dialer{NetDial: func(string, string) (net.Conn, error) { return far, nil }}
	client, response, err := dialer.Dial("ws://pipe", nil)
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	return <-upgraded, client
}

func TestAPeerThatPingsAndIsSlowToReadKeepsItsConnection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const silence = 45 * time.Second
		server, client := piped(t)
		frame.HandlePings(server, silence)
		echoed := make(chan error, 1)
		go func() {
			_ = server.SetReadDeadline(time.Now().Add(time.Second)) // pings move it
			kind, message, err := server.ReadMessage()
			echoed <- errors.Join(err, server.WriteMessage(kind, message))
		}()
		for _, data := range []string{"1", "2", "3"} {
			if err := client.WriteControl(websocket.PingMessage, []byte(data), time.Now().Add(time.Millisecond)); err != nil {
				t.Fatalf("ping %s was not read: %v", data, err)
			}
			time.Sleep(silence / 4)
		}
		var pongs []string
		client.SetPongHandler(func(data string) error { pongs = append(pongs, data); return nil })
		time.AfterFunc(time.Second, func() { _ = client.WriteMessage(websocket.BinaryMessage, []byte("echo")) })
		_ = client.SetReadDeadline(time.Now().Add(silence))
		if _, message, err := client.ReadMessage(); err != nil || string(message) != "echo" || <-echoed != nil || !slices.Equal(pongs, []string{"1", "3"}) {
			t.Errorf("got the pongs %v, then %q and %v", pongs, message, err)
		}
	})
}
