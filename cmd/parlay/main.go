// Command parlay is a prepaid account server, and the tools to work with it.
package main

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/osa-am/parlay/app"
	"github.com/osa-am/parlay/types"
)

type commands struct {
	Serve serveCommand `cmd:"" group:"Server" help:"Run the server."`

	Balance  balanceCommand  `cmd:"" group:"Money" help:"Show balances."`
	Credit   creditCommand   `cmd:"" group:"Money" help:"Add money to an account."`
	Debit    debitCommand    `cmd:"" group:"Money" help:"Take money from an account."`
	Refund   refundCommand   `cmd:"" group:"Money" help:"Give back all or part of a debit or a capture."`
	Transfer transferCommand `cmd:"" group:"Money" help:"Move money from one account or balance to another."`
	Hold     holdCommand     `cmd:"" group:"Money" help:"Set money aside, then charge or free it."`
	History  historyCommand  `cmd:"" group:"Money" help:"List an account's transactions, oldest first."`
	Watch    watchCommand    `cmd:"" group:"Money" help:"Print charging events as they happen."`

	Account     accountCommand     `cmd:"" group:"Operator" help:"Open, change, close, list, import and export accounts."`
	Voucher     voucherCommand     `cmd:"" group:"Operator" help:"Issue, import, redeem, list, block and destroy vouchers."`
	App         appCommand         `cmd:"" group:"Operator" help:"Manage applications and their agreements."`
	Notify      notifyCommand      `cmd:"" group:"Operator" help:"Provision notifications for applications."`
	Report      reportCommand      `cmd:"" group:"Operator" help:"Report the outstanding credit by day, or the balances that will expire."`
	Transaction transactionCommand `cmd:"" group:"Operator" help:"Look a reference up, and export transactions."`
	Staff       staffCommand       `cmd:"" group:"Operator" help:"Give people logins, each with a role."`
	Token       tokenCommand       `cmd:"" group:"Operator" help:"Print the admin token, which signs you in to the console."`

	Backup  backupCommand  `cmd:"" group:"Server" help:"Copy the store to a file, or keep an archive of it current."`
	Restore restoreCommand `cmd:"" group:"Server" help:"Make a store from a backup or an archive."`
	Verify  verifyCommand  `cmd:"" group:"Server" help:"Check every checksum, and each balance against its history."`
	Salvage salvageCommand `cmd:"" group:"Server" help:"Say what damage has cost a stopped store, and save the rest."`
	Bench   benchCommand   `cmd:"" group:"Server" help:"Measure a running server, and audit the balances."`
	Version versionCommand `cmd:"" group:"Server" help:"Print the version and the store format."`
}

// A terminal is a command's context and output.
type terminal struct {
	ctx      context.Context
	in       io.Reader
	out, err io.Writer
	// changed says that the command has, or may have, changed something on the server.
	changed bool
	// repeatWith says how to repeat the command safely, if it can be.
	repeatWith string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the program at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(&terminal{ctx: ctx, in: os.Stdin, out: os.Stdout, err: os.Stderr}, os.Args[1:]))
}

// The exit codes. A failed command has changed nothing, except with exitOutcomeUnknown.
const (
	exitFailed         = 1
	exitUsage          = 2
	exitOutcomeUnknown = 3
)

// A usageError is a mistake in the arguments.
type usageError struct{ error }

func misuse(text string) error { return usageError{errors.New(text)} }

// errRefusedOnWindows is WSAECONNREFUSED, which Go does not match with ECONNREFUSED.
const errRefusedOnWindows = syscall.Errno(10061)

// exceptionName matches what the standard puts in front of a refusal, and a person has no use
// for: the name of the exception, and that of the argument in the IDL.
var exceptionName = regexp.MustCompile(`(?m)^P_[A-Z_]+: ([a-z][A-Za-z.]*: )?`)

func run(t *terminal, args []string) int {
	command, err := parse(t, args)
	if command != nil {
		err = command.Run(t)
	}
	if err == nil {
		return 0
	}
	code, text := explain(err, t.changed)
	if code == exitOutcomeUnknown && t.repeatWith != "" {
		text = explainRepeat(err, t.repeatWith)
	}
	for line := range strings.SplitSeq("parlay: "+text, "\n") {
		fmt.Fprintln(t.err, printable(line))
	}
	return code
}

// explain returns the exit code for a failure, and its text with what to do about it.
func explain(err error, changed bool) (code int, text string) {
	code, text = exitFailed, exceptionName.ReplaceAllString(err.Error(), "")
	switch _, usage := errors.AsType[usageError](err); {
	case usage:
		code = exitUsage
	case errors.Is(err, app.ErrOutcomeUnknown):
		code, text = exitOutcomeUnknown, text+"; look at the history before you try again"
	case changed:
		code, text = exitOutcomeUnknown, text+"; the change may have been made, in whole or in part"
	case errors.Is(err, syscall.ECONNREFUSED), errors.Is(err, errRefusedOnWindows):
		text += `; is "parlay serve" running?`
	case errors.As(err, new(x509.UnknownAuthorityError)):
		text += "; --ca names an authority to trust"
	}
	return code, text
}

// explainRepeat is the text of a failure that left a repeatable change in doubt.
func explainRepeat(err error, repeatWith string) string {
	text := exceptionName.ReplaceAllString(err.Error(), "")
	if errors.Is(err, types.ErrAlreadyAnswered) {
		// The change is not in doubt. Only its result is.
		return strings.TrimPrefix(text, app.ErrOutcomeUnknown.Error()+": ") + "; do not repeat it"
	}
	return text + "; to be sure, " + repeatWith + ", which cannot make the change twice"
}

// example is the part of a command's help that shows it in use.
func example(lines ...string) string { return "Example:\n\n  " + strings.Join(lines, "\n  ") }
