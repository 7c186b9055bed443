package importer

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// An ignoredColumn is one that no field comes from. Its values are sampled,
// so that the import can stop if they seem to change the meaning of a row.
type ignoredColumn struct {
	index     int
	all, live sample // of every row, and of the rows that no status rules out
}

// A sample is the first distinct values of a column.
type sample struct {
	values  []string
	hasGaps bool
}

const sampleSize = 32

func (s *sample) add(c spreadsheet.Cell) {
	switch {
	case c.Text == "":
		s.hasGaps = true
	case len(s.values) == sampleSize || slices.Contains(s.values, c.Text):
	case absent(plain(c)):
		s.hasGaps = true
	default:
		s.values = append(s.values, c.Text)
	}
}

func (s *sample) some(is func(string) bool) bool {
	return slices.ContainsFunc(s.values, func(text string) bool { return is(plain(spreadsheet.Cell{Text: text}).Text) })
}

func (s *sample) every(is func(string) bool) bool {
	return len(s.values) > 0 && !s.some(func(text string) bool { return !is(text) })
}

// watch adds the columns up to width that no field comes from.
func (r *reader) watch(width int) {
	for ; r.watched < width; r.watched++ {
		i := r.watched
		if !slices.Contains(r.column[:], i) && !slices.ContainsFunc(r.statuses, func(s *statusColumn) bool { return s.index == i }) {
			gaps := sample{hasGaps: r.rows > 0}
			r.ignored = append(r.ignored, &ignoredColumn{index: i, all: gaps, live: gaps})
		}
	}
}

func (r *reader) sampleIgnored(row spreadsheet.Row, rec *record) {
	r.watch(len(row.Cells))
	if len(r.ignored) == 0 {
		return
	}
	v, _, _ := r.verdictOn(rec)
	for _, c := range r.ignored {
		c.all.add(row.Cell(c.index))
		if v < ended {
			c.live.add(row.Cell(c.index))
		}
	}
}

// checkIgnored lists the ignored columns, and refuses those that look as if they mattered.
func (r *reader) checkIgnored() {
	dismissed := named(r.headings(), r.Columns[ignoreOption])
	for _, c := range r.ignored {
		heading := r.header.Cell(c.index).Text
		if heading != "" || len(c.all.values) > 0 {
			r.omitted.Columns = append(r.omitted.Columns, r.columnLabel(c.index))
		}
		if slices.Contains(dismissed, c.index) || len(c.all.values) == 0 {
			continue
		}
		if advice := r.suspect(c, append(words(heading), fold(heading))); advice != "" {
			cause := fmt.Sprintf("this column %s; if it does not matter, add --column ignore=%s", advice, r.columnName(c.index))
			r.problems.add(Problem{Line: max(r.header.Line, 1), Column: r.columnLabel(c.index), Cause: cause})
		}
	}
}

// Words of headings, for [anyStem].
const (
	statusStems = "*status* statut estado stato situa* lifecycle статус* состояни* durum 状态 状態 الحالة " +
		"*block* *bloq* blocc* *sperr* bar barr* ban suspen* frozen freeze lock* disab* deactiv* inactiv* terminat* cancel* clos* delet* remov* " +
		"void* revok* blacklist* fraud* stolen lost churn* ported archiv* dormant deceased disconnect* *блок* valid invalid exclude* skip migrate"
	useStems    = "use used usage redeem* redemption* spent consum* claim* recharged *einlos* eingelos* utilis* utiliz* usad* canje* resgat* использ* погаш*"
	expiryStems = "exp *expir* valid* until till thru useby usebefore before deadline ttl lifetime lapse* end ends forfeit* *ablauf* *gultig* verfall* " +
		"echeance caduc* venc* vigencia scadenz* *verval* geldig* wazn* giltig* срок* *деиств* *有效* *有効* *到期* *期限* *انتهاء*"
	moneyStems = "*balance* bal *guthaben* *saldo* solde credit bonus promo* remaining debt owed owing arrears overdraft loan reserved *баланс* остаток"
	unitStems  = "unit units uom scale exponent decimals precision divisor multiplier factor einheit unite unidad"
	dialStems  = "country countrycode dial* calling prefix area areacode std ndc cc idd *vorwahl* indicatif prefijo prefisso ddd ddi"

	// otherStems show that a heading is about something else than the account or the voucher as it is now.
	otherStems = "marital kyc previous prev prior old last initial original opening start starting from created creation issued limit max maximum " +
		"min minimum activation registered registration birth dob updated modified unblock* unlock*"
	// proseStems head names and notes, whose values are never examined.
	proseStems = "*name* nom nombre nome naam имя note notes notiz* comment* remark* memo description desc bemerkung* kommentar observa* примечани* " +
		"комментари* city town street email"
	// optionStems head columns whose yes and no, or dates, are known not to matter.
	optionStems = "marketing newsletter opt* consent* gdpr roaming vip auto* verified sms notif* alert* paperless voicemail international data " +
		"business prepaid id count qty quantity calls topups plan tariff* group tier level class segment sex gender next bill* renew* contract " +
		"sold printed shipped delivered language lang"
)

// suspect says what an ignored column looks like and how to read it, or returns "" if it is harmless.
func (r *reader) suspect(c *ignoredColumn, heading []string) (advice string) {
	readAs := func(what string, f field) string {
		return fmt.Sprintf("looks like %s: read it with --column %s=%s", what, f, r.columnName(c.index))
	}
	// A choice settles a field, except that a status can be in several columns.
	isOpen := func(f field) bool {
		return r.schema.names[f].clear != "" && (!r.isChosen(f) || f == status && r.has(status))
	}
	isOther := anyStem(otherStems, heading)
	says := func(stems string) bool { return !isOther && anyStem(stems, heading) }
	isProse := anyStem(proseStems, heading)
	isUnknown := !isProse && !isOther && !anyStem(optionStems, heading)
	isDate := func(text string) bool { _, ok := r.isPast(text); return ok }
	isFuture := func(text string) bool { past, ok := r.isPast(text); return ok && !past }
	isSet := func(text string) bool { return !isPlaceholder(spreadsheet.Cell{Text: text}) }

	switch {
	case !isProse && r.mayBeTheSecret(&c.all):
		return readAs("the secret codes", voucherCode) + ", or with --column serial=" + r.columnName(c.index) + " if it has the serials"
	case isOpen(expires) && says(expiryStems) && c.all.some(isSet) && !c.all.every(isAnswer) && !c.all.every(isStatus),
		isOpen(expires) && !r.has(expires) && (isUnknown || anyAmong("last", heading)) && c.all.some(isFuture):
		return readAs("the expiry date", expires)
	case isOpen(status) && says(statusStems) && !isProse && mayRuleOut(&c.live, heading),
		isOpen(status) && r.schema.spendable && anyStem(useStems, heading) && mayRuleOut(&c.live, heading),
		isOpen(status) && !isProse && !isOther && len(c.live.values) < sampleSize && c.live.some(isDeadStatus),
		isOpen(status) && isUnknown && c.live.every(isAnswer) && c.live.some(isYes) && (c.live.hasGaps || !c.live.every(isYes)):
		return readAs("a status", status)
	case isOpen(status) && r.schema.spendable && isUnknown && c.live.hasGaps && (c.live.every(isDate) || c.live.every(phoneLike.MatchString)):
		return readAs("a record of use", status)
	case isOpen(unit) && !isProse && (says(unitStems) || c.all.some(isLongMinorUnit)):
		return "looks like the unit of the amounts: read names such as cents with --column unit=" + r.columnName(c.index) +
			"; for a factor, add --unit and ignore the column"
	case isOpen(currency) && !r.has(currency) && (says("*currenc* *wahrung* валют* walut* 币种 通貨") || !isProse && c.all.every(isCurrencySign)) &&
		!c.all.every(func(text string) bool { return r.stated.currency == "" && denotes(text, r.Currency) }):
		return readAs("the currency", currency)
	case r.seen.bareNumbers && !r.isChosen(country) && (says(dialStems) && c.all.some(dialCode.MatchString) || isUnknown && c.all.every(plusCode.MatchString)):
		if isOpen(country) && !r.has(country) && !anyStem("area areacode std ndc ddd", heading) {
			return readAs("a part of the phone numbers", country) + " if it is the country code, or else put the whole number in one column"
		}
		return "looks like a part of the phone numbers: put the whole number in one column"
	case r.has(expires) && !r.ZoneChosen && (says("tz timezone zeitzone offset") || !isProse && c.all.every(zoneForm.MatchString)):
		return "looks like the time zone of the dates: import the rows of each zone by themselves, with --time-zone"
	case !isProse && c.all.some(func(text string) bool { return among("dr debit soll", fold(text)) }) &&
		c.all.every(func(text string) bool { return among("dr cr debit credit soll haben", fold(text)) }) && !anyStem("title pay* card", heading):
		return "marks some amounts as debts, which a prepaid balance cannot be: take those rows out"
	case isOpen(amount) && says(moneyStems) && !anyStem("id code card", heading) && c.all.some(isMoney):
		return "looks like money too: if it is the amount, add --column amount=" + r.columnName(c.index) +
			"; if it is a second balance, give it rows of its own with a balance_type"
	}
	return ""
}

var (
	phoneLike = regexp.MustCompile(`^\+?[\d ]{9,}$`)
	dialCode  = regexp.MustCompile(`^\(?\+?\d{1,5}\)?$`)
	plusCode  = regexp.MustCompile(`^(?:\+|00)\d{1,3}$`)
)

// mayRuleOut reports whether a column with a suspect heading has a value that is not plainly harmless.
func mayRuleOut(s *sample, heading []string) bool {
	// Under "Valid" or "Status" it may be the no that rules a row out.
	noIsHarmless := !anyStem("*status* valid migrate not statut estado stato", heading)
	return s.some(func(text string) bool {
		isDead, isWord := statusWord(text)
		yes, answer := yesOrNo(text)
		switch {
		case isWord:
			return isDead
		case answer:
			return yes || !noIsHarmless
		}
		return !isPlaceholder(spreadsheet.Cell{Text: text})
	})
}

func isAnswer(text string) bool { _, ok := yesOrNo(text); return ok }

func isYes(text string) bool { yes, _ := yesOrNo(text); return yes }

func isStatus(text string) bool { _, ok := statusWord(text); return ok }

func isDeadStatus(text string) bool { isDead, _ := statusWord(text); return isDead }

// isLongMinorUnit leaves out "c" and "p", which are more often classes or initials.
func isLongMinorUnit(text string) bool { _, minor := splitUnit(text); return len(minor) > 2 }

// isCurrencySign leaves out "fr" and "r", which are more often languages or classes.
func isCurrencySign(text string) bool {
	return isCurrency(text) && (len(fold(text)) > 2 || fold(text) != strings.ToLower(text)) && !among("all top", fold(text))
}

func isMoney(text string) bool {
	n, ok := splitNumber(text)
	currency, _ := splitUnit(n.unit)
	_, withPoint := n.read('.')
	_, withComma := n.read(',')
	return ok && (withPoint || withComma) && (currency == "" || isCurrency(currency)) && strings.ContainsAny(n.body, "123456789")
}
