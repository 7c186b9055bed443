package main

import (
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

type staffCommand struct {
	Add    staffAddCommand    `cmd:"" help:"Give a person a login, and show its password."`
	List   staffListCommand   `cmd:"" help:"List the logins."`
	Set    staffSetCommand    `cmd:"" help:"Change a person's role, limit, password or token."`
	Remove staffRemoveCommand `cmd:"" help:"Remove a login, and sign the person out at once."`
}

func (*staffCommand) Help() string {
	return "A viewer reads. An agent also changes one account at a time, within a limit. An admin does everything.\n\n" +
		example("parlay staff add agent1 --role agent --limit 50")
}

// memberFlags are those of a command about one person.
type memberFlags struct {
	Name string `arg:"" help:"The login name, which the history and the log show."`
	jsonFlag
	adminFlags
}

func (f *memberFlags) path() string { return "/staff/" + url.PathEscape(f.Name) }

func (f *memberFlags) print(t *terminal, m admin.Member) error {
	if f.JSON {
		return printJSON(t.out, m)
	}
	out := newTable(t.out)
	out.row("Name", m.Name)
	out.row("Role", string(m.Role))
	if m.Role == staff.Agent {
		out.row("Limit", limitText(m))
	}
	if m.Password != "" {
		out.row("Password", m.Password)
	}
	if m.Token != "" {
		out.row("Token", m.Token)
	}
	return out.Flush()
}

func limitText(m admin.Member) string {
	switch {
	case m.Role != staff.Agent:
		return "-"
	case m.Limit == nil:
		return "none"
	}
	return m.Limit.String()
}

// loginFlags are those that add and set share.
type loginFlags struct {
	Limit         *types.Amount `xor:"limit" placeholder:"AMOUNT" help:"The most that an agent may move in one adjustment, in the account's currency. A new agent has no limit without it."`
	PasswordStdin bool          `xor:"password" help:"Read a chosen password from standard input."`
	Token         bool          `xor:"token" help:"Make a token for the person's command line, in place of any earlier one."`
}

func (f *loginFlags) change(t *terminal, role string) (fw.StaffChange, error) {
	change := fw.StaffChange{Role: staff.Role(role), Limit: f.Limit, NewToken: f.Token}
	if !f.PasswordStdin {
		return change, nil
	}
	typed, err := io.ReadAll(io.LimitReader(t.in, 4<<10))
	change.Password = strings.TrimRight(string(typed), "\r\n")
	if err == nil && change.Password == "" {
		err = misuse("--password-stdin found no password on standard input")
	}
	return change, err
}

type staffAddCommand struct {
	memberFlags
	Role string `required:"" placeholder:"ROLE" help:"viewer, agent or admin."`
	loginFlags
}

func (*staffAddCommand) Help() string {
	return "The password and the token are shown this once. The person can replace both in the console.\n\n" +
		example("parlay staff add agent1 --role agent --limit 50")
}

func (c *staffAddCommand) Run(t *terminal) error {
	change, err := c.change(t, c.Role)
	if err != nil {
		return err
	}
	m, err := send[admin.Member](t, &c.adminFlags, http.MethodPost, "/staff", admin.NewMember{Name: c.Name, StaffChange: change})
	if err != nil {
		return err
	}
	return c.print(t, m)
}

type staffSetCommand struct {
	memberFlags
	Role string `placeholder:"ROLE" help:"viewer, agent or admin."`
	loginFlags
	NoLimit     bool `xor:"limit" name:"no-limit" help:"Lift the limit."`
	NewPassword bool `xor:"password" help:"Make a random password, and sign the person out."`
	NoToken     bool `xor:"token" name:"no-token" help:"Remove the token."`
}

func (*staffSetCommand) Help() string { return example("parlay staff set agent1 --limit 100 --token") }

func (c *staffSetCommand) Run(t *terminal) error {
	change, err := c.change(t, c.Role)
	if err != nil {
		return err
	}
	change.NoLimit, change.NewPassword, change.NoToken = c.NoLimit, c.NewPassword, c.NoToken
	if change == (fw.StaffChange{}) {
		return misuse("say what to set: --role, --limit, --no-limit, --new-password, --password-stdin, --token or --no-token")
	}
	m, err := send[admin.Member](t, &c.adminFlags, http.MethodPatch, c.path(), change)
	if err != nil {
		return err
	}
	return c.print(t, m)
}

type staffRemoveCommand struct{ memberFlags }

func (*staffRemoveCommand) Help() string { return example("parlay staff remove agent1") }

func (c *staffRemoveCommand) Run(t *terminal) error {
	return remove(t, &c.adminFlags, c.jsonFlag, c.path(), "the login "+c.Name)
}

type staffListCommand struct {
	jsonFlag
	adminFlags
}

func (*staffListCommand) Help() string { return example("parlay staff list") }

func (c *staffListCommand) Run(t *terminal) error {
	all, err := get[[]admin.Member](t, &c.adminFlags, "/staff")
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(t.out, all)
	}
	out := newTable(t.out, "NAME", "ROLE", "LIMIT", "TOKEN")
	for _, m := range all {
		out.row(m.Name, string(m.Role), limitText(m), map[bool]string{true: "set", false: "none"}[m.HasToken])
	}
	return out.Flush()
}
