package main

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

const bonusFile = "Phone,Top-up\n07700 900001,£10\n07700 900002,£5\n"

// withThreeAccounts starts a server whose accounts +447700900001 to 3 are empty.
func withThreeAccounts(t *testing.T) shell {
	t.Helper()
	m := newShell(t, forMigration)
	m.ok("account import " + m.file("phone,amount\n07700900001,0 GBP\n07700900002,0 GBP\n07700900003,0 GBP\n"))
	return m
}

func (m shell) topUp(file, flags string, code int, want string) {
	m.Helper()
	m.says("account top-up --currency GBP "+m.file(file)+" "+flags, code, want)
}

func (m shell) hasBalances(amounts ...string) {
	m.Helper()
	for i, amount := range amounts {
		m.says(fmt.Sprint("balance +44770090000", i+1), 0, "GBP "+amount)
	}
}

func TestABatchPaysEachRowOnce(t *testing.T) {
	m := withThreeAccounts(t)
	m.topUp(bonusFile, "--batch may --dry-run", 0, "would pay 2 top-ups, worth GBP 15.00.")
	m.hasBalances("0.00", "0.00")
	m.topUp(bonusFile, "--batch may --reason Goodwill", 0, "Paid 2 top-ups, worth GBP 15.00.")
	m.says("history +447700900001", 0, "Goodwill")
	m.server.Restart()
	const resorted = "amount_pence;msisdn\n700;+447700900003\n500;447700900002\n1000;+447700900001\n"
	m.topUp(resorted, "--batch MAY --keep-expiry", 0, "Paid 1 top-up, worth GBP 7.00.\nPaid by this batch before, and not again: 2. That is GBP 15.00, on lines 3, 4.")
	m.hasBalances("10.00", "5.00", "7.00")
	m.topUp(bonusFile, "--batch june", 0, "Paid 2 top-ups")
	m.hasBalances("20.00", "10.00", "7.00")
}

func TestAFaultyFileOfTopUpsPaysNothing(t *testing.T) {
	m := withThreeAccounts(t)
	m.ok("account disable +447700900003")
	for rows, want := range map[string]string{
		"07700 900009,£1": "line 4: there is no account +447700900009",
		"07700 900003,£1": "disabled",
		"07700 900001,£1": "line 4, column A (Phone): duplicate: line 2",
		"Total,16":        "the total is 16",
	} {
		m.topUp(bonusFile+rows+"\n", "--batch may", 1, want)
	}
	m.topUp("Phone,Amount\n07700 900001,€1\n", "--batch may", 1, "EUR")
	m.topUp("Phone,Amount,Expiry\n07700 900001,1,2099-01-01\n", "--batch may", 1, "--column expires=")
	m.topUp("Dates are in CST\nPhone,Amount,Expiry (CST)\n07700 900001,1,\n", "--batch may --dry-run", 0, "The file is sound")
	m.topUp(bonusFile, "--batch a/b", 1, "cannot name a batch")
	m.hasBalances("0.00", "0.00")
	m.says("account show +447700900009", 1, "there is no account")
	m.topUp("Phone,Amount,Status\n07700900001,3,ok\n07700900002,4,cancelled\n07700900009,0,ok\n", "--batch may", 0,
		"worth GBP 3.00.\nLeft out, as their amount is 0 or their status rules them out: 2. That is GBP 4.00, on lines 3, 4.")
	m.hasBalances("3.00", "0.00")
}

func TestAPaidRowThatWasCorrectedIsNotPaidAgain(t *testing.T) {
	m := withThreeAccounts(t)
	m.topUp(bonusFile, "--batch may", 0, "")
	const missing = "has paid 1 row that this file does not have"
	m.topUp(strings.Replace(bonusFile, "£5", "£6", 1), "--batch may", 1, "line 3: this batch has paid this balance another amount")
	m.topUp(strings.Replace(bonusFile, "900002", "900003", 1), "--batch may", 1, missing)
	m.topUp("Phone,Top-up,Wallet\n07700 900001,10,\n07700 900002,5,Voice\n", "--batch may", 1, missing)
	m.hasBalances("10.00", "5.00", "0.00")
	m.topUp(bonusFile+"07700 900003,£5\n", "--batch may", 0, "Paid 1 top-up")
	m.hasBalances("10.00", "5.00", "5.00")
}

func TestAnInterruptedBatchIsFinishedOnlyWhileItsReferencesLast(t *testing.T) {
	m := withThreeAccounts(t)
	client := admin.NewClient(m.server.Local.AdminURL, m.server.Local.Token, nil)
	payFirstRow := func(batch string) operator.Imported {
		t.Helper()
		body := admin.TopUps{Items: []admin.TopUp{{Address: "tel:+447700900001", Currency: "GBP", Amount: 10 * types.Unit}}}
		outcomes, err := admin.Send[[]operator.Imported](t.Context(), client, http.MethodPost, "/top-ups/"+batch, body)
		if err != nil {
			t.Fatal(err)
		}
		return outcomes[0]
	}
	payFirstRow("may")
	m.server.Advance(364 * 24 * time.Hour)
	m.topUp(bonusFile, "--batch may", 0, "Paid 1 top-up, worth GBP 5.00.")
	for _, wait := range []time.Duration{25 * time.Hour, 365 * 24 * time.Hour} {
		m.server.Advance(wait)
		m.topUp(bonusFile, "--batch may", 1, `the batch "may" has paid 2 top-ups, and closed`)
		if outcome := payFirstRow("may"); !strings.Contains(outcome.Refusal, "closed") {
			t.Errorf("the API gives %+v", outcome)
		}
	}
	m.hasBalances("10.00", "5.00")
}

func TestImportOfExistingAccountsPointsToTopUp(t *testing.T) {
	m := withThreeAccounts(t)
	m.says("account import "+m.file("phone,amount\n07700900001,5 GBP\n"), 0,
		"already: GBP 5.00, on line 2.\nTo add money to accounts that exist, use parlay account top-up.")
}
