package main

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

type accountCloseCommand struct {
	accountFlags
	Reason  string `required:"" placeholder:"TEXT" help:"Why; kept in the history."`
	PayOut  bool   `xor:"settlement" help:"Record the money that is left as paid to the owner."`
	Forfeit bool   `xor:"settlement" help:"Record it as kept."`
}

func (*accountCloseCommand) Help() string {
	return "This cannot be undone. The history stays in \"parlay transaction export\".\n\n" +
		example(`parlay account close +447700900002 --reason "moved abroad" --pay-out`)
}

func (c *accountCloseCommand) Run(t *terminal) error {
	closure, verb := operator.Closure{Reason: c.Reason}, ""
	switch {
	case c.PayOut:
		closure.Settlement, verb = types.KindPayout, "Pay out"
	case c.Forfeit:
		closure.Settlement, verb = types.KindForfeit, "Forfeited"
	}
	closed, err := send[operator.Closed](t, &c.adminFlags, http.MethodPost, c.path()+"/close", closure)
	if errors.Is(err, ledger.ErrMoneyLeft) {
		return fmt.Errorf("%w, with --pay-out or --forfeit", err)
	}
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(t.out, closed)
	}
	out := newTable(t.out)
	out.row("Closed", closed.Address.Short())
	for _, s := range closed.Settled {
		out.row(verb, closed.Currency+" "+s.Amount.String(), s.Type)
	}
	if closed.Vouchers > 0 {
		out.row("Vouchers destroyed", fmt.Sprint(closed.Vouchers))
	}
	return out.Flush()
}

type accountRenumberCommand struct {
	accountFlags
	New string `arg:"" help:"Its new address, which must have no account."`
	reasonFlag
}

func (*accountRenumberCommand) Help() string {
	return "Balances, holds, the PIN, vouchers and the history move. Notifications stay with their addresses.\n\n" +
		example("parlay account renumber +447700900002 +447700900020")
}

func (c *accountRenumberCommand) Run(t *terminal) error {
	a, err := send[admin.Account](t, &c.adminFlags, http.MethodPost, c.path()+"/renumber", admin.Renumbering{Address: c.New, Reason: c.Reason})
	if err != nil {
		return err
	}
	return c.print(t, a)
}
