package main

import (
	"net/http"
	"net/url"

	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

type accountCommand struct {
	Add      accountAddCommand      `cmd:"" help:"Open an account."`
	Show     accountShowCommand     `cmd:"" help:"Show an account with all its balances."`
	List     accountListCommand     `cmd:"" help:"List all accounts."`
	Set      accountSetCommand      `cmd:"" help:"Change an account's PIN, low threshold or expiry date."`
	Disable  accountDisableCommand  `cmd:"" help:"Stop all credits and debits of an account."`
	Enable   accountEnableCommand   `cmd:"" help:"Allow them again."`
	Renumber accountRenumberCommand `cmd:"" help:"Move an account, with all that it has, to another address."`
	Close    accountCloseCommand    `cmd:"" help:"Close an account, so that its address can be issued again."`
	Import   accountImportCommand   `cmd:"" help:"Open the accounts in a CSV, TSV or xlsx file."`
	TopUp    accountTopUpCommand    `cmd:"" help:"Credit the accounts in a CSV, TSV or xlsx file, each once."`
	Export   accountExportCommand   `cmd:"" help:"Write all balances to standard output as CSV."`
}

func (*accountCommand) Help() string { return example("parlay account add +447700900010 5.00 EUR") }

// accountFlags are those of a command that ends by showing one account.
type accountFlags struct {
	Address string `arg:"" help:"The account, such as +447700900001 or sip:ann@example.com."`
	jsonFlag
	adminFlags
}

func (f *accountFlags) path() string { return "/accounts/" + url.PathEscape(f.Address) }

func (f *accountFlags) change(t *terminal, change admin.AccountChange) error {
	a, err := send[admin.Account](t, &f.adminFlags, http.MethodPatch, f.path(), change)
	if err != nil {
		return err
	}
	return f.print(t, a)
}

func (f *accountFlags) print(t *terminal, a admin.Account) error {
	if f.JSON {
		return printJSON(t.out, a)
	}
	out := newTable(t.out)
	out.row("Account", a.Address.Short())
	out.row("Status", a.Status)
	for _, b := range a.Balances {
		out.row("Balance", a.Currency+" "+b.Amount.String(), b.Type, "expires "+expiryText(b.Expires, b.LastDay))
		if b.Held != 0 {
			out.row("Held", a.Currency+" "+b.Held.String(), b.Type)
		}
	}
	out.row("Low below", a.Currency+" "+a.LowThreshold.String())
	out.row("PIN", map[bool]string{true: "set", false: "none"}[a.HasPIN])
	return out.Flush()
}

type accountAddCommand struct {
	accountFlags
	Amount       types.Amount  `arg:"" optional:"" help:"Its opening balance (default: 0)."`
	Currency     string        `arg:"" optional:"" help:"Its currency (default: the setting accounts.currency)."`
	In           string        `name:"currency" placeholder:"CODE" help:"The same, for an account that opens empty."`
	Type         string        `placeholder:"T" help:"The type of the opening balance (default: main)."`
	Expires      string        `placeholder:"DATE" help:"The last day on which it can be spent, or an exact time, in the server's zone."`
	LowThreshold *types.Amount `placeholder:"AMOUNT" help:"Its own low threshold."`
	PIN          string        `help:"A PIN that Parlay X callers must give."`
	Disabled     bool          `help:"Open it disabled."`
}

func (*accountAddCommand) Help() string {
	return example("parlay account add +447700900010 5.00 EUR --expires 2030-12-31")
}

func (c *accountAddCommand) Run(t *terminal) error {
	if c.Currency != "" && c.In != "" {
		return misuse("name the currency once")
	}
	a, err := send[admin.Account](t, &c.adminFlags, http.MethodPost, "/accounts", admin.NewAccount{
		Address: c.Address, Currency: c.Currency + c.In, Disabled: c.Disabled, LowThreshold: c.LowThreshold, PIN: c.PIN,
		Balances: []admin.NewBalance{{Type: c.Type, Amount: c.Amount, Expires: c.Expires}},
	})
	if err != nil {
		return err
	}
	return c.print(t, a)
}

type accountShowCommand struct{ accountFlags }

func (*accountShowCommand) Help() string { return example("parlay account show +447700900001") }

func (c *accountShowCommand) Run(t *terminal) error {
	a, err := get[admin.Account](t, &c.adminFlags, c.path())
	if err != nil {
		return err
	}
	return c.print(t, a)
}

type reasonFlag struct {
	Reason string `placeholder:"TEXT" help:"Why; kept in the history."`
}

type accountSetCommand struct {
	accountFlags
	LowThreshold        *types.Amount `xor:"low" placeholder:"AMOUNT" help:"Its own low threshold; 0 turns the event off."`
	DefaultLowThreshold bool          `xor:"low" help:"Use the setting accounts.low_threshold again."`
	PIN                 *string       `xor:"pin" placeholder:"PIN" help:"A new PIN."`
	NoPIN               bool          `xor:"pin" name:"no-pin" help:"Remove the PIN."`
	Expires             string        `placeholder:"DATE" help:"The last day on which the balance can be spent, or an exact time, in the server's zone; or \"never\"."`
	Type                string        `placeholder:"T" help:"The balance that --expires is for (default: main)."`
	reasonFlag
}

func (*accountSetCommand) Help() string {
	return example("parlay account set +447700900001 --low-threshold 5.00 --expires never")
}

func (c *accountSetCommand) Run(t *terminal) error {
	if c.Type != "" && c.Expires == "" {
		return misuse("--type goes with --expires; the threshold and the PIN are the whole account's")
	}
	if c.NoPIN {
		c.PIN = new("")
	}
	if c.LowThreshold == nil && !c.DefaultLowThreshold && c.PIN == nil && c.Expires == "" {
		return misuse("say what to set: --low-threshold, --default-low-threshold, --pin, --no-pin or --expires")
	}
	return c.change(t, admin.AccountChange{
		LowThreshold: c.LowThreshold, DefaultLowThreshold: c.DefaultLowThreshold, PIN: c.PIN, Expires: c.Expires, Type: c.Type, Reason: c.Reason,
	})
}

type accountDisableCommand struct {
	accountFlags
	reasonFlag
}

func (*accountDisableCommand) Help() string {
	return example(`parlay account disable +447700900001 --reason "phone stolen"`)
}

func (c *accountDisableCommand) Run(t *terminal) error {
	return c.change(t, admin.AccountChange{Disabled: new(true), Reason: c.Reason})
}

type accountEnableCommand struct {
	accountFlags
	reasonFlag
}

func (*accountEnableCommand) Help() string { return example("parlay account enable +447700900001") }

func (c *accountEnableCommand) Run(t *terminal) error {
	return c.change(t, admin.AccountChange{Disabled: new(false), Reason: c.Reason})
}
