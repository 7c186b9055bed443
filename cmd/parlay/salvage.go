package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/osa-am/parlay/internal/store/bolt"
)

type salvageCommand struct {
	Apply bool `help:"Replace the damaged files by ones that verify, and keep the originals."`
	jsonFlag
	dataFlag
}

func (*salvageCommand) Help() string {
	return "Stop the server first. Without --apply it changes nothing, and exits with 1 if there is damage. " +
		"Restoring a current archive loses less, if you have one.\n\n" +
		example("parlay salvage --data /var/lib/parlay", "parlay salvage --data /var/lib/parlay --apply")
}

func (c *salvageCommand) Run(t *terminal) error {
	if !bolt.Exists(c.Data) {
		return errNoStore(c.Data)
	}
	report, err := bolt.Salvage(t.ctx, c.Data, c.Apply)
	switch {
	case len(report.Damage) == 0 && err != nil:
		return err
	case c.JSON:
		err = errors.Join(err, printJSON(t.out, report))
	default:
		printSalvage(t.out, &report)
	}
	if err == nil && len(report.Damage) > 0 && !c.Apply {
		return errors.New("nothing was changed; --apply makes the store described, and keeps the originals")
	}
	return err
}

// maxDamageLines keeps a ruined file from burying the rest. --json has them all.
const maxDamageLines = 20

func printSalvage(out io.Writer, r *bolt.SalvageReport) {
	if len(r.Damage) == 0 {
		fmt.Fprintln(out, "No page or checksum is damaged.")
		return
	}
	fmt.Fprintln(out, "Damage:")
	for _, line := range r.Damage[:min(len(r.Damage), maxDamageLines)] {
		fmt.Fprintln(out, " ", printable(line))
	}
	if more := len(r.Damage) - maxDamageLines; more > 0 {
		fmt.Fprintf(out, "  and %d more, which --json lists\n", more)
	}
	printLosses(out, r)
	if r.Originals != "" {
		fmt.Fprintf(out, "Salvaged. The server can start. The originals are in %s.\n", r.Originals)
	}
}

func printLosses(out io.Writer, r *bolt.SalvageReport) {
	for _, gap := range r.Gaps {
		fmt.Fprintf(out, "Records written %s are lost, or may be.\n", gap)
	}
	for _, a := range r.Accounts {
		fmt.Fprintf(out, "  %s (entries lost: %d) %s\n", printable(a.Address.Short()), a.LostEntries, printable(a.Outcome))
	}
	switch {
	case r.Lossless:
		fmt.Fprintln(out, "Nothing that was acknowledged is lost.")
	case r.SetBack:
		fmt.Fprintln(out, "Changes may be lost, also of accounts that are not listed, and of vouchers, references and applications. "+
			"Each balance is the latest that is recorded. Sessions end. Reconcile that time with your applications' records.")
	default:
		fmt.Fprintln(out, "Only history is lost. Every balance is exact. Callbacks that still wait from that time or before may be dropped.")
	}
	if r.DroppedMessages > 0 {
		fmt.Fprintf(out, "Undelivered callbacks dropped: %d. Sessions end.\n", r.DroppedMessages)
	}
}
