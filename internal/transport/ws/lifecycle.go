package ws

import (
	"context"
	"errors"
	"net/http"
	"net/netip"
	"time"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/types"
)

// ServeLifecycle upgrades a request to a connection to the lifecycle manager. Each message
// is one call and gets one answer. The managers that it creates are WebSocket sessions.
func (s *Server) ServeLifecycle(w http.ResponseWriter, r *http.Request) {
	s.upgrade(w, r, s.framework.Login, func(socket *websocket.Conn, application *framework.Application) {
		c := s.newConnection(socket)
		var err error
		for err == nil {
			err = c.answerLifecycle(application, netguard.Source(r.RemoteAddr))
		}
		c.sendClose(err)
		_ = socket.SetReadDeadline(time.Now().Add(linger)) // it fails only if the reads will
		c.discard()
	})
}

func (c *connection) answerLifecycle(caller *framework.Application, from netip.Addr) error {
	var call frame.LifecycleCall
	// Between calls there is nothing for a shutdown to wait for.
	interrupt := context.AfterFunc(c.stopping, func() { _ = c.socket.Close() })
	err := c.readWith(3*c.limits.Ping, call.Read)
	interrupt()
	if err != nil {
		return err
	}
	// Log in again for each call, so that a replaced secret or a removed application ends the connection.
	if _, err := c.framework.Login(c.stopped, caller.ID, caller.Secret, from); err != nil {
		return err
	}
	lifecycle := c.framework.Lifecycle(caller.ID, catalog.Session)
	var token string
	if call.Destroy {
		err = lifecycle.DestroyServiceManager(c.stopped, call.Instance)
	} else {
		token, err = lifecycle.CreateServiceManager(c.stopped, call.Application, call.Properties, call.Instance)
	}
	raised, refused := errors.AsType[*types.Exception](err)
	if err != nil && !refused {
		return err
	}
	frame.WriteLifecycleAnswer(c.compose(), token, raised)
	return c.flush()
}
