package console

import (
	"cmp"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// An action is something that an agent does to an account. action.html has its fields.
type action struct {
	name, title string
	read        func(*form) change
}

// actions lists those that have a page of their own, at /account/NAME.
func actions() []action {
	return []action{
		{"open", "Open an account", (*form).opening},
		{"refund", "Refund a charge", (*form).refund},
		{"transfer", "Transfer money", (*form).transfer},
		{"redeem", "Redeem a voucher", (*form).redemption},
		{"pin", "Reset the PIN", (*form).newPIN},
		{"disable", "Disable the account", func(f *form) change { return f.setDisabled(true) }},
		{"enable", "Enable the account", func(f *form) change { return f.setDisabled(false) }},
		{"renumber", "Change the number", (*form).renumbering},
		{"close", "Close the account", (*form).closing},
	}
}

type actionView struct {
	Name string
	// Currency is the one that a new account starts with.
	Currency string
	// Charge is the entry that is to be refunded.
	Charge *operator.HistoryEntry
}

func (c *console) showAction(a action) formPage {
	return func(w http.ResponseWriter, r *http.Request, p page) (err error) {
		p.Title, p.Action = a.title, &actionView{Name: a.name, Currency: c.config.Currency}
		if a.name != "open" {
			p.Account, err = c.loadAccount(r)
		}
		if err == nil && a.name == "refund" {
			p.Action.Charge, err = c.loadCharge(r, &p.Account.Account)
		}
		if err == nil {
			c.render(w, r, "action", p)
		}
		return err
	}
}

func (c *console) loadCharge(r *http.Request, a *ledger.Account) (*operator.HistoryEntry, error) {
	e, err := c.entry(r.Context(), a, a.EntryNumber(transactionOf(r)))
	if err == nil && (e == nil || !e.Refundable()) {
		return nil, types.ErrNotFound.Errorf("%s has no such charge", a.Address.Short())
	}
	return e, err
}

// transactionOf returns the transaction ID that a request names, or 0, which no entry has.
func transactionOf(r *http.Request) int32 {
	id, err := strconv.ParseInt(r.FormValue("transaction"), 10, 32)
	if err != nil {
		return 0
	}
	return int32(id)
}

func (f *form) adjustment() change {
	kind := types.Kind(f.text("kind"))
	if kind != types.KindCredit && kind != types.KindDebit {
		f.refuse("choose a credit or a debit")
		return change{}
	}
	if f.amount() < 0 {
		f.refuse("the amount must be above 0; to take money away, choose Debit")
	}
	update := &am.Update{
		User: am.User{Address: f.address, BalanceType: f.text("type")}, Debit: kind == types.KindDebit,
		Money: f.money(), Days: f.days(), Text: f.reason(),
	}
	question := "Credit %s to %s?"
	if update.Debit {
		question = "Debit %s from %s?"
	} else {
		update.KeepExpiry = f.text("keep") != ""
	}
	if update.KeepExpiry && update.Days != 0 {
		f.refuse("either keep the expiry date or give a new validity")
	}
	return change{operation: update, name: string(kind), amount: update.Money.Amount, question: fmt.Sprintf(question, spell(update.Money), f.address.Short())}
}

func (f *form) refund() change {
	money := f.money()
	refund := &am.Refund{User: am.User{Address: f.address}, Transaction: transactionOf(f.r), Money: &money, Text: f.reason()}
	return change{operation: refund, amount: money.Amount, question: fmt.Sprintf("Refund %s to %s?", spell(money), f.address.Short())}
}

func (f *form) transfer() change {
	t := &am.Transfer{
		From: am.User{Address: f.address, BalanceType: f.text("type")}, To: am.User{Address: f.parseAddress(f.text("to")), BalanceType: f.text("to-type")},
		Money: f.money(), Text: f.reason(),
	}
	return change{
		operation: t, to: t.To.Address, amount: t.Money.Amount,
		question: fmt.Sprintf("Transfer %s from %s to %s?", spell(t.Money), f.address.Short(), t.To.Address.Short()),
	}
}

func (f *form) redemption() change {
	redeem := &am.Redeem{Address: f.address, Serial: f.text("serial"), PIN: f.text("secret")}
	if redeem.Serial == "" {
		redeem.PIN, redeem.Code = "", redeem.PIN
	}
	if redeem.Serial == "" && redeem.Code == "" {
		f.refuse("type the voucher's code, or its serial and its PIN")
	}
	return change{operation: redeem}
}

func (f *form) newPIN() change {
	pin := f.text("pin")
	if (pin == "") == (f.text("remove") == "") {
		f.refuse("either type a new PIN or choose to remove it")
	}
	return change{operation: f.operator.Amending(f.address, operator.Amendment{PIN: &pin, Reason: f.reason()})}
}

func (f *form) setDisabled(disabled bool) change {
	return change{operation: f.operator.Amending(f.address, operator.Amendment{Disabled: &disabled, Reason: f.reason()})}
}

func (f *form) renumbering() change {
	to := f.parseAddress(f.text("to"))
	return change{
		operation: f.operator.Renumbering(f.address, to, f.reason()), to: to, final: true,
		question: fmt.Sprintf("Move the account of %s to %s?", f.address.Short(), to.Short()),
	}
}

func (f *form) closing() change {
	closure := operator.Closure{Settlement: types.Kind(f.text("settlement")), Reason: f.reason()}
	return change{operation: f.operator.Closing(f.address, closure), final: true, question: "Close " + f.address.Short() + " for good?"}
}

func (f *form) opening() change {
	money := am.Money{Amount: f.amount(), Currency: strings.ToUpper(f.text("currency"))}
	balance := ledger.Balance{Amount: money.Amount}
	if typed := f.text("expires"); typed != "" {
		var err error
		balance.Expires, err = f.operator.ParseExpiry(typed)
		f.mistake = cmp.Or(f.mistake, err)
	}
	account := operator.NewAccount{Address: f.address, Currency: money.Currency, Balances: []ledger.Balance{balance}}
	return change{operation: f.operator.Opening(account), amount: money.Amount, question: fmt.Sprintf("Open %s with %s?", f.address.Short(), spell(money))}
}
