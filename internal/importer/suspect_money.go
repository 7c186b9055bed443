package importer

import (
	"slices"
	"strings"
)

const (
	moneyStems = "*balance* bal *guthaben* *saldo* solde credit bonus promo* remaining debt owed owing arrears overdraft loan reserved closing *баланс* остаток"

	// debitWords mark a debit under any heading.
	debitWords = "debit debet debito dbit soll lastschrift withdrawal reversal reversed chargeback clawback deduction deduct storno"
	// Values that say what a row counts, folded.
	cashWords      = "cash money monetary main core"
	allowanceWords = "sms mms voice data minutes mins seconds bytes mb gb"
)

// sides are the pairs of short marks for a debit and a credit, in lower case.
var sides = [][2]string{{"dr", "cr"}, {"db", "cr"}, {"d", "c"}, {"s", "h"}, {"af", "bij"}, {"out", "in"}, {"-", "+"}}

func (s suspect) asDebits() string {
	if s.isProse() || s.says("title pay* card method") || anyStem(otherStems, s.heading) {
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
	return s.live.some(isDebit) && !anyStem(optionStems+" grade category", s.heading)
}

// asAllowances recognises a column that tells rows of money from rows of minutes, messages or data.
func (s suspect) asAllowances() string {
	mentions := func(list string) func(string) bool {
		return func(text string) bool { return anyAmong(list, words(text)) }
	}
	namesResource := s.says("resource* tor measure counter allowance") || s.isUnknown() && s.live.some(mentions(cashWords))
	if !namesResource || !s.live.some(mentions(allowanceWords)) {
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
