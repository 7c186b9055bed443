package importer

import (
	"regexp"
	"slices"
	"strings"
)

const (
	moneyStems = "*balance* bal *guthaben* *saldo* solde credit bonus promo* remaining left residual debt owed owing arrears overdraft loan reserved closing *баланс* остаток"

	// debitWords mark a debit under any heading.
	debitWords = "debit debet debito dbit soll lastschrift withdrawal reversal reversed chargeback clawback deduction deduct subtract storno"
	// Values that say what a row counts, folded.
	cashWords      = "cash money monetary main core"
	allowanceWords = "sms mms voice data minutes mins seconds bytes mb gb"
)

var (
	allowance = regexp.MustCompile(`(?i)\b(\d+) ?(?:` + strings.ReplaceAll(allowanceWords, " ", "|") + `)\b`)
	faceValue = regexp.MustCompile(`\p{Sc} ?(\d{1,3})(?:[.,]00)?(?:$|[^\d.,])`)
	wholePart = regexp.MustCompile(`^(\d+)[.,]0+$`)
)

// sides are the pairs of short marks for a debit and a credit, in lower case.
var sides = [][2]string{{"dr", "cr"}, {"db", "cr"}, {"d", "c"}, {"s", "h"}, {"af", "bij"}, {"out", "in"}, {"-", "+"}}

func (s suspect) asDebits() string {
	if !s.schema.credits && !s.isProse() && !anyStem(otherStems, s.heading) && s.live.some(func(text string) bool { return fold(text) == "postpaid" }) {
		return "marks some rows as postpaid, and their balances are usually debts: take those rows out"
	}
	if s.isProse() || s.says("title pay* card method billing") || anyStem(otherStems, s.heading) {
		return ""
	}
	isMarked := s.live.some(func(text string) bool { return among(debitWords, fold(text)) })
	hasFigures := s.says("debit debits paidout moneyout withdraw* soll") && s.live.some(isMoney)
	if !isMarked && !hasFigures && !slices.ContainsFunc(sides, s.marksSides) {
		return ""
	}
	return "marks some amounts as debits, which cannot be imported: take those rows out"
}

// marksSides reports whether the column has only the marks of a pair, and some debit.
// Under a heading such as Class, a letter is no such mark.
func (s suspect) marksSides(pair [2]string) bool {
	isDebit := func(text string) bool { return strings.EqualFold(text, pair[0]) }
	isCredit := func(text string) bool { return strings.EqualFold(text, pair[1]) }
	if !s.live.every(func(text string) bool { return isDebit(text) || isCredit(text) }) {
		return false
	}
	if pair[0] == "-" { // which a sample takes for an empty cell
		return s.live.hasGaps
	}
	isMeant := s.live.some(isCredit) || len(pair[0]) > 1 || s.says(pair[0]+pair[1]+" "+pair[1]+pair[0]+" ind indicator sign side")
	return s.live.some(isDebit) && isMeant && !anyStem(optionStems+" grade category", s.heading)
}

// asAllowances recognises a column that tells rows of money from rows of minutes, messages or data.
func (s suspect) asAllowances() string {
	mentions := func(list string) func(string) bool {
		return func(text string) bool { return anyAmong(list, words(text)) }
	}
	namesResource := s.says("resource* tor measure counter allowance") || s.isUnknown() && s.live.some(mentions(cashWords))
	// A voucher worth 500 for the product "500 MB" is not worth 500 pounds.
	countsTheAmount := func(text string) bool {
		m := allowance.FindStringSubmatch(text)
		return m != nil && s.schema.spendable && s.isAnAmount(m[1])
	}
	namesAllowance := namesResource && s.live.some(mentions(allowanceWords))
	if !namesAllowance && !s.live.some(countsTheAmount) {
		return ""
	}
	return "says that some rows count minutes, messages or data, which are not money: take those rows out"
}

func (s suspect) asQuantity() string {
	isSeveral := func(text string) bool { return digits(text) && text != "1" }
	if !s.schema.credits || !s.says("qty quantity anzahl menge") || !s.live.some(isSeveral) {
		return ""
	}
	return "looks like a quantity, but each row is paid once: put the whole sum into the amount"
}

// asFaceValue recognises a product such as "Airtime £10" beside an amount that may be its price.
func (s suspect) asFaceValue() string {
	differs := func(text string) bool {
		m := faceValue.FindStringSubmatch(text)
		return m != nil && !s.isAnAmount(m[1])
	}
	isUnscaled := s.Unit == "" && s.stated.unit == "" && !s.has(unit)
	if !s.schema.spendable || !s.isOpen(amount) || !isUnscaled || !s.says("product item article") || !s.live.some(differs) {
		return ""
	}
	return "names another value than the amount, which may be a price: put what each voucher is worth into the amount"
}

// isAnAmount reports whether some of the first amounts is this whole number.
func (r *reader) isAnAmount(whole string) bool {
	return r.seen.amounts.some(func(text string) bool {
		n, _ := splitNumber(text)
		return wholePart.ReplaceAllString(n.body, "$1") == whole
	})
}

func (s suspect) asMoney() string {
	if isLongMinorUnit(s.header.Cell(s.index).Text) && s.all.some(isMoney) {
		return "looks like a part of the amounts: put each amount in one cell"
	}
	// What is left of a voucher matters even if it is 0.
	matters := s.all.some(isMoney) && !s.schema.spendable || s.live.some(isFigure) && s.schema.spendable
	looksSo := s.says(moneyStems) || s.amountIsDoubtful() && s.isUnknown() && s.all.every(isFigure)
	if !s.isOpen(amount) || !looksSo || s.says("id code card") || !matters || !s.differs {
		return ""
	}
	return "looks like money too: if it is the amount, add " + s.flag(amount) + "; if it is a second balance, give it rows of its own with a balance_type"
}

// amountIsDoubtful reports whether the amounts are headed as what an account had before, so that any other figures may be the ones meant.
func (r *reader) amountIsDoubtful() bool {
	heading := words(r.header.Cell(r.column[amount]).Text)
	return slices.Contains(heading, "opening") || r.schema.credits && slices.Contains(heading, "balance")
}
