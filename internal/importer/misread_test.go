package importer

import (
	"fmt"
	"testing"
)

const (
	tenToAnn  = "A GBP main=10.00"
	tenToBoth = tenToAnn + " B GBP main=10.00"
	firstCard = "1/583920174650 GBP main=10.00"
)

func TestDebitsAndAllowancesAreNotImportedAsMoney(t *testing.T) {
	const debits, allowances = "!marks some amounts as debits", "!which are not money"
	check(t, ReadAccounts, examples(t, []reading{
		{"Rufnummer;Betrag;S/H\nA;10;S\nB;10;H", "", debits},
		{"Phone;Amount;Af Bij\nA;10;Af\nB;10;Bij", "", debits},
		{"Phone,Amount,Ind\nA,10,D", "", debits},
		{"Phone,Sign,Amount\nA,+,10\nB,-,10", "", debits},
		{"Phone,Paid out,Amount\nA,,10\nB,5,5", "", debits},
		{"Phone,Amount,Class\nA,10,C\nB,10,D", "", tenToBoth},
		{"Phone,Amount,Region\nA,10,S", "", tenToAnn},
		{"Phone,Amount,Channel\nA,10,SMS\nB,10,Cash", "", tenToBoth},
		{"Phone,Amount,Billing mode\nA,10,Prepaid\nB,10,Post-paid", "", "!usually debts"},
		{"Phone,Amount\nA,10\nThese are due from the customer", "", "!the amounts are debts"},
		{testBook{format: `\-0.00`, sheets: []string{"S:Phone,Balance|$A,10@1"}}.save(t), "", "!as a debit"},
		{"Phone,Amount,S/H\nA,10,H", "", tenToAnn},
		{"Phone,Amount,Payment method\nA,10,Debit", "", tenToAnn},
		{"Amounts owed by customers\nPhone,Amount\nA,10", "--skip-lines 1", tenToAnn},
		{"Amounts owed to customers\nPhone,Amount\nA,10", "", tenToAnn},
		{"Phone,Balance due\nA,10", "", "!not a debt"},
		{"Phone,ToR,Value\nA,*voice,3600\nB,*monetary,10", "", allowances},
		{"Phone,Pot,Balance\nA,Free SMS,100\nB,Cash,10", "", allowances},
		{"Phone,Plan,Balance\nA,Free SMS,10\nB,Core,10", "", tenToBoth},
		{testBook{format: `0.00" DR"`, sheets: []string{"S:Phone,Balance|$A,10@1"}}.save(t), "", "!as a debit"},
	})...)
}

func TestAnotherColumnMayBeTheOneMeant(t *testing.T) {
	check(t, ReadAccounts, examples(t, []reading{
		{"Subscriber,Phone,Balance\nA,07700900555,10", "--column address=Subscriber", tenToAnn},
		{"Phone,Landline,Balance\nA,020 7946 0000,10", "", tenToAnn},
		{"Phone,Local form,Balance\nA,07700 900001,10", "", tenToAnn},
		{"Key,BAN,Phone,Balance,ts\n1000234567,2000234567,07700900001,10,1766300000", "", tenToAnn},
		{"Phone,Balance,Stage\nA,10,In service\nB,10,Barred (fraud)", "", "!--column status=Stage"},
		{"Phone,Balance,Cease date\nA,10,\nB,10,2020-03-01", `--column status="Cease date"`, tenToBoth + " disabled"},
		{"Phone,Balance,Good through\nA,10,2020-03-01", "", "!looks like the expiry date"},
		{"Phone,Balance,Held in\nA,10,US Dollar", "", "!looks like the currency"},
		{"Account,Balance\n7700900001,10", "--column address=Account", tenToAnn},
		{"Account,Balance\n447700900001,10", "", tenToAnn},
		{"Phone,Opening balance,Closing\nA,25,10", "--column amount=Closing", tenToAnn},
		{"Phone,Balance,LC\nA,10,ACT\nB,10,SUSP", "", "!--column status=LC"},
	})...)
	check(t, ReadVouchers, examples(t, []reading{
		{"Code,Card secret,Value\nVOD10GBP1,583920174650,10", `--column code="Card secret"`, "[583920174650] GBP main=10.00"},
	})...)
}

func TestTopUpsPayOnlyWhatIsDue(t *testing.T) {
	check(t, ReadTopUps, examples(t, []reading{
		{"Phone,Recipient,Amount\nB," + ann + ",10", "--column address=Recipient", tenToAnn},
		{"Phone,Balance,To add\nA,3,10", `--column amount="To add"`, tenToAnn},
		{"Phone,New balance\nA,10", "", "!what is to be added, and not a balance"},
		{"Phone,Qty,Amount\nA,3,10", "", "!looks like a quantity"},
		{"Phone,Qty,Amount\nA,1,10", "", tenToAnn},
		{"Phone,Amount,Valid (days)\nA,10,30", "", "!which a top-up cannot set"},
		{"Phone,Amount,Valid (days)\nA,10,30", `--column ignore="Valid (days)"`, tenToAnn},
		{"Phone,Amount,Result\nA,10,Success\nB,10,Declined", "", "!--column status=Result"},
		{"Phone,Amount,Credited on\nA,10,2020-12-01\nB,10,", "", "!a record of payment"},
		{"Phone,Amount,Approved by\nA,10,Kim\nB,10,", "", "!or approval"},
		{"Phone,Amount,Action\nA,10,Pay\nB,10,Hold", "", "!--column status=Action"},
		{"Phone,Amount,Operation\nA,10,ADD\nB,10,SUBTRACT", "", "!as debits"},
		{"Phone,Amount,Paid on,Transaction ID\nA,10,2020-12-01,T1\nB,10,2020-12-02,T2", "", tenToBoth},
	})...)
	check(t, ReadTopUps, example{"Phone,Amount,Type\n" + ann + ",10,Reversal\n", british(t, "--column balance_type="), "!as debits"})
}

func TestVouchersThatMustNotWorkYetOrAgain(t *testing.T) {
	const header, card = "Serial,PIN,Value", "\n1,583920174650,10"
	check(t, ReadVouchers, examples(t, []reading{
		{header + ",Transaction ID" + card + ",\n2,683920174651,10,TX99", "", "!a record of payment"},
		{header + ",Comment" + card + ",already used by Ann", "", "!some vouchers are used"},
		{header + ",Comment" + card + ",to be used in the shop", "", firstCard},
		{header + ",Status" + card + ",New\n2,683920174651,10,Activated", `--status "Activated"=disabled`, firstCard + " 2/spent"},
		{header + ",Status" + card + ",Activated", "", firstCard},
		{header + ",Left" + card + ",0", "", "!looks like money too"},
		{header + ",Product" + card + ",10 GB data", "", "!which are not money"},
		{header + ",Product" + card + ",Airtime £20", "", "!may be a price"},
		{header + ",Product" + card + ".00,Airtime £10 with 500 MB", "", firstCard},
		{header + ",Valid from" + card + ",2999-06-01", "", "!would work at once"},
		{"Expiry date: 2999-03-31\n" + header + card, "--skip-lines 1", firstCard},
		{"PINs are hashed\n" + header + card, "", "!in the clear"},
		{"Quantity: 2\n" + header + card, "", "!the total is 2"},
		{"Quantity: 1\n" + header + card, "", firstCard},
	})...)
	for name, want := range map[string]string{"used-cards.csv": "!may give the status", "unused_cards.csv": firstCard} {
		opts := british(t, "")
		opts.Name = name
		check(t, ReadVouchers, example{header + card + "\n", opts, want})
	}
}

func TestDamagedRowsAndPartialExports(t *testing.T) {
	check(t, ReadAccounts, examples(t, []reading{
		{"Phone,Balance,Notes\nA,12,50", "", "!the amount may be 12,50"},
		{"Phone,Balance,Notes\nA,1,250.00", "", "!the amount may be 1,250.00"},
		{"Phone,Balance,Notes\nA,10,42", "--column ignore=Notes", tenToAnn},
		{"Phone,Balance,Notes\nA,10.00,42", "", tenToAnn},
		{"Phone,Name,Balance\nA,\"Ann,10\nB,Bob 5\",30", "", "!hides the rows"},
		{"Phone,Name,Balance\nA,\"Ann,\nLeeds, LS1\",10", "", tenToAnn},
		{"Phone,Balance (GBP)\nA,10\nPhone,Balance (EUR)\nB,20", "", "!another table starts here"},
		{"Phone,Balance\nA,10\nShowing 1 to 1 of 57 entries", "", "!the total is 57"},
		{"Phone,Balance\nA,10\nShowing 1 to 1 of 1 entries", "", tenToAnn},
		{"Phone,Balance\nA,10\nLimited to the first 1 rows", "--skip-lines 3", tenToAnn},
		{"Phone,Balance\nA,10\nPage 1 of 3\nB,10\nPage 2 of 3", "--skip-lines 5", tenToBoth},
		{"Page 1 of 2\nPhone,Balance\nA,10\nPage 2 of 2\nB,10", "", tenToBoth},
		{"Phone,Balance\nA,000000001000", "--unit minor", tenToAnn},
		{"Phone,Balance\nA,0000010.00", "", tenToAnn},
		{"Phone,Balance,Expiry\nA,10,25/03/2570", "", "!write it as 2027"},
	})...)
}

func TestSubscribersWhoHaveLeft(t *testing.T) {
	check(t, ReadAccounts, examples(t, []reading{
		{"Phone,Balance,Port-out date\nA,10,\nB,10,2020-10-14", `--column status="Port-out date"`, tenToBoth + " disabled"},
		{"Phone,Saldo,Fecha de baja\nA,10,\nB,10,2020-09-30", `--column status="Fecha de baja"`, tenToBoth + " disabled"},
		{"Phone,Solde,Date de résiliation\nA,10,30/09/2020", "", "!a record of use or closure"},
		{"Phone,Balance,Port-out PIN,Port-in date\nA,10,4821,2020-10-14\nB,10,,", "", tenToBoth},
	})...)
}

func TestAPostalAddressIsNotTheAccount(t *testing.T) {
	check(t, ReadAccounts, examples(t, []reading{
		{"Phone,Address,Balance\nA,\"1 High St, Leeds\",10\nB,,10", "", tenToBoth},
		{"Address,Phone,Balance\nA,07700 900555,10", "--column address=Address", tenToAnn},
		{"Phone,Address,Balance\nA,sip:ann@example.com,10", "", "!--column address=Address"},
		{"Phone,Address,Balance\nA,4.477E+11,10", "", "!--column address=Address"},
	})...)
}

func TestNotesAndResultsThatRuleARowOut(t *testing.T) {
	check(t, ReadTopUps, examples(t, []reading{
		{"Phone,Amount,Result code\nA,10,0\nB,10,51", "", "!payments failed"},
		{"Phone,Amount,Error message\nA,10,\nB,10,Insufficient funds", "", "!payments failed"},
		{"Phone,Amount,Result code,Result text\nA,10,00,OK\nB,10,00,Success", "", tenToBoth},
		{"Phone,Amount,Amount refunded\nA,10,0.00\nB,10,10.00", "", "!given back"},
		{"Phone,Amount,Amount refunded,Disputed\nA,10,£0.00,false", "", tenToAnn},
		{"Phone,Amount,Comment\nA,10,\nB,10,DO NOT PAY - second claim", "", "!not to be paid"},
		{"Phone,Amount,Bemerkung\nA,10,storniert", "", "!not to be paid"},
		{"Phone,Amount,Comment\nA,10,Cancelled order\nB,10,Duplicate charge", "", tenToBoth},
	})...)
	const card = "Serial,PIN,Valore,Remarks\n1,583920174650,10,"
	check(t, ReadVouchers, examples(t, []reading{
		{card + "Customer redeemed this on 14 Nov", "", "!some vouchers are used"},
		{card + "Ann has already used it", "", "!some vouchers are used"},
		{card + "Not yet redeemed", "", firstCard},
		{card + "Can be redeemed in any shop", "", firstCard},
		{card + "Stock used for the fair", "", firstCard},
	})...)
}

func TestEveryNoteIsRead(t *testing.T) {
	file := "Phone,Amount,Comment\n"
	for i := range 2 * sampleSize {
		file += fmt.Sprintf("+4477009005%02d,10,goodwill for ticket %d\n", i, i)
	}
	check(t, ReadTopUps, examples(t, []reading{{file + "B,10,DO NOT PAY", "", "!not to be paid"}})...)
}

func TestACurrencyInARussianHeading(t *testing.T) {
	check(t, ReadAccounts, example{"MSISDN\tБаланс, руб.\n" + ann + "\t150,50\n", Options{}, ann + " RUB main=150.50"})
}
