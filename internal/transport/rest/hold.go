package rest

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func (c *call) placeHold() error {
	var in struct {
		charge
		Seconds *int32 `json:"seconds"`
	}
	if err := decode(c, &in); err != nil {
		return err
	}
	user, amount, err := c.readCharge(&in.charge)
	lasts, timeErr := duration(in.Seconds)
	if err = cmp.Or(err, timeErr); err != nil {
		return err
	}
	return c.applyOnce(&am.PlaceHold{User: user, Money: amount, For: lasts, Text: in.Text})
}

// A hold's steps are safe to repeat as they are, so they ignore an Idempotency-Key.

func (c *call) captureHold() error {
	var in part
	if err := decode(c, &in); err != nil {
		return err
	}
	amount, err := in.optional()
	if err != nil {
		return err
	}
	return c.apply(am.Reference{}, &am.CaptureHold{Named: c.named(), Money: amount, Text: in.Text})
}

func (c *call) releaseHold() error {
	var in struct {
		Text string `json:"text"`
	}
	if err := decode(c, &in); err != nil {
		return err
	}
	return c.apply(am.Reference{}, &am.ReleaseHold{Named: c.named(), Text: in.Text})
}

// An extension answers extendHold. It has no transaction if the hold was as asked already.
type extension struct {
	Transaction int32        `json:"transaction,omitzero"`
	Balance     types.Amount `json:"balance"`
	Hold        *hold        `json:"hold"`
}

func (c *call) extendHold() error {
	var in struct {
		money
		Seconds *int32 `json:"seconds"`
	}
	if err := decode(c, &in); err != nil {
		return err
	}
	amount, err := in.optional()
	lasts, timeErr := duration(in.Seconds)
	if err = cmp.Or(err, timeErr); err != nil {
		return err
	}
	extend := &am.ExtendHold{Named: c.named(), Money: amount, For: lasts}
	result, err := c.service.Do(c.ctx, am.Command{Caller: c.caller(), Operation: extend})
	if err != nil {
		return err
	}
	out := extension{Balance: extend.Balance, Hold: describeHold(result.Hold)}
	if len(result.Changes) > 0 {
		out.Transaction = result.Changes[0].Entry.TransactionID()
	} else {
		c.w.Header().Set(replayedHeader, "true")
	}
	return reply(c, http.StatusOK, &out)
}

func (c *call) getHold() error {
	found, err := c.lookUp(op.MethodQueryHoldsReq)
	if errors.Is(err, types.ErrUnknownReference) || err == nil && found.Hold == nil {
		return types.ErrUnknownHold.Errorf("there is no hold %.64q", c.named().Reference)
	}
	if err != nil {
		return err
	}
	found.Hold.Transactions = found.Transactions
	return reply(c, http.StatusOK, found.Hold)
}
