package console

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A form is a submitted form that changes an account. Its methods read its fields, and
// keep the first mistake.
type form struct {
	*console
	r       *http.Request
	address types.Address
	mistake error
}

// A change is what a form asks for.
type change struct {
	operation am.Operation
	// name is what the log calls it, if not by its action's name.
	name string
	// to is the other address that the form names, if any.
	to types.Address
	// amount is the money that the form names, if any.
	amount types.Amount
	// question is asked before a change that is large or final.
	question string
	final    bool
}

// A confirmation asks whether a form is meant. It sends the form again, as it was typed.
type confirmation struct {
	Question string
	Effects  []string
	Back     string
}

// A formPage shows the page that a form is on.
type formPage func(http.ResponseWriter, *http.Request, page) error

// blank is the page's handler before its form has been sent.
func (show formPage) blank(w http.ResponseWriter, r *http.Request) error { return show(w, r, page{}) }

// submit returns the handler of an action's form. After a refusal it shows the form as it was typed.
func (c *console) submit(a action, show formPage) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		f := &form{console: c, r: r}
		asked := f.read(a)
		dryRun := (asked.final || asked.amount >= c.config.LargeAdjustment) && f.text("confirmed") == ""
		result, err := f.apply(asked, dryRun)
		if err == nil && dryRun && !result.Repeat {
			c.render(w, r, "confirm", page{Title: "Please confirm", Confirm: f.confirmation(asked, result)})
			return nil
		}
		c.logAction(r, cmp.Or(asked.name, a.name), err, f.details(asked, result)...)
		switch {
		case isRefusal(err):
			return f.showRefusal(w, show, err)
		case err != nil:
			return err
		}
		f.showResult(w, result)
		return nil
	}
}

var keyPattern = regexp.MustCompile(`^[A-Z2-7]{26,64}$`)

func (f *form) read(a action) change {
	f.address = f.parseAddress(f.r.FormValue("address"))
	if !keyPattern.MatchString(f.text("key")) {
		f.refuse("the form is incomplete; fill it in again")
	}
	return a.read(f)
}

func (f *form) apply(asked change, dryRun bool) (am.Result, error) {
	if f.mistake != nil {
		return am.Result{}, f.mistake
	}
	if err := f.checkAccount(); err != nil {
		return am.Result{}, err
	}
	// A form is the same one before and after its confirmation.
	fields := maps.Clone(f.r.Form)
	fields.Del("confirmed")
	result, err := f.operator.Submit(f.r.Context(), operator.Submission{
		Key: f.text("key"), Form: f.r.URL.Path + "?" + fields.Encode(), DryRun: dryRun, Operation: asked.operation,
	})
	switch {
	case errors.Is(err, types.ErrReferenceReused):
		err = types.ErrReferenceReused.Errorf("this form has been applied already, with other values. Check the history before you send these too")
	case errors.Is(err, types.ErrExists) && f.text("account") == "":
		// A key is kept with an entry, which a new account may lack. So a repeat is not recognised.
		err = fmt.Errorf("%w. If you sent this form twice, the first one has opened it", err)
	}
	return result, err
}

// checkAccount refuses a form that was filled in for an earlier owner of the address.
func (f *form) checkAccount() error {
	if f.text("account") == "" {
		return nil
	}
	a, err := f.operator.Account(f.r.Context(), f.address)
	switch {
	case errors.Is(err, types.ErrUnknownSubscriber):
		return nil // this may be a repeat of the form that closed or renumbered it
	case err == nil && string(a.ID()) != f.text("account"):
		return types.ErrInvalidArgument.Errorf("%s belongs to another account since this page was opened", f.address.Short())
	}
	return err
}

// details returns what the log says of a form.
func (f *form) details(asked change, result am.Result) []slog.Attr {
	details := []slog.Attr{slog.String("account", string(f.address))}
	if asked.to != "" {
		details = append(details, slog.String("to", string(asked.to)))
	}
	// Only the entries have the value of a voucher, or what was left in a closed account.
	var moved types.Amount
	for _, c := range result.Changes {
		moved += max(c.Entry.Amount, -c.Entry.Amount)
	}
	if amount := cmp.Or(asked.amount, moved); amount != 0 {
		details = append(details, slog.String("amount", amount.String()))
	}
	if result.Repeat {
		details = append(details, slog.Bool("repeat", true))
	}
	return details
}

// showRefusal shows the form again, or only the refusal if the form's account or charge has gone.
func (f *form) showRefusal(w http.ResponseWriter, show formPage, refusal error) error {
	p := f.refusal(f.r, refusal)
	if err := show(w, f.r, p); !isRefusal(err) {
		return err
	}
	p.Title = "Sorry"
	f.render(w, f.r, "message", p)
	return nil
}

func (f *form) confirmation(asked change, dryRun am.Result) *confirmation {
	view := &confirmation{Question: asked.question, Back: "/accounts"}
	if f.text("account") != "" {
		view.Back = accountURL(f.address)
	}
	for i := range dryRun.Changes {
		if effect := f.effect(&dryRun.Changes[i]); effect != "" {
			view.Effects = append(view.Effects, effect)
		}
	}
	return view
}

// showResult leads to the account's page, which describes the entry that the form has made.
func (f *form) showResult(w http.ResponseWriter, result am.Result) {
	address, query := f.address, url.Values{}
	if result.Repeat {
		query.Set("again", "yes")
	}
	if len(result.Changes) > 0 {
		first := &result.Changes[0]
		address = first.Account.Address
		query.Set("done", strconv.FormatUint(first.Entry.Number, 10))
		query.Set("type", first.Entry.After.Type)
		if last := &result.Changes[len(result.Changes)-1]; last.Entry.Kind == types.KindClose || ledger.IsClosed(address) {
			f.render(w, f.r, "message", page{Title: "Closed " + f.address.Short(), Notice: describeClosing(result)})
			return
		}
	}
	http.Redirect(w, f.r, accountURL(address)+"&"+query.Encode(), http.StatusSeeOther)
}

func (f *form) refuse(format string, args ...any) {
	f.mistake = cmp.Or(f.mistake, types.ErrInvalidArgument.Errorf(format, args...))
}

func (f *form) text(name string) string { return strings.TrimSpace(f.r.PostFormValue(name)) }

func (f *form) reason() string {
	reason := f.text("reason")
	switch {
	case reason == "":
		f.refuse("give a reason, for the history")
	case f.service.Limits.CheckText(reason) != nil:
		f.refuse("the reason is too long")
	}
	return reason
}

func (f *form) parseAddress(text string) types.Address {
	address, err := f.service.Numbering.ParseAddress(text)
	f.mistake = cmp.Or(f.mistake, err)
	return address
}

func (f *form) days() int32 {
	days, err := strconv.ParseUint(cmp.Or(f.text("days"), "0"), 10, 16)
	if err != nil {
		f.refuse("%.32q is not a number of days", f.text("days"))
	}
	return int32(days)
}

// A comma before three digits might be a thousands separator, so it does not match.
var decimalComma = regexp.MustCompile(`^\d*,\d\d?$`)

// amount reads the amount, which may have a decimal comma. An empty one is 0.
func (f *form) amount() types.Amount {
	text := cmp.Or(f.text("amount"), "0")
	if decimalComma.MatchString(text) {
		text = strings.Replace(text, ",", ".", 1)
	}
	amount, err := ledger.ParseTypedAmount(text)
	f.mistake = cmp.Or(f.mistake, err)
	return amount
}

// money reads an amount above 0, in the account's currency.
func (f *form) money() am.Money {
	m := am.Money{Amount: f.amount(), Currency: f.text("currency")}
	if m.Amount <= 0 {
		f.refuse("the amount must be above 0")
	}
	return m
}
