package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/gorilla/websocket"

	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// CreateServiceManager is the standard's way for a Framework, or a test harness that
// plays one, to get a manager. config names an application with the framework role,
// and its Token is not used. The manager acts for application, within the service
// properties and that caller's own agreement. The Properties method of a [types.Agreement]
// writes such properties; nil sets no limit.
//
// Calling it again with the same arguments resumes the same manager, so it is safe to
// repeat after [ErrOutcomeUnknown]. Only config.Handler gets the callbacks that were
// waiting then.
func CreateServiceManager(ctx context.Context, config Config, application string, properties []types.TpServiceProperty, serviceInstanceID string) (*Client, error) {
	call := frame.LifecycleCall{Application: application, Properties: properties, Instance: serviceInstanceID}
	token, err := callLifecycle(ctx, config, &call)
	if err != nil {
		return nil, err
	}
	config.Token = token
	client, err := start(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
	}
	return client, nil
}

// DestroyServiceManager removes a manager that [CreateServiceManager] made, with its
// notifications and any callbacks that are waiting. Its client stops.
func DestroyServiceManager(ctx context.Context, config Config, serviceInstanceID string) error {
	_, err := callLifecycle(ctx, config, &frame.LifecycleCall{Destroy: true, Instance: serviceInstanceID})
	return err
}

// callLifecycle makes a call on a connection of its own, at the first URL that answers.
func callLifecycle(ctx context.Context, config Config, call *frame.LifecycleCall) (token string, err error) {
	var nodes connector
	if err := nodes.init(&config); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, connectWithin)
	defer cancel()
	var socket *websocket.Conn
	for ; socket == nil; nodes.urls = nodes.urls[1:] {
		nodes.urls[0] += frame.LifecycleSuffix
		socket, err = nodes.dial(ctx)
		if err != nil && (permanent(err) || len(nodes.urls) == 1) {
			return "", fmt.Errorf("connecting to %s: %w", nodes.urls[0], err)
		}
	}
	context.AfterFunc(ctx, func() { _ = socket.Close() })
	token, err = exchange(socket, call)
	if _, raised := errors.AsType[*types.Exception](err); err != nil && !raised {
		err = fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
	}
	return token, err
}

func exchange(socket *websocket.Conn, call *frame.LifecycleCall) (string, error) {
	w := pack.Writer{Form: frame.FormOf(socket.Subprotocol())}
	call.Write(&w)
	if err := socket.WriteMessage(websocket.BinaryMessage, w.Bytes()); err != nil {
		return "", err
	}
	socket.SetReadLimit(frame.FlushAt)
	_, answer, err := socket.ReadMessage()
	if err != nil {
		return "", err
	}
	var r pack.Reader
	r.Reset(answer)
	return frame.ReadLifecycleAnswer(&r)
}
