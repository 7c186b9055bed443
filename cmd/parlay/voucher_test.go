package main

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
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

func (s shell) serials(status string) (serials []string) {
	s.Helper()
	for _, v := range s.vouchers("voucher list --status " + status) {
		serials = append(serials, cmp.Or(v.SupplierSerial, fmt.Sprint(v.Serial)))
	}
	slices.Sort(serials)
	return serials
}

func (s shell) wantSerials(status string, want ...string) {
	s.Helper()
	if got := s.serials(status); !slices.Equal(got, want) {
		s.Errorf("%s: got %q, want %q", status, got, want)
	}
}

// addCards gives each serial a voucher with the PIN 123456.
func (s shell) addCards(serials ...string) {
	var cards []ledger.Voucher
	for _, serial := range serials {
		card := ledger.Voucher{ID: voucher.ParseSerial(serial), PIN: "123456", Currency: "EUR", Amount: types.Unit, Batch: "cards"}
		if card.ID == 0 {
			card.SupplierSerial = serial
		}
		cards = append(cards, card)
	}
	if _, err := s.server.Operator.ImportVouchers(s.Context(), cards, false); err != nil {
		s.Fatal(err)
	}
}

func TestDestroyingNeverGuesses(t *testing.T) {
	s := newShell(t)
	s.addCards("1", "2", "3", "13", "A-08", "A-09", "A-10", "A-11", "A13", "A-095")
	for _, serials := range []string{"1-3", "1–3", "'1 3'", "1.3", "1/3", "1_3", "1,3", "A1-3", "1-3..5", "1...3", "3..1", "1..", "..3", "1..A13", "A-08..10", "A-08..A-095", "2 4..12"} {
		s.says("voucher destroy "+serials, exitFailed, "nothing was destroyed")
	}
	s.says("voucher destroy 1-3", exitFailed, "a range with two dots")
	s.says("voucher destroy --batch other --batch cards", exitUsage, "one --batch")
	s.says("voucher redeem +447700900001 1-3", exitFailed, "spelt like that")
	s.wantSerials("destroyed")
	s.wantSerials("spent")

	s.ok("voucher redeem +447700900001 2")
	s.says("voucher destroy 1..3 3 1..2", 0, "Destroyed 2 of 3")
	s.says("voucher destroy a09..A-10 a-08", 0, "Destroyed 3 of 3")
	s.wantSerials("destroyed", "1", "3", "A-08", "A-09", "A-10")
}

func TestARangeSpansManyPages(t *testing.T) {
	s := newShell(t)
	for page := range 3 {
		var serials []string
		for i := range 700 {
			serials = append(serials, fmt.Sprint(1+700*page+i))
		}
		s.addCards(serials...)
	}
	s.says("voucher block 10..2090 --reason recalled", 0, "Blocked 2081 of 2081.")
	s.says("voucher unblock --batch cards", 0, "Unblocked 2081 of 2100; the rest were not blocked.")
}

func TestBlockingAndShowing(t *testing.T) {
	s := newShell(t)
	s.addCards("1", "2", "SN/7")
	s.says("voucher block 1", exitUsage, "--reason")
	s.says("voucher block 1 SN/7 --reason 'lost in the post'", 0, "Blocked 2 of 2.")
	s.says("voucher redeem +447700900001 sn7", exitFailed, "lost in the post")
	s.says("voucher show SN/7", 0, "lost in the post")
	s.wantSerials("blocked", "1", "SN/7")

	s.says("voucher destroy 1", 0, "Destroyed 1 of 1.")
	s.says("voucher unblock --batch cards --reason found", 0, "Unblocked 1 of 3")
	s.says("voucher redeem +447700900001 1", exitFailed, "was destroyed")
	before := s.server.Now().Truncate(time.Millisecond)
	s.says("voucher redeem +447700900001 SN/7 123456", 0, "EUR 101.00")
	s.says("voucher block 2 SN/7 --reason late", exitFailed, "nothing was blocked: the voucher SN/7 was spent by +447700900001")
	s.wantSerials("blocked")

	var v admin.Voucher
	if err := json.Unmarshal([]byte(s.says("voucher show sn-7 --json", 0, "")), &v); err != nil {
		t.Fatal(err)
	}
	if v.Status != admin.Spent || v.SpentBy != "tel:+447700900001" || v.ChangedBy != "operator" || v.Closed.Before(before) || v.Reason != "" {
		t.Errorf("the spent voucher is %+v", v)
	}
	s.says("voucher show SN/7", 0, "Redeemed at        "+types.FormatTime(v.Closed))
	s.says("voucher show 9", exitFailed, "there is no voucher 9")
}

func TestVouchersWithCodes(t *testing.T) {
	s := newShell(t)
	for flags, pattern := range map[string]string{
		"digits": `[1-9]\d{14}`, "letters": `[A-Z][A-HJ-NP-Z2-9]{11}`, "letters --code-length 32": `[A-Z2-9]{32}`,
	} {
		printed := s.says("voucher issue 1 --code "+flags, 0, "serial,code,currency")
		card := regexp.MustCompile(`\n(\d{10}),(` + pattern + `),EUR`).FindStringSubmatch(printed)
		if card == nil {
			t.Fatalf("--code %s printed %q", flags, printed)
		}
		serial, code := card[1], card[2]
		s.says("voucher show --code "+code, 0, serial)
		s.ok("voucher redeem +447700900001 --code " + strings.ToLower(code[:4]+"-"+code[4:]))
		s.says("voucher redeem +447700900002 --code "+code, exitFailed, "was spent by +447700900001")
		if shown := s.says("voucher list --json", 0, serial) + s.says("history +447700900001", 0, serial); strings.Contains(shown, code) {
			t.Errorf("the code is not secret: %s", shown)
		}
	}
	s.says("voucher issue 1 --code digits --code-length 6", exitFailed, "10 to 32")
	s.says("voucher redeem +447700900001 1000001 --code 123456", exitUsage, "either a serial or")

	code := s.vouchers("voucher issue 1 --code digits")[0].Code
	for _, command := range []string{"voucher show --code ", "voucher redeem +447700900001 --code "} {
		for i := range 10 {
			s.says(fmt.Sprint(command, 1000001+i), exitFailed, "no voucher has that code")
		}
		s.says(command+code, exitFailed, "too many wrong vouchers")
	}
}

func TestIssuingIsSafeToRepeat(t *testing.T) {
	s := newShell(t)
	const command = "voucher issue 5 --code digits --reference order-17 --count "
	firstPage := s.vouchers(command + "1000") // as if the command had been interrupted there
	s.server.Restart()
	s.says(command+"1002", 0, "Issued 2 in the batch order-17, and printed the 1000")
	all := s.vouchers(command + "1002")
	sameCard := func(a, b admin.Voucher) bool { return a.Serial == b.Serial && a.Code == b.Code && b.Repeated }
	if !slices.EqualFunc(firstPage, all[:1000], sameCard) {
		t.Error("the repeat printed other vouchers")
	}
	s.ok("voucher redeem +447700900001 --code " + all[1001].Code)
	s.says("voucher issue 6 --code digits --reference order-17 --count 1002", exitFailed, "was used to issue other vouchers")

	s.server.Skip(24 * time.Hour)
	s.says(command+"1002", exitFailed, "more than a day ago")
	if n := len(s.vouchers("voucher list --batch order-17")); n != 1002 {
		t.Errorf("the batch has %d vouchers", n)
	}
	if a, b := s.vouchers("voucher issue 5 --batch daily"), s.vouchers("voucher issue 5 --batch daily"); a[0].PIN == b[0].PIN {
		t.Error("two issues without a reference gave one PIN")
	}
}

func TestImportedCodesStaySecretAndSpent(t *testing.T) {
	s := newShell(t)
	codes := s.file("voucher,credit,tag\n731905528461,10,kiosk\nk7qm-2xwd-9rtb,5,\n")
	s.says("voucher import "+codes, 0, "Imported 2 vouchers")
	if listed := s.says("voucher list --json", 0, `"batch":"table-20`); strings.Contains(listed, "731905528461") || !strings.Contains(listed, `"kiosk"`) {
		t.Errorf("the list is %s", listed)
	}
	s.says("voucher redeem +447700900001 --code 7319-0552-8461", 0, "EUR 110.00")
	s.says("voucher import "+codes+" --batch again", 0, "Imported 0 vouchers")
	s.says("voucher redeem +447700900001 --code 731905528461", exitFailed, "was spent")

	s.says("voucher import "+s.file("code,value\nK7QM2XWD9RTB,50\n"), exitFailed, "which has another value")
	s.says("voucher import "+s.file("serial,code,value\nSN-1,K7QM2XWD9RTB,5\n"), exitFailed, "the code belongs to the voucher")
	s.says("voucher import "+s.file("serial,code,value,used\nSN-1,K7QM2XWD9RTB,5,yes\n"), exitFailed, "can still be spent here")
	s.says("voucher import "+s.file("serial,code,value,used\nSN-2,731905528461,10,yes\n"), 0, "Imported 0 vouchers")

	// What one server has issued, another can import.
	printed := s.says("voucher issue 2 --code letters", 0, "")
	t.Run("elsewhere", func(t *testing.T) {
		other := newShell(t)
		other.says("voucher import "+other.file(printed), 0, "Imported 1 voucher")
		other.says("voucher redeem +447700900001 --code "+strings.Split(strings.Split(printed, "\n")[1], ",")[1], 0, "EUR 102.00")
	})
}
