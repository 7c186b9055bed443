package frame

import (
	"time"

	"github.com/gorilla/websocket"
)

// Heed has each ping or pong give the peer another silence to speak in, and answers pings.
//
// The library's own handler writes the pong from the reader and gives it a second. Behind a
// full socket that stalls the reader, and then fails the connection for good. Here one pong
// at a time waits as long as the peer may be silent, and only the latest ping is answered
// next, as RFC 6455 allows.
func Heed(socket *websocket.Conn, silence time.Duration) {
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
