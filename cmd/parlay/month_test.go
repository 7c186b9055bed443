//go:build interop

package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// On Lord Howe Island the clocks go forward by half an hour on 3 October 2027.
const monthZone = "Australia/Lord_Howe"

func TestAMonthAddsUp(t *testing.T) {
	t.Parallel()
	for name, url := range map[string]string{"bbolt": "", "PostgreSQL": pgtest.Start(t).Database(t)} {
		t.Run(name, func(t *testing.T) {
			s := newShell(t, func(s *gatewaytest.Server) {
				s.Settings.Store, s.Settings.Accounts.TimeZone = url, monthZone
				s.Skip(time.Date(2027, 9, 20, 0, 0, 0, 0, time.UTC).Sub(s.Now()))
			})
			playMonth(s)
			report := s.ok("report --csv")
			checkMonth(s, readCSV(s, report), readCSV(s, s.ok("transaction export")))

			// Trimming changes no day.
			s.server.Settings.Accounts.HistoryRetentionDays = 10
			s.server.Restart()
			pgtest.Await(s, "trimming", func() bool { return len(readCSV(s, s.ok("transaction export --to 2027-10-05"))) == 0 })
			if diff := cmp.Diff(report, s.ok("report --csv")); diff != "" {
				s.Errorf("trimming has changed the report:\n%s", diff)
			}
			s.server.Stop()
			if url != "" {
				s.ok("verify --store " + url)
			} else {
				s.ok("verify")
			}
		})
	}
}

// playMonth does everything that moves money, about every 100 minutes. Some of it is refused.
func playMonth(s shell) {
	random := rand.New(rand.NewPCG(1, 1))
	anyone := func() am.User { return am.User{Address: types.Address(fmt.Sprint("tel:+44770090010", random.IntN(8)))} }
	var holds []string
	for step := range 450 {
		s.server.Advance(time.Duration(random.IntN(200*60_000)) * time.Millisecond)
		user, amount := anyone(), types.Amount(1+random.IntN(30_000))
		money, reference := am.Money{Amount: amount}, fmt.Sprint("r", step)
		hold := am.Named{Reference: append([]string{"none"}, holds...)[max(0, len(holds)-random.IntN(2))]}
		var operation am.Operation
		switch random.IntN(18) {
		case 0, 1, 2:
			s.run(fmt.Sprint("account add ", user.Address, " 20 ", []string{"EUR", "EUR", "GBP"}[random.IntN(3)]))
		case 3:
			s.run(fmt.Sprint("account close ", user.Address, " --reason gone ", []string{"--pay-out", "--forfeit"}[step%2]))
		case 4:
			s.run(fmt.Sprint("account renumber ", user.Address, " ", anyone().Address))
		case 5:
			serial, _, _ := strings.Cut(strings.Split(s.ok("voucher issue 5 EUR"), "\n")[1], ",")
			s.run(fmt.Sprint("voucher redeem ", user.Address, " ", serial))
		case 6, 7:
			operation = &am.Update{User: user, Money: money, Days: int32(random.IntN(3))}
		case 8, 9, 10:
			operation = &am.Update{User: user, Money: money, Debit: true}
		case 11, 12:
			operation = &am.Refund{User: user, Transaction: int32(2 + random.IntN(3))}
		case 13:
			operation = &am.Transfer{From: user, To: anyone(), Money: money}
		case 14, 15:
			operation, holds = &am.PlaceHold{User: user, Money: money, For: 30 * time.Hour}, append(holds, reference)
		case 16:
			operation, reference = &am.CaptureHold{Named: hold, Money: &money}, ""
		case 17:
			operation, reference = &am.ExtendHold{Named: hold, Money: &money}, ""
		}
		if operation == nil {
			continue
		}
		_, err := s.server.Service.Do(s.Context(), am.Command{Caller: am.Caller{Application: "demo"}, Reference: am.Reference{Code: reference}, Operation: operation})
		if _, refused := errors.AsType[types.Reason](err); err != nil && !refused {
			s.Fatal(err)
		}
	}
}

// A record is a line of CSV, by the names in the header.
type record map[string]string

func readCSV(s shell, text string) (records []record) {
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		s.Fatal(err)
	}
	for _, line := range lines[1:] {
		r := make(record)
		for i, name := range lines[0] {
			r[name] = line[i]
		}
		records = append(records, r)
	}
	return records
}

// sums are amounts by a name. One that is 0 is the same as none.
type sums map[string]types.Amount

func (m sums) add(s shell, name, text string) {
	amount, err := types.ParseAmount(text)
	if err != nil {
		s.Fatal(err)
	}
	m[name] += amount
}

func sameSums(s shell, what string, a, b sums) {
	s.Helper()
	if diff := cmp.Diff(a, b, cmpopts.IgnoreMapEntries(func(_ string, sum types.Amount) bool { return sum == 0 })); diff != "" {
		s.Errorf("%s differ:\n%s", what, diff)
	}
}

func checkMonth(s shell, report, export []record) {
	zone, _ := time.LoadLocation(monthZone)
	exportedByDay, exportedByAccount, freedByDay, seen := sums{}, sums{}, sums{}, map[types.Kind]bool{}
	for _, r := range export {
		at, err := time.Parse(time.RFC3339, r["time"])
		if err != nil {
			s.Fatal(err)
		}
		kind := types.Kind(r["kind"])
		seen[kind] = true
		exportedByAccount.add(s, r["address"]+" "+r["currency"], r["amount"])
		day := at.In(zone).Format(time.DateOnly) + " " + r["currency"]
		if ledger.MovesHeld(kind) {
			freedByDay.add(s, day, r["amount"])
		} else {
			exportedByDay.add(s, day+" "+r["kind"], r["amount"])
		}
	}
	for _, kind := range ledger.Kinds() {
		if !seen[kind] && kind != types.KindEnable && kind != types.KindChange {
			s.Errorf("the month has no entry of the kind %s", kind)
		}
	}

	reportedByDay, outstanding, held := sums{}, sums{}, sums{}
	heldOvernight := 0
	for _, r := range report {
		currency := r["currency"]
		start := outstanding[currency].String()
		for _, kind := range ledger.Kinds() {
			if total, reported := r[string(kind)]; reported {
				reportedByDay.add(s, r["day"]+" "+currency+" "+string(kind), total)
				outstanding.add(s, currency, total)
			}
		}
		if r["start"] != start || r["end"] != outstanding[currency].String() {
			s.Errorf("this day does not add up from %s: %v", start, r)
		}
		held[currency] -= freedByDay[r["day"]+" "+currency]
		if r["held"] != held[currency].String() {
			s.Errorf("by the export, %s is held at the end of this day: %v", held[currency], r)
		}
		if held[currency] > 0 {
			heldOvernight++
		}
	}
	if heldOvernight < 10 {
		s.Errorf("holds were open over only %d midnights", heldOvernight)
	}
	sameSums(s, "the export and the report", exportedByDay, reportedByDay)

	var listed []admin.Account
	if err := json.Unmarshal([]byte(s.ok("account list --json")), &listed); err != nil {
		s.Fatal(err)
	}
	balances, owned, setAside := sums{}, sums{}, sums{}
	for _, view := range listed {
		a, err := s.server.Operator.Account(s.Context(), view.Address)
		if err != nil {
			s.Fatal(err)
		}
		balances[string(a.Address)+" "+a.Currency] = view.Balances[0].Amount
		setAside[a.Currency] += a.Held(types.MainBalance)
		owned[a.Currency] += view.Balances[0].Amount + a.Held(types.MainBalance)
	}
	sameSums(s, "the export and the balances", exportedByAccount, balances)
	sameSums(s, "the report and the balances", outstanding, owned)
	sameSums(s, "the report and the holds", held, setAside)
}
