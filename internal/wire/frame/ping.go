package frame

import (
	"time"

	"github.com/gorilla/websocket"
)

// HandlePings answers pings, and moves the read deadline to silence from now at each ping or pong.
//
// The library's own handler writes the pong from the reader and gives it a second. Behind a
// full socket that stalls the reader, and then fails the connection for good. Here a goroutine
// writes the pong and may wait for silence. If more pings come meanwhile, only the latest is
// answered, as RFC 6455 allows.
func HandlePings(socket *websocket.Conn, silence time.Duration) {
	heard := func(string) error { return socket.SetReadDeadline(time.Now().Add(silence)) }
	latest, turn := make(chan string, 1), make(chan struct{}, 1)
	socket.SetPongHandler(heard)
	socket.SetPingHandler(func(data string) error {
		select {
		case <-latest: // its goroutine is still waiting, and takes this one instead
		default:
			go func() { // closing the socket ends it
				turn <- struct{}{}
				defer func() { <-turn }()
				data := <-latest
				_ = socket.WriteControl(websocket.PongMessage, []byte(data), time.Now().Add(silence)) // the next write fails too
			}()
		}
		latest <- data
		return heard(data)
	})
}
