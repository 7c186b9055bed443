package main

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

func TestAnOrderIsChargedOnceAndRefunded(t *testing.T) {
	s := newShell(t)
	const debit = "debit +447700900001 5 EUR --reference order-1"
	s.prints(debit, "+447700900001 EUR 95.00 transaction 2: debit -5.00")
	s.prints(debit, "+447700900001 EUR 95.00 transaction 2: debit -5.00", "This had been done already; nothing was changed now.")
	s.fails("debit +447700900001 6 EUR --reference order-1", exitFailed, "was used for a different request")
	s.prints("refund +447700900001 2 1.50 --reason late", "+447700900001 EUR 96.50 transaction 3: refund +1.50")
	s.fails("refund +447700900001 2 4", exitFailed, "only EUR 3.50 of transaction 2 is left")
	s.fails("refund +447700900001 2 0", exitFailed, "not above zero")
	s.fails("refund +447700900001 3", exitFailed, "only a debit or a capture")
	s.prints("refund +447700900001 2", "+447700900001 EUR 100.00 transaction 4: refund +3.50")
	s.prints("history +447700900001",
		"ID TIME KIND TYPE AMOUNT BALANCE BY NOTE",
		"1 TIME opening main +100.00 EUR 100.00 operator",
		"2 TIME debit main -5.00 EUR 95.00 local order-1 (refunded by 3, 4)",
		"3 TIME refund main +1.50 EUR 96.50 local late (of 2)",
		"4 TIME refund main +3.50 EUR 100.00 local (of 2)")
	s.says("history +447700900001 --json", 0, `"text":"","refunds":[3,4]`)
	s.says("history +447700900001 --json", 0, `"text":"late","related_transaction":2`)
	s.prints("transaction show order-1", "ACCOUNT ID TIME KIND TYPE AMOUNT BALANCE BY NOTE", "+447700900001 2 TIME debit main -5.00 EUR 95.00 local order-1")
	s.fails("transaction show order-2", exitFailed, "nothing has been applied")
}

func TestAMovedExpiryDateIsShown(t *testing.T) {
	s := newShell(t, func(s *gatewaytest.Server) { s.Settings.Accounts.DefaultValidityDays = 90 })
	s.prints("credit +447700900001 1 EUR --keep-expiry", "+447700900001 EUR 101.00")
	s.prints("credit +447700900001 1 EUR", "+447700900001 EUR 102.00 now expires TIME")
	s.says("history +447700900001", 0, "(now expires "+types.FormatTime(s.server.Now().AddDate(0, 0, 90))+")")
	s.fails("credit +447700900001 1 EUR --keep-expiry --days 3", exitUsage, "not both")
}

func TestTransferCommand(t *testing.T) {
	s := newShell(t)
	s.prints("transfer +447700900001 +447700900002 5 EUR",
		"+447700900001 EUR 95.00 transaction 2: transfer-out -5.00", "+447700900002 EUR 7.50 transaction 2: transfer-in +5.00")
	s.prints("transfer +447700900001 +447700900001 5 EUR --to-type sms",
		"+447700900001 EUR 90.00 transaction 3: transfer-out -5.00", "+447700900001 EUR 5.00 transaction 4: transfer-in +5.00 SMS")
	s.fails("transfer +447700900001 +447700900001 5 EUR", exitFailed, "both ends")
}

func TestHoldCommands(t *testing.T) {
	s := newShell(t)
	s.prints("hold place +447700900001 5 EUR --reference call",
		"+447700900001 EUR 95.00 transaction 2: hold -5.00", "The hold call sets EUR 5.00 aside until TIME.")
	s.says("hold extend call 8 --for 1h", 0, "sets EUR 8.00 aside until "+types.FormatTime(s.server.Now().Add(time.Hour)))
	s.prints("hold extend call 8", "The hold call sets EUR 8.00 aside until TIME.")
	s.prints("account show +447700900001",
		"Account +447700900001", "Status active", "Balance EUR 92.00 main expires never", "Held EUR 8.00 main", "Low below EUR 1.00", "PIN none")
	s.says("account show +447700900001 --json", 0, `"amount":"92.00","held":"8.00"`)
	s.prints("hold capture call 3", "+447700900001 EUR 100.00 transaction 4: release +8.00",
		"+447700900001 EUR 97.00 transaction 5: capture -3.00", "The hold call is captured.")
	s.fails("hold release call", exitFailed, "was captured for EUR 3.00")
	s.fails("hold capture cal 3", exitFailed, `there is no hold "cal"`)
}

func TestTheCommandLineReachesEveryApplicationsHolds(t *testing.T) {
	s := newShell(t)
	const asDemo = " --app demo --secret demo-secret"
	shop := s.server.Add(framework.Application{ID: "shop"})
	asShop := " --app shop --secret " + shop.Secret
	s.ok("hold place +447700900001 5 EUR --reference cart" + asShop)
	s.prints("hold list +447700900001", "REFERENCE BY TYPE AMOUNT UNTIL", "cart shop main EUR 5.00 TIME")
	s.prints("hold list +447700900001"+asDemo, "REFERENCE BY TYPE AMOUNT UNTIL")
	s.fails("hold release cart"+asDemo, exitFailed, "there is no hold")
	s.says("hold release cart --reason abandoned", 0, "The hold cart is released.")
	s.says("history +447700900001", 0, "cart abandoned")
	s.fails("hold capture cart"+asShop, exitFailed, "was released")

	s.ok("debit +447700900001 1 EUR --reference cart" + asDemo)
	s.fails("transaction show cart", exitFailed, "demo and shop each have a reference")
}

func TestTheCommandLineKnowsOfAReferenceFromFormat1(t *testing.T) {
	s := newShell(t)
	_, err := store.Do(t.Context(), s.server.Service.Writer(), nil, func(tx store.Tx) (struct{}, error) {
		store.Expiring[string]("references").Put(tx, "demo old", "fingerprint", s.server.Now().Add(time.Hour))
		return struct{}{}, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	s.server.Restart()
	s.fails("transaction show old", exitFailed, "a change has been applied")
	s.fails("transaction show new", exitFailed, "nothing has been applied")
}

func TestAChangeInDoubtSaysHowToRepeatIt(t *testing.T) {
	s := newShell(t)
	const debit = "debit +447700900001 5 EUR"
	var problems strings.Builder
	code := run(&terminal{ctx: s.Context(), out: fullDisk{}, err: &problems}, append(words(debit), "--data", s.server.Settings.Data))
	advice := regexp.MustCompile(`run the same command again with (--reference [^ ,]+)`).FindStringSubmatch(problems.String())
	if code != exitOutcomeUnknown || advice == nil {
		t.Fatalf("exit code %d with %q", code, problems.String())
	}
	s.says(debit+" "+advice[1], 0, "done already")
	s.prints("balance +447700900001", "+447700900001 EUR 95.00")
}

func TestARepeatWithoutItsEntriesSaysThatItWasApplied(t *testing.T) {
	s := newShell(t)
	const debit = "debit +447700900002 1 EUR --reference order-1"
	s.ok(debit)
	s.ok("account close +447700900002 --forfeit --reason gone")
	s.says(debit, exitOutcomeUnknown, "parlay: a change has been applied under this reference")
}
