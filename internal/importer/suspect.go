package importer

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
	"github.com/osa-am/parlay/types"
)

// Words of headings, for [anyStem].
const (
	statusStems = "*status* statut estado stato situa* lifecycle статус* состояни* durum 状态 状態 الحالة " +
		"*block* *bloq* blocc* *sperr* bar barr* bandate banreason ceas* suspen* frozen freeze lock* disab* deactiv* inactiv* terminat* cancel* clos* delet* remov* " +
		"void* revok* blacklist* fraud* stolen lost churn* ported archiv* dormant deceased disconnect* *блок* valid invalid exclude* skip migrate"
	useStems    = "use used usage redeem* redemption* spent consum* claim* recharged *einlos* eingelos* utilis* utiliz* usad* canje* resgat* использ* погаш*"
	expiryStems = "exp *expir* valid* until till thru through useby usebefore before deadline ttl lifetime days lapse* end ends forfeit* *ablauf* *gultig* verfall* " +
		"echeance caduc* venc* vigencia scadenz* *verval* geldig* wazn* giltig* срок* *деиств* *有效* *有効* *到期* *期限* *انتهاء*"
	unitStems     = "unit units uom scale exponent decimals precision divisor multiplier factor einheit unite unidad"
	dialStems     = areaStems + " country dial* calling prefix cc idd isd *vorwahl* indicatif prefijo prefisso ddi"
	areaStems     = "area areacode std ndc ddd ortsvorwahl"
	currencyStems = "*currenc* *wahrung* валют* walut* 币种 通貨"
	// leavingStems head the day on which a subscriber left. They count only over dates, since a "Port-out PIN" is harmless.
	leavingStems = "portout* baja *kundigung* resili* disdett* cessa* opzeg* opgezegd расторж* отключ* *销户* *解約*"

	// otherStems show that a heading is about something else than the account or the voucher as it is now.
	otherStems = "marital kyc previous prev prior old last initial original opening start starting from created creation issued limit max maximum " +
		"min minimum since birth* nationality registered registration dob updated modified unblock* unlock*"
	// proseStems head names and notes, whose values are never examined.
	proseStems = "*name* nom nombre nome naam имя note notes notiz* comment* remark* memo description desc bemerkung* kommentar observa* примечани* " +
		"комментари* city town street email"
	// optionStems head columns whose yes and no, or dates, are known not to matter.
	optionStems = "marketing newsletter opt* consent* gdpr roaming vip auto* verified sms notif* alert* paperless voicemail international data " +
		"business prepaid id count qty quantity calls topups plan tariff* group tier level class segment sex gender next bill* renew* contract " +
		"sold printed shipped delivered language lang channel source method"
	// contactStems head numbers that are known not to be the account's own.
	contactStems = "contact* alt* other second* home work office landline fax emergency refer* ref account acct customer agent dealer manager sender payer 2"

	// doubtfulWords are values that may rule a row out, but are too short or too general to be read as a status.
	doubtfulWords = "susp term termd deact inact blk blkd blck canc cncl expd fail failed failure declined rejected denied bounced error unpaid " +
		"hold onhold pending scratched damaged set overwrite"
)

// A suspect is an ignored column under examination. Each of its as… methods
// says what the column looks like and how to read it, or returns "".
type suspect struct {
	*reader
	*ignoredColumn
	heading []string // its words, and all of them joined
}

func (s suspect) advice() string {
	return cmp.Or(s.asStart(), s.asExpiry(), s.asStatus(), s.asTrace(), s.asCode(), s.asAddress(), s.asUnit(), s.asCurrency(), s.asCountry(), s.asTime(),
		s.asBalanceType(), s.asDebits(), s.asAllowances(), s.asQuantity(), s.asFaceValue(), s.asMoney())
}

func (s suspect) says(stems string) bool {
	return anyStem(stems, s.heading) && !anyStem(otherStems, s.heading)
}

func (s suspect) isProse() bool { return anyStem(proseStems, s.heading) }

// isUnknown reports whether the heading gives no reason to think the column harmless.
func (s suspect) isUnknown() bool {
	return !anyStem(proseStems+" "+otherStems+" "+optionStems, s.heading)
}

// isOpen reports whether a field could come from this column. A choice settles a field, except that a status can be in several columns.
func (s suspect) isOpen(f field) bool {
	return s.schema.names[f].clear != "" && (!s.isChosen(f) || f == status && s.has(status))
}

func (s suspect) flag(f field) string { return fmt.Sprintf("--column %s=%s", f, s.columnName(s.index)) }

func (s suspect) asStart() string {
	if !s.schema.spendable || !anyStem("from start* notbefore ab", s.heading) || !s.live.some(isFuture) {
		return ""
	}
	return "looks like the day on which the vouchers start, but they would work at once: import them then, or block their batch until then"
}

func (s suspect) asExpiry() string {
	isFlag := s.all.every(isAnswer)
	byHeading := (s.says(expiryStems) || slices.Contains(s.heading, "lastday")) && (s.all.some(isSet) || isFlag && s.has(expires))
	byValues := !s.has(expires) && s.isUnknown() && s.all.some(isFuture)
	if !s.isOpen(expires) || !byHeading && !byValues || s.all.every(isStatus) || isFlag && s.says(statusStems) {
		return ""
	}
	if s.schema.credits {
		return "looks like the expiry date, which a top-up cannot set: the server's rule decides it"
	}
	return "looks like the expiry date: read it with " + s.flag(expires)
}

func (s suspect) asStatus() string {
	if !s.isOpen(status) || s.says("closing") && s.all.every(isFigure) {
		return ""
	}
	values := &s.live
	byHeading := s.says(statusStems) && !s.isProse() || s.schema.spendable && anyStem(useStems, s.heading) ||
		s.says("state") && !isPostal(s.header.Texts())
	isEvent := values.every(func(text string) bool { return isDate(text) || !isSet(text) || phoneLike.MatchString(text) }) && values.some(isSet)
	switch {
	case isEvent && s.says("*status* state"): // when it last changed
	case isEvent && s.says(leavingStems) && s.isUnknown() && values.some(isDate),
		isEvent && (byHeading || s.schema.spendable && s.isUnknown() && (values.hasGaps || !values.every(isSet))):
		return "looks like a record of use or closure: if each row with a value there is used or closed, add " + s.flag(status)
	case byHeading && mayRuleOut(values, s.heading),
		!s.isProse() && !anyStem(otherStems, s.heading) && len(values.values) < sampleSize && values.some(isDeadStatus),
		s.isUnknown() && len(values.values) < sampleSize && values.some(isDoubtful),
		s.isUnknown() && values.every(isAnswer) && values.some(isYes) && (values.hasGaps || !values.every(isYes)):
		return "looks like a status: read it with " + s.flag(status)
	}
	return ""
}

func (s suspect) asAddress() string {
	if !s.isOpen(address) || !s.isUnknown() || anyStem(contactStems, s.heading) {
		return ""
	}
	parse := func(text string) types.Address {
		a, _ := s.address(spreadsheet.Cell{Text: text}, s.CountryCode)
		return a
	}
	isAddress := func(text string) bool { return parse(text) != "" }
	if isAddressHeading(s.header.Cell(s.index).Text) && (s.all.some(isAddress) || !s.all.some(streetLike.MatchString)) {
		return "may have the accounts' addresses: if so, add " + s.flag(address)
	}
	isPhone := func(text string) bool {
		return !isDate(text) && !s.isBareNumber(text) && strings.HasPrefix(string(parse(text)), "tel:")
	}
	isTheAddress := func(text string) bool {
		return s.seen.addresses.some(func(own string) bool { return parse(own) == parse(text) })
	}
	if !s.all.every(isPhone) || s.all.every(isTheAddress) {
		return ""
	}
	return "has phone numbers too: if they are the accounts, add " + s.flag(address)
}

func (s suspect) asCode() string {
	// Beside a column with such a heading, a plain "Code" may be that of a product.
	isRival := s.says("secret pin password passcode") && s.isVague(voucherCode, s.column[pin])
	if s.isProse() || s.secrets != inferredCodeColumn && !isRival || !s.areCodes(&s.all) {
		return ""
	}
	return "looks like the secret codes: read it with " + s.flag(voucherCode) + ", or with " + s.flag(serial) + " if it has the serials"
}

func (s suspect) asUnit() string {
	if !s.isOpen(unit) || s.isProse() || !s.says(unitStems) && !s.all.some(isLongMinorUnit) {
		return ""
	}
	return "looks like the unit of the amounts: read names such as cents with " + s.flag(unit) + "; for a factor, add --unit and ignore the column"
}

func (s suspect) asCurrency() string {
	looksSo := s.says(currencyStems) || !s.isProse() && s.all.every(isCurrencySign) || s.isUnknown() && s.all.every(isCurrencyName)
	isUsual := func(text string) bool { return agree(text, cmp.Or(s.stated.currency, s.Currency)) }
	if !s.isOpen(currency) || s.has(currency) || !looksSo || s.all.every(isUsual) {
		return ""
	}
	return "looks like the currency: read it with " + s.flag(currency)
}

func (s suspect) asCountry() string {
	byHeading := s.says(dialStems) && s.all.some(dialCode.MatchString) || s.says("*countr*") && !s.has(country)
	isUsual := func(text string) bool {
		code, _ := callingCode(text)
		return code == s.CountryCode
	}
	switch {
	case !s.seen.bareNumbers, s.isChosen(country), s.all.every(isUsual), !byHeading && (!s.isUnknown() || !s.all.every(plusCode.MatchString)):
		return ""
	case s.isOpen(country) && !s.has(country) && !s.says(areaStems):
		return "looks like a part of the phone numbers: if it gives their country, add " + s.flag(country) + ", or else put each number in one cell"
	}
	return "looks like a part of the phone numbers: put each number in one cell"
}

func (s suspect) asTime() string {
	switch {
	case !s.readsDates():
	case !s.ZoneChosen && (s.says("tz timezone zeitzone offset") || !s.isProse() && s.all.every(zoneForm.MatchString)):
		return "looks like the time zone of the dates: import the rows of each zone by themselves, with --time-zone"
	case s.index == s.column[expires]+1 && !s.isChosen(expires) && s.all.every(timeOfDay.MatchString):
		return "looks like the time of expiry: put date and time in one cell"
	}
	return ""
}

func (s suspect) asBalanceType() string {
	isType := func(text string) bool {
		return slices.ContainsFunc(s.BalanceTypes, func(name string) bool { return strings.EqualFold(name, text) && name != types.MainBalance })
	}
	if !s.isOpen(balanceType) || s.has(balanceType) || s.isProse() || s.says("plan tariff* product package") || !s.all.some(isType) {
		return ""
	}
	return "looks like the balance type: read it with " + s.flag(balanceType)
}

var (
	phoneLike  = regexp.MustCompile(`^\+?[\d ]{9,}$`)
	streetLike = regexp.MustCompile(`\pL.* | .*\pL`)
	timeOfDay  = regexp.MustCompile(`^\d\d?:\d\d`)
	dialCode   = regexp.MustCompile(`^\(?\+?\d{1,5}\)?$`)
	plusCode   = regexp.MustCompile(`^(?:\+|00)\d{1,3}$`)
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
		return isSet(text)
	})
}

func isSet(text string) bool { return !isPlaceholder(spreadsheet.Cell{Text: text}) }

func isDate(text string) bool { _, ok := isPast(text); return ok }

func isFuture(text string) bool { past, ok := isPast(text); return ok && !past }

func isAnswer(text string) bool { _, ok := yesOrNo(text); return ok }

func isYes(text string) bool { yes, _ := yesOrNo(text); return yes }

func isStatus(text string) bool { _, ok := statusWord(text); return ok }

func isDeadStatus(text string) bool { isDead, _ := statusWord(text); return isDead }

func startsWithDeadStatus(text string) bool {
	first, _, _ := strings.Cut(strings.Join(without("already was", words(text)), " "), " ")
	return isDeadStatus(first)
}

func isDoubtful(text string) bool {
	return among(doubtfulWords, fold(text)) || startsWithDeadStatus(text)
}

// isLongMinorUnit leaves out "c" and "p", which are more often classes or initials.
func isLongMinorUnit(text string) bool { _, minor := splitUnit(text); return len(minor) > 2 }

// isCurrencySign leaves out "fr" and "r", which are more often languages or classes.
func isCurrencySign(text string) bool {
	return isCurrency(text) && (len(fold(text)) > 2 || fold(text) != strings.ToLower(text)) && !among("all top", fold(text))
}

// isCurrencyName matches "US Dollar" and "Swiss francs".
func isCurrencyName(text string) bool {
	last := text[strings.LastIndex(text, " ")+1:]
	return len(last) > 3 && isCurrency(last)
}

func isMoney(text string) bool {
	n, ok := splitNumber(text)
	currency, _ := splitUnit(n.unit)
	_, withPoint := n.read('.')
	_, withComma := n.read(',')
	return ok && (withPoint || withComma) && (currency == "" || isCurrency(currency)) && strings.ContainsAny(n.body, "123456789")
}
