package console

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// adjust applies a form of the account page. After a refusal it shows the form as it was typed.
func (c *console) adjust(w http.ResponseWriter, r *http.Request) error {
	in, err := c.readAdjustment(r)
	if err == nil {
		err = c.operator.Adjust(r.Context(), in)
	}
	reason, refused := errors.AsType[types.Reason](err)
	if err != nil && !refused {
		reason = "outcome-unknown"
	}
	c.config.Log.Info("operator action", "action", in.Kind, "account", in.Address, "amount", in.Amount,
		"from", netguard.Source(r.RemoteAddr), "outcome", cmp.Or(string(reason), "ok"))
	done := string(in.Kind)
	switch {
	case reason == types.ErrAlreadyAnswered:
		done = "again"
	case refused:
		return c.showAccount(w, r, statusOf(err), page{Problem: "Nothing was changed. " + c.explain(r, err)})
	case err != nil:
		return err
	}
	http.Redirect(w, r, accountURL(in.Address)+"&"+url.Values{"done": {done}, "type": {in.Type}}.Encode(), http.StatusSeeOther)
	return nil
}

var (
	keyPattern = regexp.MustCompile(`^[A-Z2-7]{26,64}$`)
	// A comma before three digits might be a thousands separator, so it does not match.
	decimalComma = regexp.MustCompile(`^\d*,\d\d?$`)
)

func (c *console) readAdjustment(r *http.Request) (in operator.Adjustment, err error) {
	field := func(name string) string { return strings.TrimSpace(r.PostFormValue(name)) }
	in.Key, in.Kind, in.Type, in.Currency, in.Text = field("key"), types.Kind(field("kind")), field("type"), field("currency"), field("reason")
	in.Address, err = c.config.Numbering.Parse(r.URL.Query().Get("address"))
	switch {
	case err != nil:
		return in, err
	case !keyPattern.MatchString(in.Key):
		return in, types.ErrInvalidArgument.Errorf("the form is incomplete; fill it in again")
	case in.Text == "":
		return in, types.ErrInvalidArgument.Errorf("give a reason, for the history")
	case in.Kind == types.KindDisable || in.Kind == types.KindEnable:
		return in, nil
	}
	days, err := strconv.ParseUint(cmp.Or(field("days"), "0"), 10, 16)
	if err != nil {
		return in, types.ErrInvalidArgument.Errorf("%.32q is not a number of days", field("days"))
	}
	in.Days = int32(days)
	in.Amount, err = readAmount(field("amount"))
	return in, err
}

// readAmount reads an amount above 0, which may have a decimal comma.
func readAmount(text string) (types.Amount, error) {
	if decimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	amount, err := ledger.ParseTypedAmount(text)
	if err == nil && amount <= 0 {
		err = types.ErrInvalidAmount.Errorf("the amount must be above 0; to take money away, choose Debit")
	}
	return amount, err
}
