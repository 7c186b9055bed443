package importer

import (
	"fmt"
	"testing"
)

const (
	ann = "+447700900001"
	bob = "+447700900002"
	// both is what each spelling of the sample file must give.
	both = ann + " EUR main=1234.00@2027-03-04 Voice=0.50 " + bob + " EUR main=2.50@2027-12-25 disabled"
)

func TestSpellingsOfOneFile(t *testing.T) {
	for _, file := range []string{
		"address,balance_type,currency,amount,expires,status\n" +
			"tel:+447700900001,main,EUR,1234.00,2027-03-05T00:00:00Z,active\n" +
			"tel:+447700900001,Voice,EUR,0.50,,active\n" +
			"tel:+447700900002,main,EUR,2.50,2027-12-26T00:00:00Z,disabled\n",
		// German Excel, in Windows-1252.
		"Kundenliste M\xe4rz;;;;;\r\n;;;;;\r\nName;Rufnummer;Guthaben;G\xfcltig bis;Status;Wallet\r\n" +
			"M\xfcller;+44 7700 900001;1.234 \x80;04.03.2027;Aktiv;\r\n" +
			"J\xf6rg;447700900002;2,50 \x80;25.12.2027;gesperrt;\r\n" +
			"M\xfcller;0044 7700 900001;0,50 \x80;;;voice\r\n" +
			"Summe;;1.237,00 \x80;;;\r\n;;;;;\r\n",
		// American Excel: one value in each column settles the others.
		"\ufeffIs Active,Expiry Date,Balance (EUR),Balance Type,Phone Number,Notes\n" +
			"TRUE,3/4/2027,\"1,234\",MAIN,447700900001,\"two\nlines\"\n" +
			"FALSE,12/25/2027, 2.5 ,main,447700900002\n" +
			"TRUE,,0.5,Voice,447700900001,",
		// psql, twice over.
		" msisdn | bucket | ccy | balance | valid_to | blocked\n--------+--------+----\n" +
			" 447700900002 | | eur | 2.5000 | 2027-12-26 00:00:00+00 | t\n(1 row)\n\n" +
			" msisdn | bucket | ccy | balance | valid_to | blocked\n--------+--------+----\n" +
			" 447700900001 | | eur | 1234 | 2027-03-05 01:00:00+01 | f\n 447700900001 | Voice | eur | .5 | infinity | f\n(2 rows)\n",
	} {
		check(t, ReadAccounts, example{file: file, want: both})
	}
}

func TestColumns(t *testing.T) {
	const five = ann + " EUR main=5.00"
	euro := Options{Currency: "eur"}
	chosen := func(field, column string) Options {
		return Options{Currency: "EUR", Columns: map[string][]string{field: {column}}}
	}
	check(t, ReadAccounts,
		example{"Account,Phone,Amount in €\n17," + ann + ",5", Options{}, five},
		example{"phone,amount\n-,€\n" + ann + ",5", Options{}, five},
		example{"phone,amount\n,cents\n" + ann + ",500", euro, five},
		example{"phone,credit_eur\n" + ann + ",5", Options{}, five},
		example{"phone,amount\n" + ann + ",5", Options{}, "!--currency EUR"},
		example{"phone,amount\n" + ann + ",$5", Options{}, "!--currency USD"},
		example{"phone,amount\n" + ann + ",$5", Options{Currency: "CAD"}, ann + " CAD main=5.00"},
		example{"phone,currency,amount (EUR)\n" + ann + ",GBP,5", Options{}, "!the heading of the amounts says EUR"},
		example{"phone,currency,Balance (cents)\n" + ann + ",EUR,500", euro, five},
		example{"Address,MSISDN,amount\nHigh St," + ann + ",5", euro, five},
		example{"Phone,MSISDN,amount\n" + bob + "," + ann + ",5", euro, "!columns A (Phone) and B (MSISDN) could each be the address"},
		example{"Address,MSISDN,amount\nHigh St," + ann + ",5", chosen("address", "msisdn"), five},
		example{"phone,type,amount\n" + ann + ",prepaid,5", euro, "!--column balance_type="},
		example{"phone,type,amount\n" + ann + ",prepaid,5", chosen("balance_type", ""), five},
		example{"phone,amount\n" + ann + ",5", chosen("expires", "Until"), "!--column expires=NAME"},
		example{"phone,amount\n" + ann + ",5", chosen("serial", "x"), "!the fields are address, balance_type"},
		example{ann + ",EUR,5", Options{}, "!--header"},
		example{ann + ";x;5", Options{Currency: "EUR", Header: []string{"address", "-", "amount"}}, five},
		example{"phone,type,amount\n" + ann + ",Donn\xe9es,5", euro, "!--encoding"},
		example{"phone,type,amount\n" + ann + ",Donn\xe9es,5", Options{Currency: "EUR", Encoding: "latin1"}, ann + " EUR Données=5.00"},
		example{"phone,active,amount\n" + ann + ",x,5\n" + bob + ",,5", euro, five + " " + bob + " EUR main=5.00 disabled"},
		example{"phone,blocked,amount\n" + ann + ",,5\n" + bob + ",X,5", euro, five + " " + bob + " EUR main=5.00 disabled"},
		example{"name,phone,amount\n,,-\n," + ann + ",5", euro, five},
		example{"phone,status,amount\n" + ann + ",1,5", euro, `!--status "1"=active`},
		example{"phone,status,amount\n" + ann + ",b,5", Options{Currency: "EUR", Statuses: map[string]string{"B": "disabled"}}, five + " disabled"},
	)
}

func TestDamagedAndDoubtfulFiles(t *testing.T) {
	const header = "phone,currency,amount,expires\n"
	check(t, ReadAccounts,
		example{file: "name,phone,amount\nTotal,895401800003,10\n", want: "!line 2: this looks like a total"},
		example{file: "name,phone,amount\nTotal," + ann + ",5€\nTotal,,5€\n", want: ann + " EUR main=5.00"},
		example{file: header, want: "!no rows"},
		example{file: header + ann + ",EUR,1,234.50,", want: "!line 2: the row has 5 fields and the header 4"},
		example{file: "phone,currency,amount,note\n" + ann + ",EUR,12,50,", want: "!line 2: the row has 5 fields"},
		example{file: header + ann + ",EUR,5,,,\n", want: ann + " EUR main=5.00"},
		example{file: header + ann + ",EUR,5,\n" + bob + ",EUR,12", want: "!line 3: the file stops after 3"},
		example{file: ann + ",EUR,5,\n" + header + bob + ",EUR,5,\n", want: "!line 1: this row looks like data"},
		example{file: header + ann + ",EUR,5\n,EUR,7\n", want: "!line 3, column A (phone): the address is missing"},
		example{file: header + ann + ",EUR,5\n---,EUR,7\n", want: "!line 3"},
		example{file: header + ann + ",EUR,5\n" + bob + ",EUR,1\n447700900001,EUR,5\n", want: "!line 4, column A (phone): duplicate: line 2"},
		example{file: header + ann + ",EUR,1,13/01/2027\n" + bob + ",EUR,1,01/13/2027\n+4412345,EUR,1,03/04/2027\n", want: "!line 4"},
		example{file: "phone;amount\n" + ann + ";1,5€\n" + bob + ";1.5€\n+4412345;1.500€\n", want: "!line 4"},
		example{file: header + ann + ",EUR,1,03.04.2027\n" + bob + ",EUR,1,12.25.2027\n", want: ann + " EUR main=1.00@2027-03-04 " + bob + " EUR main=1.00@2027-12-25"},
		example{file: header + ann + ",EUR,1,03.04.2027\n" + bob + ",EUR,1,12.25.2027\n+4412345,EUR,1,25.12.2027\n", want: "!line 2"},
		example{file: header + ann + ",EUR,1,03.04.2027\n" + bob + ",EUR,1,05/06/2027\n", want: "!line 3"},
		example{file: header + ann + ",IDR,10.000\n", want: "!--decimal"},
		example{file: header + ann + ",KWD,10.125\n", want: ann + " KWD main=10.125"},
		example{file: "address,balance_type,currency,amount,expires,status\ntel:" + ann + ",main,EUR,1.234,,active\n", want: ann + " EUR main=1.234"},
	)
}

func TestRowsOfOneAccountMustAgree(t *testing.T) {
	rows := func(first, second string) string {
		return "phone,type,amount,currency,status,pin,low\n" + ann + ",,1," + first + "\n" + ann + ",Voice,2," + second + "\n"
	}
	check(t, ReadAccounts,
		example{file: rows("EUR,,0123,", "EUR,disabled,,0"), want: ann + " EUR main=1.00 Voice=2.00 disabled pin=0123 low=0.00"},
		example{file: rows("EUR", "GBP"), want: "!line 3, column D (currency): line 2 gives " + ann + " another currency"},
		example{file: rows("EUR,active", "EUR,disabled"), want: "!another status"},
		example{file: rows("EUR,,1234", "EUR,,4321"), want: "!another pin"},
		example{file: rows("EUR,,,1", "EUR,,,2"), want: "!another low"},
		example{file: rows("EUR,,123", "EUR"), want: "!--pin-digits 4"},
	)
}

func TestVouchers(t *testing.T) {
	const header = "Serial No.,PIN,Face Value (€),Status\n"
	rounded := header
	for i := range 6 {
		rounded += fmt.Sprintf("%d,12345678901234%d0,5\n", i+1, i)
	}
	check(t, ReadVouchers,
		example{file: header + "10,012345,5\n0009,'999999,10,new\n11,111111,5,Used\n", want: "9/999999 EUR main=10.00 10/012345 EUR main=5.00 11/spent"},
		example{file: "id;code;value;type;owner\n1.000.001;123456.0;5 EUR;voice;" + ann, want: "1000001/123456 EUR Voice=5.00tel:" + ann},
		example{file: header + "1,12345,5\n2,999999,5\n", want: "!line 2, column B (PIN): the PIN has 5 digits"},
		example{header + "1,12345,5\n", Options{PINDigits: 6}, "1/012345 EUR main=5.00"},
		example{file: header + "1,1.23457E+11,5\n", want: "!digits are lost"},
		example{file: rounded, want: "!digits are lost"},
		example{file: header + "1.0,123456,5\n\"12,00\",654321,5\n", want: "1/123456 EUR main=5.00 12/654321 EUR main=5.00"},
		example{file: header + "100-0001,1234 5678,5\n", want: "1000001/1234 5678 EUR main=5.00"},
		example{file: header + "1,,5\n", want: "!the PIN is missing"},
		example{file: header + "1,123456,0\n", want: "!above 0"},
		example{file: header + "0,123456,5\n", want: "!not a serial"},
		example{file: header + "7,123456,5,used\n007,654321,5\n", want: "!line 3, column A (Serial No.): duplicate: line 2"},
	)
}
