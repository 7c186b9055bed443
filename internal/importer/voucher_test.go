package importer

import (
	"fmt"
	"strings"
	"testing"
)

const five = " EUR main=5.00"

func columns(choices ...string) Options {
	chosen := map[string][]string{}
	for _, choice := range choices {
		field, name, _ := strings.Cut(choice, "=")
		chosen[field] = []string{name}
	}
	return Options{Columns: chosen}
}

func TestVouchersWithCodes(t *testing.T) {
	check(t, ReadVouchers,
		example{file: "Code,Value (€)\nk7qm-2xwd-9rtb,5\nABCDEFGH,5\nTotal,10\n", want: "[ABCDEFGH]" + five + " [k7qm-2xwd-9rtb]" + five},
		example{file: "PIN;Amount EUR\n1234 5678 9012;5\nGrand total EUR;5\nExported 2027-03-04\n", want: "[1234 5678 9012]" + five},
		example{file: "Recharge code,Value (€)\n" + strings.Repeat("12345678", 4) + ",5\n", want: "[" + strings.Repeat("12345678", 4) + "]" + five},
		example{file: "Code,Value (€)\n" + strings.Repeat("12345678", 4) + "9,5\n", want: "!6 to 32"},
		example{file: "Code,Value (€)\nAB12,5\n", want: "!6 to 32"},
		example{file: "Kartennr,PIN,Value (€)\n7,654321,5\n", want: "!--column serial=NAME"},
		example{"PIN,Value (€)\n654321,5\n", columns("code=PIN"), "[654321]" + five},
		example{file: "Code,Value (EUR)\nGR\xdcN1234,5\n", want: "!--encoding"},
		example{file: "Code,Value (€)\nABCDEFGH,\n", want: "!above 0"},
		example{file: "Code,Value (€)\nABCD-1234,5\n,5\n", want: "!line 3, column A (Code): the code is missing"},
		example{file: "Code,Value (€)\nABCD-1234,5\nabcd1234,5\n", want: "!line 3, column A (Code): duplicate: line 2 already has the same code"},
		example{file: "Code,Value (€)\n2345678,5\n12345678,5\n", want: "!--pin-digits 8"},
		example{"Code,Value (€)\n2345678,5\n02345678,5\n", Options{PINDigits: 8}, "!duplicate"},

		// With no other secret, the voucher's number is its code.
		example{file: "voucher,credit,currency,activated\n731905528461,5,EUR,t\n831905528462,5,EUR,f\n", want: "[731905528461]" + five + " [831905528462]/spent"},
		example{file: "Id,Coupon Number,Amount(EUR),Created Date\n4,73190552,5,2026-10-01\n", want: "4[73190552]" + five},
		example{file: "Coupon Number,PIN,Amount(EUR)\n73190552,4321,5\n", want: "73190552/4321" + five},
		example{file: "Voucher number,Geheimzahl,Value (€)\n10000001,731905528461,5\n", want: "!--column code=Geheimzahl"},
		example{"Voucher number,Geheimzahl,Value (€)\n10000001,731905528461,5\n", columns("code=Geheimzahl"), "10000001[731905528461]" + five},
		example{file: "Serial,Value (€)\n10000001,5\n", want: "!--column code=NAME"},
		example{"Voucher,Value (€)\n73190552,5\n", columns("serial=Voucher", "pin=Voucher"), "[73190552]" + five},

		example{file: "Code,PIN,Value (€)\nGIFT-0001,4321,5\n", want: "!--column serial=Code"},
		example{"Code,PIN,Value (€)\nGIFT-0001,4321,5\n", columns("serial=Code"), "GIFT-0001/4321" + five},
		example{file: "Serial,Code,PIN,Value (€)\n1,TOPUP5,123456789012,5\n", want: "1/123456789012" + five},
		example{file: "Serial,Code,Value (€)\n1,ABCD1234,5\n2,abcd-1234,5\n", want: "!line 3, column B (Code): duplicate: line 2 has the same code"},
		example{"Serial,Code,Value (€)\n1,ABCD1234,5\n2,ABCD1234,5\n", columns("pin=Code"), "1/ABCD1234" + five + " 2/ABCD1234" + five},
	)
}

func TestSuppliersSerialsAndBatches(t *testing.T) {
	const header = "Serial,PIN,Value (€)\n"
	check(t, ReadVouchers,
		example{file: header + "SN-2027/001,123456789012,5\n", want: "SN-2027/001[123456789012]" + five},
		example{file: header + "2147483647,123456789012,5\n2147483648,223456789012,5\n", want: "2147483647[123456789012]" + five + " 2147483648[223456789012]" + five},
		example{file: header + "SN-1,4321,5\n", want: "SN-1/4321" + five},
		example{header + "SN-1,123456789012,5\n", columns("pin=PIN"), "SN-1/123456789012" + five},
		example{file: header + "SN-1,4321,5\nsn1,4322,5\n", want: "!duplicate: line 2 already has the serial SN-1"},
		example{file: header + "\"SN-1\nSN-2\",4321,5\n", want: "!not a serial"},
		example{file: header + "=A1,4321,5\n", want: "!not a serial"},
		example{file: header + "1.23457E+17,4321,5\n", want: "!digits are lost"},
		example{"Lot,Serial,PIN,Value (€)\n2027/03,1,4321,5\n,2,4322,5\n", Options{Batch: "rest"}, "1/4321" + five + " in 2027/03 2/4322" + five + " in rest"},
	)
}

func TestSecretsThatCannotWork(t *testing.T) {
	for _, header := range []string{"Serial,PIN,Value (€)\n", "Note,Code,Value (€)\n"} {
		file := func(secrets ...string) string {
			text := header
			for i, secret := range secrets {
				text += fmt.Sprintf("%d,%s,5\n", i+1, secret)
			}
			return text
		}
		for _, masked := range []string{
			"XXXXXXXX9012", "xxxx-xxxx-9012", "********1234", "1234••••", "12......34", "1234…", "AB12-XXXX", "[REDACTED]", "hidden", "$2a$10$abcdefgh",
		} {
			check(t, ReadVouchers, example{file: file(masked), want: "!masked"})
		}
		check(t, ReadVouchers,
			example{file: file("9876543210987650"), want: "!only if the card itself ends in 0, add --pin-digits 16"},
			example{file: file("98765432109876500", "88765432109876500"), want: "!digits are lost"},
			example{file("9876543210987650", "8876543210987650", "7876543210987650"), Options{PINDigits: 16}, "!digits are lost"},
			example{file("987654321098765000000"), Options{PINDigits: 21}, "!digits are lost"},
			example{file: file("9876543210987652.0"), want: "!digits are lost"},
			example{file: file("9.87654E+15"), want: "!digits are lost"},
		)
	}
	check(t, ReadVouchers,
		example{"Code,Value (€)\n9876543210987650,5\n", Options{PINDigits: 16}, "[9876543210987650]" + five},
		example{file: "Code,Value (€)\n1876543210987650,5\n2876543210987651,5\n", want: "[1876543210987650]" + five + " [2876543210987651]" + five},
		example{file: "Code,Value (€)\nAXXXXB7K,5\nB7KQM2WD,5\n", want: "[AXXXXB7K]" + five + " [B7KQM2WD]" + five},
	)
	check(t, ReadAccounts, example{file: "Phone,PIN,Balance (€)\n" + ann + ",****,5\n", want: "!masked"})
}
