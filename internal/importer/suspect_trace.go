package importer

import (
	"slices"
	"strings"
)

const (
	noteStems   = "note notes notiz* comment* remark* memo bemerkung* kommentar observa* примечани* комментари*"
	resultStems = "result* outcome response error* err failure ergebnis fehler* esito результат*"
	refundStems = "refunded chargeback* chargedback disputed erstattet rembourse reembolsado"

	successWords = "ok success successful succeeded complete completed approved accepted paid done 200 erfolgreich succes exito exitoso sucesso успешно"
	// redeemedWords say that a voucher is spent wherever they stand in a note, which "used" does not: "Stock used for the fair".
	redeemedWords = "redeemed eingelost canjeado resgatado riscattato погашен"
	// unrealWords show that a note speaks of what has not happened.
	unrealWords = "not no never t be if when once until unless nicht werden wenn ser nao non не"
	// stopPhrases forbid a payment, folded.
	stopPhrases = "*donotpay* *dontpay* *donotcredit* *donottopup* *donotprocess* alreadypaid* alreadycredited* alreadytoppedup* duplicate " +
		"*nichtauszahlen* *nichtbuchen* *nepaspayer* *nepascrediter* nopagar* naopagar* nonpagare*"
)

// asTrace recognises what a payment or an approval leaves in the rows of vouchers or top-ups that it has dealt with.
func (s suspect) asTrace() string {
	const cancel = ": mark the rows that are to be left out as cancelled, in a column Status"
	inSome := s.live.some(isSet) && (s.live.hasGaps || !s.live.every(isSet))
	switch {
	case !s.isOpen(status) || !s.schema.spendable && !s.schema.credits:
	case s.voids && s.schema.spendable:
		return "says that some vouchers are used or stopped: give those a status, in a column of its own"
	case s.voids:
		return "says that some rows are not to be paid" + cancel
	case s.schema.credits && s.says(resultStems) && s.live.some(mayBeFailure):
		return "may say that some payments failed" + cancel
	case s.schema.credits && s.says(refundStems) && s.live.some(isPresent):
		return "may say that some payments were given back" + cancel
	case inSome && s.says("transaction* txn* trx* credited paid applied processed topped loaded approv* authori*"):
		return "looks like a record of payment or approval" + cancel
	}
	return ""
}

func isNoteHeading(heading string) bool {
	return suspect{heading: append(words(heading), fold(heading))}.says(noteStems)
}

// voidsRow reports whether a note says that its voucher is used, or that its top-up is not to be paid.
func (r *reader) voidsRow(note string) bool {
	return note != "" && (r.schema.spendable && saysSpent(note) || r.schema.credits && forbidsPayment(note))
}

func saysSpent(note string) bool {
	all := words(note)
	isSpent := anyAmong(redeemedWords, all) || slices.Contains(all, "already") && anyAmong(usedWords, all)
	return startsWithDeadStatus(note) || isSpent && !anyAmong(unrealWords, all)
}

// forbidsPayment takes a status only as the whole note, since "Cancelled order" is a reason to pay.
func forbidsPayment(note string) bool {
	return isDeadStatus(note) || anyStem(stopPhrases, []string{fold(note)})
}

func mayBeFailure(result string) bool { return isPresent(result) && !among(successWords, fold(result)) }

// isPresent reports whether a cell says something other than no, nothing or a sum of 0.
func isPresent(text string) bool {
	isZero := strings.Contains(text, "0") && !strings.ContainsAny(text, "123456789")
	return isSet(text) && !isZero && !among(noWords, fold(text))
}
