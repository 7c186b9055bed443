package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/transport/admin"
)

func (s shell) vouchers(command string) (all []admin.Voucher) {
	s.Helper()
	if err := json.Unmarshal([]byte(s.says(command+" --json", 0, "")), &all); err != nil {
		s.Fatal(err)
	}
	return all
}

func TestABatchOfVouchers(t *testing.T) {
	s := newShell(t)
	rows, err := csv.NewReader(strings.NewReader(s.says("voucher issue 2.50 --count 1001 --batch spring --type sms", 0, "Issued 1001"))).ReadAll()
	if err != nil || len(rows) != 1002 || strings.Join(rows[0], ",") != "serial,pin,currency,amount,balance_type,expires,owner" {
		t.Fatalf("got %d rows, %v", len(rows), err)
	}
	card, seen := regexp.MustCompile(`^\d{10},[1-9]\d{11},EUR,2.50,SMS,,$`), map[string]bool{}
	for _, row := range rows[1:] {
		if !card.MatchString(strings.Join(row, ",")) || seen[row[0]] || seen[row[1]] {
			t.Fatalf("got the row %q", row)
		}
		seen[row[0]], seen[row[1]] = true, true
	}
	if listed := s.says("voucher list --batch spring --json", 0, rows[1001][0]); strings.Contains(listed, `"pin"`) {
		t.Error("the list shows PINs")
	}

	first, second := rows[1], rows[2]
	s.says("voucher redeem +447700900001 "+first[0]+" "+second[1], exitFailed, "the PIN is not that of the voucher")
	s.says("voucher redeem +447700900001 "+first[0]+" "+first[1], 0, "EUR 2.50")
	s.says("voucher redeem +447700900002 "+first[0], exitFailed, "was spent by +447700900001")
	s.says("voucher list --status spent", 0, "+447700900001")

	s.says("voucher destroy "+second[0]+" "+first[0], exitFailed, "nothing was destroyed")
	s.says("voucher destroy --batch spring", 0, "Destroyed 1000 of 1001")
	s.says("voucher redeem +447700900001 "+second[0], exitFailed, "was destroyed")
	if left := s.vouchers("voucher list --status active"); len(left) != 1 || left[0].Serial != 1000001 {
		t.Errorf("the active vouchers are %v", left)
	}
	s.says("voucher redeem +447700900001 01000001", 0, "EUR 110.00")
}

func TestAVoucherLastsThroughItsLastDay(t *testing.T) {
	s := newShell(t)
	s.server.Skip(time.Date(2100, 1, 31, 23, 59, 59, 0, time.UTC).Sub(s.server.Now()))
	issued := s.vouchers("voucher issue 5 EUR --count 2 --expires 2100-01-31 --owner +447700900002")
	s.says(fmt.Sprint("voucher redeem +447700900001 ", issued[0].Serial), exitFailed, "belongs to +447700900002")
	s.says(fmt.Sprint("voucher redeem +447700900002 ", issued[0].Serial), 0, "EUR 7.50")
	s.server.Skip(time.Second)
	s.says(fmt.Sprint("voucher redeem +447700900002 ", issued[1].Serial), exitFailed, "expired at 2100-02-01")
	if expired := s.vouchers("voucher list --status expired"); len(expired) != 1 || expired[0].Serial != issued[1].Serial {
		t.Errorf("the expired vouchers are %v", expired)
	}
}

func TestBadVoucherCommandsChangeNothing(t *testing.T) {
	s := newShell(t)
	for command, want := range map[string]string{
		"issue 0": "not above zero", "issue 5 EURO": "EURO",
		"issue 5 --type Gaming": "no balance type", "issue 5 --expires 2001-01-01": "has passed", "issue 5 --batch =1+1": "cannot name a batch",
		"issue 5 USD --owner +447700900001": "is in EUR", "redeem +447700900003 1000001": "disabled", "list --status lost": "is not active",
		"destroy --batch none": "no batch", "destroy 1000001 7": "no voucher 7",
	} {
		s.says("voucher "+command, exitFailed, want)
	}
	s.says("voucher issue 5 --count 0", exitUsage, "at least 1")
	s.says("voucher destroy", exitUsage, "either serials or")
	if all := s.vouchers("voucher list"); len(all) != 1 || all[0].Status != admin.Active {
		t.Errorf("the vouchers are %v", all)
	}
}
