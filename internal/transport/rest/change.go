package rest

import (
	"cmp"
	"net/http"
	"strconv"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/types"
)

// replayedHeader marks the answer to a repeat.
const replayedHeader = "Idempotent-Replayed"

// applyOnce is apply under the call's Idempotency-Key.
func (c *call) applyOnce(operation am.Operation) error {
	key, err := c.idempotencyKey()
	if err != nil {
		return err
	}
	return c.apply(am.Reference{Code: key}, operation)
}

// apply executes an operation that makes entries, and answers with them.
func (c *call) apply(reference am.Reference, operation am.Operation) error {
	result, err := c.service.Do(c.ctx, am.Command{Caller: c.caller(), Reference: reference, Operation: operation})
	if result.Repeat {
		c.w.Header().Set(replayedHeader, "true")
	}
	switch {
	case result.Repeat && err != nil:
		// Its entries are no longer kept. An error would make the caller think that it was not applied.
		c.w.WriteHeader(http.StatusNoContent)
		return nil //nolint:nilerr // see above
	case err != nil:
		return err
	}
	return reply(c, http.StatusOK, c.describeChange(&result))
}

// A charge has the members that a debit, a credit and a hold have in common.
type charge struct {
	money
	BalanceType string `json:"balance_type"`
	Text        string `json:"text"`
}

func (c *call) readCharge(in *charge) (am.User, am.Money, error) {
	user, userErr := c.user(c.r.PathValue("address"), in.BalanceType)
	amount, err := in.required()
	return user, amount, cmp.Or(userErr, err)
}

func (c *call) debit() error {
	var in charge
	if err := decode(c, &in); err != nil {
		return err
	}
	user, amount, err := c.readCharge(&in)
	if err != nil {
		return err
	}
	return c.applyOnce(&am.Update{User: user, Money: amount, Debit: true, Text: in.Text})
}

func (c *call) credit() error {
	var in struct {
		charge
		Days       int32 `json:"days"`
		KeepExpiry bool  `json:"keep_expiry"`
	}
	if err := decode(c, &in); err != nil {
		return err
	}
	user, amount, err := c.readCharge(&in.charge)
	if err != nil {
		return err
	}
	return c.applyOnce(&am.Update{User: user, Money: amount, Days: in.Days, KeepExpiry: in.KeepExpiry, Text: in.Text})
}

func (c *call) redeem() error {
	var in struct {
		Code   string `json:"code"`
		Serial string `json:"serial"`
		PIN    string `json:"pin"`
	}
	address, err := c.address()
	if err = cmp.Or(err, decode(c, &in)); err != nil {
		return err
	}
	if (in.Code == "") == (in.Serial == "") {
		return types.ErrInvalidArgument.Errorf(`the body needs either a "code", or a "serial" with its "pin"`)
	}
	return c.applyOnce(&am.Redeem{Address: address, Serial: in.Serial, PIN: in.PIN, Code: in.Code})
}

// A part is the body of a refund or a capture, which takes all if it has no amount.
type part struct {
	money
	Text string `json:"text"`
}

func (c *call) refund() error {
	var in part
	address, err := c.address()
	if err = cmp.Or(err, decode(c, &in)); err != nil {
		return err
	}
	id, err := strconv.ParseInt(c.r.PathValue("id"), 10, 32)
	if err != nil {
		return types.ErrInvalidArgument.Errorf(`%.64q is not a transaction; use the number that a debit answered with`, c.r.PathValue("id"))
	}
	amount, err := in.optional()
	if err != nil {
		return err
	}
	return c.applyOnce(&am.Refund{User: am.User{Address: address}, Transaction: int32(id), Money: amount, Text: in.Text})
}

func (c *call) transfer() error {
	var in struct {
		money
		From     string `json:"from"`
		To       string `json:"to"`
		FromType string `json:"from_balance_type"`
		ToType   string `json:"to_balance_type"`
		Text     string `json:"text"`
	}
	if err := decode(c, &in); err != nil {
		return err
	}
	if in.From == "" || in.To == "" {
		return types.ErrInvalidAddress.Errorf(`the body needs the addresses "from" and "to"`)
	}
	from, fromErr := c.user(in.From, in.FromType)
	to, toErr := c.user(in.To, cmp.Or(in.ToType, in.FromType))
	amount, err := in.required()
	if err = cmp.Or(fromErr, toErr, err); err != nil {
		return err
	}
	return c.applyOnce(&am.Transfer{From: from, To: to, Money: amount, Text: in.Text})
}
