package main

import (
	"errors"
	"fmt"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/verify"
)

type storeFlag struct {
	Store string `env:"PARLAY_STORE" placeholder:"URL" help:"Use this PostgreSQL database instead of the data folder."`
}

type verifyCommand struct {
	jsonFlag
	dataFlag
	storeFlag
}

func (*verifyCommand) Help() string {
	return "It writes nothing. Stop the server first, or verify a restored backup. Servers on PostgreSQL can keep running.\n\n" +
		example("parlay verify --data /var/lib/parlay", "parlay verify --store postgres://parlay@db/parlay")
}

func (c *verifyCommand) Run(t *terminal) error {
	report, err := c.verify(t, c.Data)
	if err != nil {
		return err
	}
	return printResult(t, c.jsonFlag, report, "All is well: "+describeReport(report)+".")
}

// verify verifies the database if the flag names one, and otherwise the folder.
func (f storeFlag) verify(t *terminal, dir string) (verify.Report, error) {
	if f.Store == "" {
		return verifyFolder(t, dir)
	}
	s, err := postgres.OpenSnapshot(t.ctx, f.Store)
	if err != nil {
		return verify.Report{}, err
	}
	report, err := verifyStore(t, s)
	return report, errors.Join(err, s.Close())
}

func errNoStore(dir string) error {
	return fmt.Errorf("there is no store in %s; pass --data with its folder", dir)
}

// inspect opens a stopped store, only to read it.
func inspect(t *terminal, dir string) (*bolt.Store, error) {
	if !bolt.Exists(dir) {
		return nil, errNoStore(dir)
	}
	s, err := bolt.Open(t.ctx, dir, bolt.Options{Inspect: true})
	return s, suggestSalvage(err)
}

func suggestSalvage(err error) error {
	if errors.Is(err, store.ErrDamaged) {
		return fmt.Errorf("%w\n\"parlay salvage\" says what is lost, if anything", err)
	}
	return err
}

func verifyFolder(t *terminal, dir string) (verify.Report, error) {
	s, err := inspect(t, dir)
	if err != nil {
		return verify.Report{}, err
	}
	reading := newProgress(t, "Bytes checked")
	damage := s.Check(t.ctx, func(bytes int64) { reading.update(bytes, 0) })
	reading.finish()
	// Go on even after a bad checksum, so as to name the damaged accounts.
	report, err := verifyStore(t, s)
	return report, suggestSalvage(errors.Join(damage, err, s.Close()))
}

func verifyStore(t *terminal, s store.Store) (verify.Report, error) {
	adding := newProgress(t, "Accounts checked")
	defer adding.finish()
	return verify.Run(t.ctx, s, func(r verify.Report) { adding.update(r.Accounts, 0) })
}

func describeReport(r verify.Report) string {
	text := fmt.Sprintf("%d accounts, %d history entries and %d undelivered messages", r.Accounts, r.Entries, r.Messages)
	if r.Trimmed > 0 {
		text += fmt.Sprintf("; retention has trimmed the history of %d accounts", r.Trimmed)
	}
	if r.Lost > 0 {
		text += fmt.Sprintf("; %d entries were lost before a salvage", r.Lost)
	}
	return text
}
