// Command parlay is a prepaid account server, and the tools to work with it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/osa-am/parlay/app"
)

type commands struct {
	Serve serveCommand `cmd:"" group:"Server" help:"Run the server."`

	Balance balanceCommand `cmd:"" group:"Money" help:"Show balances."`
	Credit  creditCommand  `cmd:"" group:"Money" help:"Add money to an account."`
	Debit   debitCommand   `cmd:"" group:"Money" help:"Take money from an account."`
	History historyCommand `cmd:"" group:"Money" help:"List an account's transactions, oldest first."`
	Watch   watchCommand   `cmd:"" group:"Money" help:"Print charging events as they happen."`

	Account accountCommand `cmd:"" group:"Operator" help:"Open, change, list, import and export accounts."`
	Voucher voucherCommand `cmd:"" group:"Operator" help:"Issue, import, redeem, list and destroy vouchers."`
	App     appCommand     `cmd:"" group:"Operator" help:"Manage applications and their agreements."`
	Notify  notifyCommand  `cmd:"" group:"Operator" help:"Provision notifications for applications."`
	Token   tokenCommand   `cmd:"" group:"Operator" help:"Print the admin token, which signs you in to the console."`

	Backup  backupCommand  `cmd:"" group:"Server" help:"Copy a running server's store to a file."`
	Restore restoreCommand `cmd:"" group:"Server" help:"Make a store from a backup."`
	Verify  verifyCommand  `cmd:"" group:"Server" help:"Check every checksum, and each balance against its history."`
	Bench   benchCommand   `cmd:"" group:"Server" help:"Measure a running server, and audit the balances."`
	Version versionCommand `cmd:"" group:"Server" help:"Print the version and the store format."`
}

// A terminal is where a command runs.
type terminal struct {
	ctx      context.Context
	out, err io.Writer
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the program at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(&terminal{ctx, os.Stdout, os.Stderr}, os.Args[1:]))
}

// The exit codes.
const (
	exitFailed         = 1
	exitUsage          = 2
	exitOutcomeUnknown = 3
)

func run(t *terminal, args []string) int {
	helped := false
	command, err := newParser(t, func() { helped = true }).Parse(respell(args))
	switch {
	case helped:
		return 0
	case err != nil:
		fmt.Fprintf(t.err, "parlay: %s\n", advise(err, args))
		return exitUsage
	}
	switch err := command.Run(t); {
	case err == nil:
		return 0
	case errors.Is(err, app.ErrOutcomeUnknown):
		fmt.Fprintf(t.err, "parlay: %s; look at the history before you try again\n", explain(err))
		return exitOutcomeUnknown
	default:
		fmt.Fprintf(t.err, "parlay: %s\n", explain(err))
		return exitFailed
	}
}

func explain(err error) string {
	if errors.Is(err, syscall.ECONNREFUSED) {
		return err.Error() + `; is "parlay serve" running?`
	}
	return err.Error()
}

// example is the part of a command's help that shows it in use.
func example(lines ...string) string { return "Example:\n\n  " + strings.Join(lines, "\n  ") }
