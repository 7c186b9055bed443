// Package wstest is a bare client of the WebSocket protocol. Unlike package app it does
// nothing by itself, so a test sees each message and can misbehave.
package wstest

import (
	"encoding/base64"
	"net/http"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
)

// patience is far more than any answer takes, however busy the machine.
const patience = 30 * time.Second

// A Conn is one connection. Its methods end the test when they cannot do their job.
type Conn struct {
	*websocket.Conn
	Opened frame.Opened
	// Number is that of the latest call.
	Number uint64

	t             testing.TB
	reader        pack.Reader
	notifications []op.Message
}

// Connect makes the handshake, and sends nothing.
func Connect(t testing.TB, config app.Config) *Conn {
	t.Helper()
	return ConnectWith(t, config, frame.Subprotocol)
}

// ConnectWith is Connect with a choice of subprotocol.
func ConnectWith(t testing.TB, config app.Config, subprotocol string) *Conn {
	t.Helper()
	dialer := websocket.Dialer{Subprotocols: []string{subprotocol}, TLSClientConfig: config.TLS, HandshakeTimeout: patience}
	credentials := base64.StdEncoding.EncodeToString([]byte(config.Application + ":" + config.Secret))
	socket, response, err := dialer.Dial(config.URL, http.Header{"Authorization": {"Basic " + credentials}})
	if err != nil {
		t.Fatalf("connecting: %v", err)
	}
	response.Body.Close()
	t.Cleanup(func() { socket.Close() })
	return &Conn{Conn: socket, t: t, reader: pack.Reader{Form: frame.FormOf(subprotocol)}}
}

// Open connects and opens a session, or resumes that of config.Token at config.Handled.
func Open(t testing.TB, config app.Config) *Conn {
	t.Helper()
	c := Connect(t, config)
	if err := c.TryOpen(config.Token, config.Handled); err != nil {
		t.Fatalf("opening a session: %v", err)
	}
	return c
}

// TryOpen sends "open", and returns the server's refusal.
func (c *Conn) TryOpen(token string, ack uint64) error {
	c.t.Helper()
	c.Write(func(w *pack.Writer) { frame.WriteOpen(w, op.Open{Token: token, Ack: ack}) })
	value, err := c.Read()
	if err == nil {
		c.Opened, c.Number = *value.Opened, value.Opened.LastCall
	}
	return err
}

// Write sends one message.
func (c *Conn) Write(compose func(*pack.Writer)) {
	c.t.Helper()
	w := pack.Writer{Form: c.reader.Form}
	compose(&w)
	c.WriteBytes(w.Bytes())
}

// WriteBytes sends one message, whatever is in it.
func (c *Conn) WriteBytes(message []byte) {
	c.t.Helper()
	if err := c.WriteMessage(websocket.BinaryMessage, message); err != nil {
		c.t.Fatalf("writing: %v", err)
	}
}

// Send makes calls, in one message, without waiting for their answers.
func (c *Conn) Send(calls ...op.Call) {
	c.t.Helper()
	c.Write(func(w *pack.Writer) {
		for _, call := range calls {
			c.Number++
			frame.WriteCall(w, c.Number, call)
		}
	})
}

// Ack acknowledges up to a sequence number.
func (c *Conn) Ack(seq uint64) {
	c.t.Helper()
	c.Write(func(w *pack.Writer) { frame.WriteAck(w, seq) })
}

// Read returns the next thing that the server says, or why it says no more.
func (c *Conn) Read() (value frame.FromServer, err error) {
	if !c.reader.More() {
		if err := c.SetReadDeadline(time.Now().Add(patience)); err != nil {
			return value, err
		}
		_, message, err := c.ReadMessage()
		if err != nil {
			return value, err
		}
		c.reader.Reset(message)
	}
	err = value.Read(&c.reader)
	return value, err
}

// Next returns the next message.
func (c *Conn) Next() op.Message {
	c.t.Helper()
	value, err := c.Read()
	if err != nil {
		c.t.Fatalf("reading: %v", err)
	}
	return value.Message
}

// Last reads to the end of the connection, and returns why it has ended.
func (c *Conn) Last() error {
	for {
		if _, err := c.Read(); err != nil {
			return err
		}
	}
}

// Call makes a call and returns its answer. It puts notifications aside.
func (c *Conn) Call(call op.Call) op.Message {
	c.t.Helper()
	for c.Send(call); ; {
		switch m := c.Next(); m.Call {
		case c.Number:
			return m
		case 0:
			c.notifications = append(c.notifications, m)
		default:
			c.t.Fatalf("call %d was answered while call %d was waiting", m.Call, c.Number)
		}
	}
}

// Notifications returns all that have been raised since it was last called. It asks a
// question whose answer comes after them.
func (c *Conn) Notifications() []op.Message {
	c.t.Helper()
	c.Call(new(op.GetNotification))
	defer func() { c.notifications = nil }()
	return c.notifications
}
