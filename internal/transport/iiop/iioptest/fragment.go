package iioptest

import (
	"bytes"
	"errors"
	"io"
	"net"

	"github.com/osa-am/parlay/internal/transport/iiop/giop"
)

// A fragmenter cuts the messages of each write, which are whole, as the JDK's
// ORB does.
type fragmenter struct {
	net.Conn
	size int
}

func (f fragmenter) Write(batch []byte) (int, error) {
	reader := giop.NewReader(bytes.NewReader(batch), len(batch))
	var frames net.Buffers
	for {
		m, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			_, err = frames.WriteTo(f.Conn)
			return len(batch), err
		case err != nil:
			return 0, err
		case m.Version == giop.V10:
			frames = append(frames, m.Bytes)
		default:
			frames = append(frames, giop.Split(m.Bytes, f.size)...)
		}
	}
}
