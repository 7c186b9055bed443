package importer

import (
	"strconv"
	"strings"
	"testing"
	"time"
)

// british returns the options of a British server, with some flags laid over them.
func british(t *testing.T, flags string) Options {
	t.Helper()
	london, err := time.LoadLocation("Europe/London")
	opts := Options{Currency: "GBP", CountryCode: "44", Zone: london, Columns: map[string][]string{}, Statuses: map[string]string{}}
	for flag := range strings.SplitSeq(flags, "--") {
		name, value, _ := strings.Cut(strings.TrimSpace(flag), " ")
		left, right, _ := strings.Cut(strings.ReplaceAll(value, `"`, ""), "=")
		switch name {
		case "":
		case "column":
			opts.Columns[left] = append(opts.Columns[left], right)
		case "status":
			opts.Statuses[left] = right
		case "unit":
			opts.Unit = value
		case "currency":
			opts.Currency = value
		case "date-order":
			opts.DateOrder = value
		case "hidden-rows":
			opts.HiddenRows = value
		case "sheet":
			opts.Sheet = value
		case "ignore-formats":
			opts.IgnoreFormats = true
		case "time-zone":
			opts.Zone, err = time.LoadLocation(value)
			opts.ZoneChosen = true
		case "skip-lines":
			var line int
			line, err = strconv.Atoi(value)
			opts.SkipLines = append(opts.SkipLines, line)
		default:
			t.Fatalf("unknown flag %q", name)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return opts
}

// A reading is a file, in which A and B stand for two addresses, and what it gives on a British server.
// If it has flags, the file must be refused without them, with advice that contains them.
type reading struct{ file, flags, want string }

func examples(t *testing.T, readings []reading) (all []example) {
	t.Helper()
	expand := strings.NewReplacer("\nA", "\n"+ann, "\nB", "\n"+bob).Replace
	for _, r := range readings {
		file := r.file
		if !strings.HasPrefix(file, "PK") {
			file = expand(file) + "\n"
		}
		want := strings.NewReplacer("A ", ann+" ", "B ", bob+" ").Replace(r.want)
		if strings.HasPrefix(r.want, "!") {
			want = r.want
		}
		if r.flags != "" {
			all = append(all, example{file, british(t, ""), "!" + r.flags})
		}
		all = append(all, example{file, british(t, r.flags), want})
	}
	return all
}

const (
	annTen    = "A GBP main=10.00"
	bothTen   = annTen + " B GBP main=10.00"
	bobBarred = bothTen + " disabled"
)

func TestEveryStatusColumnCounts(t *testing.T) {
	check(t, ReadAccounts, examples(t, []reading{
		{"Phone,Balance,Status,Blocked\nA,10,active,no\nB,10,active,yes", "", bobBarred},
		{"Phone,Balance,isActive,is_deleted\nA,10,1,0\nB,10,1,1", "", bobBarred},
		{"Phone,Balance,SIM status,Barred (Y/N)\nA,10,Active,N\nB,10,Not active,N", "", bobBarred},
		{"Rufnummer;Guthaben;Gesperrt?\nA;10;nein\nB;10;ja", "", bobBarred},
		{"Phone,Balance,Not blocked\nA,10,yes\nB,10,no", "", bobBarred},
		{"Phone,Balance,deleted_at\nA,10,0000-00-00 00:00:00\nB,10,2020-01-05 10:00:00", "", bobBarred},
		{"Phone,Balance,Status,Closed on\nA,10,active,\nB,10,closed,2020-01-05", "", bobBarred},
		{"Phone,Balance,Activated\nA,10,2020-01-05\nB,10,2020-01-06", "", bothTen},
		{"Phone,Balance,City,State\nA,10,Tulsa,OK\nB,10,Reno,NV", "", bothTen},
		{"Phone,Balance,Status,Blocked on\nA,10,active,\nB,10,active,2020-01-05", `--column status="Blocked on"`, bobBarred},
		{"Phone,Balance,Status,Blocked on\nA,10,active,\nB,10,active,2020-01-05", `--column ignore="Blocked on"`, bothTen},
		{"Phone,Balance,Active\nA,10,yes\nB,10,", `--status ""=disabled`, bobBarred},
		{"Phone,Balance,Status,Blocked\nA,10,1,0\nB,10,1,1", `--status "1"=active`, bobBarred},
		{"Phone,Balance,Active\nA,10,✓\nB,10,", "", bobBarred},
		{"Phone,Balance,Active,Name\nB,10,x,b\nA,10,✓,a", `--status "x"=disabled`, bobBarred},
		{"Suspended subscribers\nPhone,Balance\nA,10", `--status ""=disabled`, annTen + " disabled"},
		{"Subscribers, excluding closed ones\nPhone,Balance\nA,10", "", annTen},
	})...)
	const oneSpent, cards = "1/spent 2/222222 GBP main=5.00", "\n1,111111,5,%1\n2,222222,5,%2"
	card := func(columns, spent, unspent string) string {
		return "Serial,PIN,Value," + columns + strings.NewReplacer("%1", spent, "%2", unspent).Replace(cards)
	}
	check(t, ReadVouchers, examples(t, []reading{
		{card("Status,Redeemed?", "active,Y", "active,N"), "", oneSpent},
		{card("Used by,Used date", "07700900009,2020-11-01", ","), "", oneSpent},
		{card("RedemptionDate", "01/02/2020", "NULL"), "", oneSpent},
		{card("Status,date_used", "active,2020-11-01 10:00", "active,1970-01-01 00:00"), "", oneSpent},
		{card("Eingelöst am", "01.11.2020", "-"), "", oneSpent},
		{card("Used", "2020-11-01", ""), "", oneSpent},
		{card("Unused", "no", "yes"), "", oneSpent},
		{card("activated,usedcardnumber", "t,555123", "t,"), "", oneSpent},
		{card("Datum", "2020-11-01", ""), "--column status=Datum", oneSpent},
		{card("Activation date", "2020-11-01", ""), `--column status="Activation date"`, oneSpent},
		{card("Activated", "2020-11-01", ""), "--column status=Activated", oneSpent},
		{card("MSISDN", "07700900009", ""), "--column status=MSISDN", oneSpent},
		{card("Remaining", "0", "5"), "", "!looks like money too"},
		{card("Status,Remaining,Price", "used,0,4.50", "new,5,4.50"), "", oneSpent},
		{card("Times redeemed", "1", "0"), "", "!looks like a status"},
		{card("Used by", "2099-01-01", "2099-01-01"), "", `!--column expires="Used by"`},
		{"Redeemed vouchers\n" + card("Shop", "a", "b"), `--status ""=disabled`, ""},
	})...)
}

func TestIgnoredColumnsThatLookAsIfTheyMattered(t *testing.T) {
	check(t, ReadAccounts, examples(t, []reading{
		{"Phone,Balance,Status,Kind\nA,10,active,ok\nB,10,active,suspended", "--column status=Kind", bobBarred},
		{"Phone,Balance,\nA,10,\nB,10,blocked", "--column status=C", bobBarred},
		{"Phone,Balance,Fraud flag\nA,10,0\nB,10,1", `--column ignore="Fraud flag"`, bothTen},
		{"Phone,Balance,Letiltva\nA,10,false\nB,10,true", "", "!looks like a status"},
		{"Phone,Balance,Valid\nA,10,yes\nB,10,no", "--column status=Valid", bobBarred},
		{"Phone,Balance,Good thru\nA,10,2099-01-04", `--column expires="Good thru"`, annTen + "@2099-01-04"},
		{"Phone,Balance,Lejárat\nA,10,2099-01-04", "--column expires=Lejárat", annTen + "@2099-01-04"},
		{"Phone,Balance,Vencimiento\nA,10,2020-01-04", "--column expires=Vencimiento", annTen + "@2020-01-04"},
		{"Phone,Balance,Validity (days)\nA,10,30", "", "!looks like the expiry"},
		{"Phone,Balance,Pénznem\nA,10,EUR", "--column currency=Pénznem", "A EUR main=10.00"},
		{"Phone,Balance,Measure\nA,1000,pence", "--column unit=Measure", annTen},
		{"Phone,Balance,Scale\nA,1000,2", "", "!looks like the unit"},
		{"Prefix,Phone,Balance\n+353,0871234567,10", "--column country=Prefix", "+353871234567 GBP main=10.00"},
		{"Area code,Phone,Balance\n020,7700900001,10", "", "!put each number in one cell"},
		{"Phone,Balance,Expiry,Zone\nA,10,2099-01-04 10:00,Asia/Tokyo", "", "!--time-zone"},
		{"Phone,Balance,D/C\nA,10,CR\nB,10,DR", "", "!debits"},
		{"Phone,Balance,Bonus balance\nA,10,2.50", "", "!looks like money too"},
		{"Phone,Balance,Pence\nA,12,50", "", "!put each amount in one cell"},
		{"Phone,Balance,Expiry,Time\nA,10,2099-01-04,10:00", "", "!put date and time in one cell"},
		{"Phone,Balance,Expiry,Never expires\nA,10,2020-01-04,yes", "", "!looks like the expiry"},
		{"Phone,Balance,Days left\nA,10,30", "", "!looks like the expiry"},
		{"Phone,Balance,Status,State\nA,10,active,B", "", "!looks like a status"},
		{"Phone,Balance,Churn date\nA,10,\nB,10,2020-01-04", `--column status="Churn date"`, bobBarred},
		{"Phone,Balance,Service\nA,10,voice", "--column balance_type=Service", "A GBP Voice=10.00"},
		{"Phone,Balance,Status,Status date,Activation date\nA,10,active,2020-01-04,2020-01-04", "", annTen},
		{"Phone,Amount,Credit\nA,5,10", "--column amount=Credit", annTen},

		{"Title,First name,Phone,Balance,Notes,Marital status\nDr,Ann,07700900001,10,blocked,single", "", annTen},
		{"Phone,Balance,Created,Last used,Next bill,Date of birth\nA,10,2020-01-01,2020-02-02,2099-01-01,1980-01-01", "", annTen},
		{"Phone,Balance,Marketing opt-in,Roaming,Language,Plan\nA,10,yes,0,fr,TOP\nB,10,no,1,fr,TOP", "", bothTen},
		{"Phone,Balance,Credit limit,Last top-up,Bonus,Fraud flag,Line state\nA,10,50,5.00,0.00,no,active", "", annTen},
		{"Phone,Balance,Billing currency,Valid from\nA,10,GBP,2020-01-01", "", annTen},
	})...)
}

func TestCountryColumns(t *testing.T) {
	const irish = "+353871234567 GBP main=10.00"
	check(t, ReadAccounts, examples(t, []reading{
		{"Dial code,Phone,Balance\n+353,087 123 4567,10\n,07700900001,10", "", irish + " " + annTen},
		{"country_code,msisdn,balance\nIE,871234567,10\nIE,+447700900001,10", "", irish + " " + annTen},
		{"Country,Phone,Balance\nUnited Kingdom,07700900001,10\nGBR,07700900002,10\nIrland,353871234567,10", "", irish + " " + bothTen},
		{"Country,Phone,Balance\nIreland,0871234567,10", "--column country=Country", irish},
		{"Country,Phone,Balance\nFrance,07700900001,10", "--column country=", annTen},
		{"Country,Phone,Balance\nNarnia,07700900001,10", "--column country=", annTen},
	})...)
}

func TestUnitsAndCurrenciesThatAFileStates(t *testing.T) {
	const euros = "A EUR main=10.00"
	var readings []reading
	for heading := range strings.SplitSeq("Balance (GBp)|balance_cents|BalanceInPence|Balance [p]|amount_minor_units|Credit, GBX|Saldo (centavos)", "|") {
		readings = append(readings, reading{"Phone;" + heading + "\nA;1000", "", annTen})
	}
	check(t, ReadAccounts, examples(t, append(readings, []reading{
		{"Phone,Guthaben in Euro-Cent\nA,1000", "", euros},
		{"Phone,Balance (minor units),Currency\nA,1000,JPY\nB,1000,KWD", "", "A JPY main=1000.00 B KWD main=1.00"},
		{"Phone,Balance (cents),Currency\nA,1000,JPY", "", "!JPY has no cents"},
		{"Phone,Balance (pence),Currency\nA,1000,EUR", "", "!the row is in EUR"},
		{"Phone,Balance,Currency\nA,1000,GBp\nB,10,GBP", "", bothTen},
		{"Phone,Balance,Unit\nA,1000,pence\nB,10,GBP", "", bothTen},
		{"Phone,Balance,Unit\nA,10,minutes", "", "!not an amount"},
		{"Phone,Balance\nA,1000p\nB,£10", "", bothTen},
		{"Phone,Balance (pence),Low\nA,1000,50", "", annTen + " low=0.50"},
		{"Phone,Balance (pence),Low (GBP)\nA,1000,2", "", annTen + " low=2.00"},
		{"Phone,Balance,Expiry\n,in pence,MM/DD/YYYY\nA,1000,01/04/2099", "", annTen + "@2099-01-04"},
		{"Phone,balance_cents\nA,12.50", "--unit major", "A GBP main=12.50"},
		{"Phone,balance_cents\nA,12.50", "--unit minor", "A GBP main=0.125"},
		{"All amounts in cents\nPhone,Balance\nA,1000", "", annTen},
		{"Alle Beträge in Euro\nPhone,Balance\nA,10", "", euros},
		{"Currency:,EUR\nPhone,Balance\nA,10", "", euros},
		{"Phone,Balance\nA,1000\n\n* Balances are shown in pence.", "", annTen},
		{"Balances (£'000)\nPhone,Balance\nA,10", "", "!--unit"},
		{"Values x100\nPhone,Balance\nA,1000", "--unit minor", annTen},
		{"Two implied decimals\nPhone,Balance\nA,1000", "--unit minor", annTen},
		{"Montants en centimes d'euro\nTéléphone;Solde\nA;1000", "", euros},
		{"Account:,12345,Currency:,EUR\nPhone,Balance\nA,10", "", euros},
		{"Totals in EUR\nPhone,Balance,Currency\nA,10,GBP", "--skip-lines 1", annTen},
		{"Phone,Balance\nA,10\n+4477", "", "!line 3"},
		{"Call rates in pence\nPhone,Balance\nA,10", "--unit major", annTen},
		{"EUR accounts\nPhone,Balance\nA,10", "--currency EUR", euros},
		{"Euro Mobile Ltd\nPhone,Balance\nA,10", "--skip-lines 1", annTen},
		{"ALL ACCOUNTS (c) Acme\nExported 2020-01-01 10:00 UTC by PT\nPhone,Balance\nA,10\nEnd of report", "", annTen},
		{"Phone,Balance\nA,10\nIn cents from here\nB,1000", "", "!may apply to the rows below"},
	}...))...)
	// Pointing to a column does not silence what its heading says.
	for heading, want := range map[string]string{
		"Rest (cents)": ann + " GBP main=10.00", "Rest EUR": ann + " EUR main=1000.00",
		"Balance c/f": ann + " GBP main=1000.00", "Main a/c": ann + " GBP main=1000.00",
		"Balance (minutes)": "!--unit", "Balance x1000": "!--unit", "Balance (1/100)": "!--unit", "balance_micros": "!--unit",
	} {
		check(t, ReadAccounts, example{"Phone," + heading + "\n" + ann + ",1000\n", british(t, "--column amount="+heading), want})
	}
	check(t, ReadAccounts,
		example{"Title,x\nPhone,Balance,Balance\n" + ann + ",5,10\n", british(t, "--column amount=C"), ann + " GBP main=10.00"},
		example{"Phone,Balance\n" + ann + ",10000\n", british(t, "--unit 0.001"), ann + " GBP main=10.00"},
		example{"Phone,Balance\n" + ann + ",1\n", british(t, "--unit 0.000001"), "!never rounded"},
		example{"Phone,Balance\n" + ann + ",1\n", british(t, "--unit 60"), "!power of ten"},
	)
}

func TestDateFormatsThatAFileStates(t *testing.T) {
	const january, tenUTC = annTen + "@2099-01-04", annTen + "@2099-07-04T10:00:00Z"
	check(t, ReadAccounts, examples(t, []reading{
		{"Phone,Balance,Expiry (MM.DD.YYYY)\nA,10,01.04.2099", "", january},
		{"Phone,Balance,Gültig bis (TT/MM/JJJJ)\nA,10,04/01/2099", "", january},
		{"Phone,Balance,expiry_ddmmyyyy\nA,10,04012099", "", january},
		{"Phone,Balance,Expiry YYMMDD\nA,10,990104", "", january},
		{"Dates are m/d/y\nPhone,Balance,Expiry\nA,10,01.04.2099", "", january},
		{"Phone,Balance,Expiry (MM/DD/YYYY)\nA,10,25/01/2099", "--date-order", "!does not fit"},
		{"Phone,Balance,Expiry (YYYY-DD-MM)\nA,10,2099-04-01", "", "!cannot be read"},
		{"Phone,Balance,expires_at_utc\nA,10,2099-07-04 10:00", "", tenUTC},
		{"Phone,Balance,Valid until (GMT+2)\nA,10,2099-07-04 12:00", "", tenUTC},
		{"Phone,Balance,Expiry (Asia/Tokyo)\nA,10,2099-07-04 19:00", "", tenUTC},
		{"Phone,Balance,Expiry (BST)\nA,10,2027-07-04 11:00", "", annTen + "@2027-07-04T10:00:00Z"},
		{"Exported 2020-01-01 10:00 (UTC)\nPhone,Balance,Expiry\nA,10,2027-07-04 11:00", "", annTen + "@2027-07-04T10:00:00Z"},
		{"All times are UTC\nPhone,Balance,Expiry\nA,10,2099-07-04 10:00", "", tenUTC},
		{"Phone,Balance,Expiry (CST)\nA,10,2027-01-04 04:00", "--time-zone America/Chicago", annTen + "@2027-01-04T10:00:00Z"},
		{"Phone,Balance,Expiry\n+٤٤٧٧٠٠٩٠٠٠٠١,١٠٫٠٠,۲۰۹۹-۰۱-۰۴", "", january},
	})...)
}

func TestTotalsAreCompared(t *testing.T) {
	const rows = "Phone,Balance\nA,10\nB,10\n"
	check(t, ReadAccounts, examples(t, []reading{
		{rows + "Total,20", "", bothTen},
		{rows + ",20.00", "", bothTen},
		{rows + "Total (2 accounts),£20.00\n(2 rows)", "", bothTen},
		{rows + "Итого: 20", "", bothTen},
		{rows + "Total accounts,2", "", bothTen},
		{"Total balance:,20\n" + rows, "", bothTen},
		{"Phone,Balance\nA,10\nNorth Total,10\nB,10\nSouth Total,10\nGrand Total,20", "", bothTen},
		{"Phone,Balance,Currency\nA,10,GBP\nB,7,EUR\nTotal,10,GBP\nTotal,7,EUR", "", annTen + " B EUR main=7.00"},
		{"Phone,Balance (pence)\nA,1000\nB,1000\nTotal,2000\nTotal,£20.00", "", bothTen},
		{"Phone,Balance\nA,0.3333\nB,0.3333\nTotal,0.67", "", "A GBP main=0.3333 B GBP main=0.3333"},
		{rows + "Total,120", "--skip-lines 4", bothTen},
		{rows + "TOTAL GBP 21.00", "--skip-lines 4", bothTen},
		{rows + "3 rows selected.", "--skip-lines 4", bothTen},
		{"Total: 120\n" + rows, "--skip-lines 1", bothTen},
		{rows + "Total,€20", "--currency EUR", "A EUR main=10.00 B EUR main=10.00"},
		{"Phone,Balance\nA,1000\nB,1000\nTotal,20.00", "--unit minor", bothTen},
		{rows + ",7", "", "!the address is missing, and 7 is not the total"},
		{"Phone,Balance\nA,10\n,10", "", "!the address is missing"},
		{"Phone,Balance,Currency\nA,10,GBP\nB,7,EUR\nTotal,7,GBP", "", "!the total is 7"},
	})...)
}
