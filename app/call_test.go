package app

import (
	"testing"

	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// After a reconnection the outcome can come while the sender finds the call too long.
func TestAnOutcomeOutranksAFailureToSendAgain(t *testing.T) {
	c, pending := &connection{Client: new(Client)}, &call{request: new(op.UpdateBalanceReq), blocking: true, done: make(chan struct{})}
	c.calls.first = 1
	c.calls.add(pending)
	answered := c.take([]frame.FromServer{{Message: op.Message{Call: 1}}})
	c.refuse(pending, types.ErrTooLong)
	if len(answered) != 1 || pending.abandoned || pending.err != nil || c.calls.open != 0 {
		t.Errorf("%d calls are to be woken, %d are open, and the error is %v", len(answered), c.calls.open, pending.err)
	}
}
