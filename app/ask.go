package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// ask makes a request and returns its Res, or its exception or Err as an error.
func ask[Res op.Callback](ctx context.Context, c *Client, request op.Call) (res Res, err error) {
	pending := &call{request: request, blocking: true}
	if err := c.enqueue(ctx, pending); err != nil {
		return res, err
	}
	return result[Res](ctx, c, pending)
}

// result waits for the Res of a request that has been queued.
func result[Res op.Callback](ctx context.Context, c *Client, pending *call) (res Res, err error) {
	reply, err := c.wait(ctx, pending)
	if err != nil {
		return res, err
	}
	if reply.Reason == types.ErrAlreadyAnswered && pending.request.Method().Writes() {
		// Every error but this one promises that the change was not applied.
		return res, fmt.Errorf("%w: %w", ErrOutcomeUnknown, failure(reply))
	}
	if reply.Failure != nil {
		return res, failure(reply)
	}
	res, ok := reply.Result.(Res)
	if !ok {
		return res, errUnexpected(pending.request)
	}
	return res, nil
}

func errUnexpected(request op.Call) error {
	return errors.Join(ErrOutcomeUnknown, types.ErrProtocol.Errorf("the server's answer does not fit %s", request.Method()))
}
