package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/importer/spreadsheet"
)

// Words for an account or a voucher that can be used, and for one that cannot.
// They are values in a status column, or the heading of a column of yes and no.
const (
	activeWords = "active enabled activated aktiv aktiviert actif activo activa attivo ativo actief aktywny aktif активен активныи активна"
	liveWords   = activeWords + " ok open live valid unused new available unredeemed unspent unblocked unlocked unbarred"
	barredWords = "disabled inactive deactivated blocked barred suspended locked frozen closed terminated void voided cancelled canceled " +
		"expired deleted revoked blacklisted banned stolen disconnected " +
		"inaktiv gesperrt deaktiviert gekundigt abgelaufen storniert inactif bloque bloquee suspendu resilie desactive annule " +
		"inactivo inactiva bloqueado bloqueada suspendido cancelado anulado caducado inativo suspenso bloccato sospeso scaduto " +
		"geblokkeerd inactief zablokowany nieaktywny sparrad pasif заблокирован заблокирована отключен"
	usedWords = "used redeemed spent consumed claimed eingelost benutzt verwendet verbraucht utilise utilisee usado usada utilizado canjeado " +
		"resgatado usato utilizzato gebruikt wykorzystany использован использована погашен"
	deadWords = barredWords + " " + usedWords

	yesWords = "yes y true t 1 x ja j oui si sim tak da да evet wahr vrai verdadero verdadeiro vero waar истина on"
	noWords  = "no n false f 0 nein nee nej non nao nie нет hayır falsch faux falso onwaar ложь off"
	ticks    = "x X ✓ ✔ ☑ ✅ √"

	statusNames = "status statut estado stato situacao lifecycle статус состояние durum"
	// statusFillers are the words that the heading of a status means the same without.
	statusFillers = "is has been already account acct subscriber service line sim card voucher coupon code current flag ind y n yn yes no 0 1"
	// eventWords follow a status in the heading of a column that says when, by whom or why it came about.
	eventWords = "at on to by for date datetime time timestamp since reason am von le par el por em cardnumber number msisdn phone"
	// Nouns that are such a heading only with one of eventWords, as in "Redemption date".
	useNouns = "use usage redemption redeem"
	barNouns = "block blocking suspension termination cancellation deactivation closure deletion disconnection"
)

func statusWord(text string) (dead, known bool) {
	word := fold(text)
	for _, prefix := range [...]string{"", "is", "not", "non", "nicht", "no"} {
		rest, found := strings.CutPrefix(word, prefix)
		if dead := among(deadWords, rest); found && (dead || among(liveWords, rest)) {
			return dead != strings.HasPrefix(prefix, "n"), true
		}
	}
	return false, false
}

func yesOrNo(text string) (yes, known bool) {
	word := fold(strings.TrimSuffix(text, ".0"))
	yes = among(yesWords, word) || among(ticks, text)
	return yes, yes || among(noWords, word)
}

func isUnspent(text string) bool { return among("new unused available unredeemed", fold(text)) }

func isX(text string) bool { return strings.EqualFold(text, "x") }

// A sense is how a column gives a status.
type sense int

const (
	inWords   sense = iota // Status: active, blocked
	yesIsLive              // Active: yes, no
	yesIsDead              // Blocked: yes, no
	anyIsDead              // Used by, Closed on: a value, or nothing
)

// A statusColumn is one of the columns that can each rule out the use of an account or a voucher.
type statusColumn struct {
	index  int
	sense  sense
	chosen bool
	// seen decides what an empty cell and an x mean.
	seen sample
	// verdicts caches those of the first values. It is cleared once seen is complete.
	verdicts cache[verdict]
}

// A verdict is what one cell says about a status. Of several, the greatest counts.
type verdict int

const (
	silent verdict = iota
	live
	ended // by an event, which may have been undone since
	dead
)

// senseOf reads a heading. Only a voucher can be used up, so for accounts "Used on" is no status.
func (r *reader) senseOf(heading string) (_ sense, ok bool) {
	states, nouns := barredWords, barNouns
	if r.schema.spendable {
		states, nouns = deadWords+" unused", barNouns+" "+useNouns
	}
	all := without(statusFillers, words(heading))
	name := strings.TrimPrefix(strings.Join(all, ""), "is")
	isDead, isStatus := statusWord(name)
	switch base := strings.TrimPrefix(name, "not"); {
	case among(statusNames+" state accountstatus voucherstatus", name):
		return inWords, true
	case isStatus && among(states+" "+activeWords, base) && isDead:
		return yesIsDead, true
	case isStatus && among(states+" "+activeWords, base):
		return yesIsLive, true
	case name == "useby", strings.HasPrefix(name, "redeemby"), strings.HasPrefix(name, "expired"), strings.HasPrefix(name, "unused"):
		return inWords, false // dates of expiry
	}
	for event := range strings.SplitSeq(eventWords, " ") {
		for _, state := range [...]string{strings.TrimSuffix(name, event), strings.TrimPrefix(name, event)} {
			if state != name && among(states+" "+nouns, state) {
				return anyIsDead, true
			}
		}
	}
	return inWords, false
}

func (r *reader) statusRank(heading string) rank {
	switch _, ok := r.senseOf(heading); {
	case !ok:
		return unrelated
	case fold(heading) == "state":
		return vague
	}
	return certain
}

// stateIsStatus reports whether a column named State would be the status, and not part of a postal address.
func (r *reader) stateIsStatus(headings []string, found []int) bool {
	return !isPostal(headings) && !slices.ContainsFunc(found, func(i int) bool {
		sense, _ := r.senseOf(headings[i])
		return sense == inWords
	})
}

func isPostal(headings []string) bool {
	return anyAmong("city town zip zipcode postcode postal street", words(strings.Join(headings, " ")))
}

func (r *reader) addStatusColumns(columns []int) {
	chosen := named(r.headings(), r.Columns[status.String()])
	for _, i := range columns {
		heading := r.header.Cell(i).Text
		s := &statusColumn{index: i, chosen: slices.Contains(chosen, i)}
		s.sense, _ = r.senseOf(heading)
		if isDead, ok := statusWord(heading); ok && s.sense == inWords { // chosen, such as "Valid"
			s.sense = map[bool]sense{false: yesIsLive, true: yesIsDead}[isDead]
		}
		r.statuses = append(r.statuses, s)
	}
}

// dead reports whether a row's account is disabled or its voucher is spent.
func (r *reader) dead(rec *record) bool {
	v, column, err := r.verdictOn(rec)
	if err != nil {
		r.problems.add(Problem{Line: rec.Line, Column: r.columnLabel(column), Cause: err.Error()})
	}
	return v >= ended
}

// verdictOn combines a row's statuses. If it fails, it returns the column at fault.
func (r *reader) verdictOn(rec *record) (_ verdict, column int, _ error) {
	var greatest verdict
	saysLive := false
	for i, s := range r.statuses {
		v, err := r.verdictIn(s, rec.Statuses[i])
		if err != nil {
			return silent, s.index, err
		}
		saysLive = saysLive || v == live
		if v > greatest {
			greatest, column = v, s.index
		}
	}
	if greatest == ended && saysLive && !r.schema.spendable {
		return silent, column, fmt.Errorf("this says that the account was stopped, but another column says that it is active: "+
			"add --column status=%s to disable such accounts, or --column ignore=%[1]s to keep them active", r.columnName(column))
	}
	if greatest == silent {
		greatest, _ = r.ownVerdict("")
	}
	return greatest, column, nil
}

func (r *reader) verdictIn(s *statusColumn, c spreadsheet.Cell) (verdict, error) {
	if v, ok := s.verdicts[c.Text]; ok {
		return v, nil
	}
	v, err := r.readStatus(s, c)
	if err == nil {
		s.verdicts.put(c.Text, v)
	}
	return v, err
}

// unticked reads an empty cell in a column such as Active.
func (r *reader) unticked(s *statusColumn) (verdict, error) {
	_, settled := r.ownVerdict("")
	switch {
	case settled, !s.seen.every(isYes):
		return silent, nil
	case s.seen.every(func(text string) bool { return among(ticks, text) }):
		return dead, nil
	}
	return silent, fmt.Errorf("the column has only yes and empty cells: say what an empty one means with %s", statusAdvice(""))
}

// ownVerdict looks a word up in --status.
func (r *reader) ownVerdict(text string) (_ verdict, ok bool) {
	for own, meaning := range r.Statuses {
		if strings.EqualFold(own, text) {
			isDead, _ := statusWord(meaning)
			return verdictOf(isDead), true
		}
	}
	return silent, false
}

func verdictOf(isDead bool) verdict {
	if isDead {
		return dead
	}
	return live
}

func statusAdvice(text string) string {
	return fmt.Sprintf("--status %.40[1]q=active or --status %.40[1]q=disabled", text)
}

func (r *reader) readStatus(s *statusColumn, c spreadsheet.Cell) (verdict, error) {
	if absent(c) && s.sense == yesIsLive {
		return r.unticked(s)
	}
	yes, isAnswer := yesOrNo(c.Text)
	// Beside a ✓ or a yes, an x may be a cross.
	mayBeCross := isX(c.Text) && s.seen.some(func(text string) bool { return isYes(text) && !isX(text) })
	isAnswer = isAnswer && s.sense != inWords && !mayBeCross
	// What --status says of the 1 in a column Status must not turn round the 1 in a column Blocked.
	if own, ok := r.ownVerdict(c.Text); ok && c.Text != "" && (!isAnswer || len(r.statuses) == 1) {
		return own, nil
	}
	isDead, isWord := statusWord(c.Text)
	// Beside new vouchers, an activated one may be on sale or may be used.
	if r.schema.spendable && fold(c.Text) == "activated" && s.seen.some(isUnspent) {
		isWord = false
	}
	switch {
	case c.Text == "", (s.sense != inWords || s.chosen && len(c.Text) > 1) && isPlaceholder(c):
		if isAnswer {
			return verdictOf(s.sense == yesIsLive), nil
		}
		return silent, nil
	case isWord:
		return verdictOf(isDead), nil
	case isAnswer:
		return verdictOf(yes != (s.sense == yesIsLive)), nil
	}
	past, isDate := isPast(c.Text)
	switch {
	case isDate && !past && s.sense != yesIsLive:
		return silent, fmt.Errorf("%.40q has not come yet: if the column gives the expiry, add --column expires=%s; "+
			"if it does not matter, --column ignore=%[2]s", c.Text, r.columnName(s.index))
	case isDate && s.sense == yesIsLive && !r.schema.spendable:
		return silent, nil
	case s.chosen && (s.sense == anyIsDead || isDate || phoneLike.MatchString(c.Text)):
		return dead, nil
	case isDate && s.sense == yesIsLive:
		return silent, fmt.Errorf("if a date here means that the voucher is used, add --column status=%s; if not, --column ignore=%[1]s", r.columnName(s.index))
	case s.sense == anyIsDead, isDate && s.sense == yesIsDead:
		return ended, nil
	}
	return silent, cmp.Or(unreadable(c), fmt.Errorf("the status %.40q is not known: say what it means with %s; "+
		"or, if the column is no status, add --column ignore=%s", c.Text, statusAdvice(c.Text), r.columnName(s.index)))
}

// isPlaceholder matches the ways in which databases say that an event has not happened.
func isPlaceholder(c spreadsheet.Cell) bool {
	if absent(c) || strings.Trim(c.Text, "0-/.:, ") == "" || among("never nat nan nil", fold(c.Text)) {
		return true
	}
	d, ok := splitDate(c.Text)
	return ok && (anyAmong("0001 1753 1899 1900 1970 9999", d.parts[:]))
}

// isPast reports whether text is a date, and whether some reading of it is no later than tomorrow.
func isPast(text string) (past, isDate bool) {
	tomorrow := time.Now().Add(24 * time.Hour)
	d, ok := splitDate(text)
	if !ok {
		return false, false
	}
	for _, o := range [...]orders{dmy, mdy, ymd} {
		if day, _ := d.day(o); d.possible()&o != 0 {
			past, isDate = past || day.Before(tomorrow), true
		}
	}
	return past, isDate
}

// checkStatusNote refuses a file without statuses whose title is, say, "Blocked accounts" or "Status: used".
func (r *reader) checkStatusNote(n note, rest []string) {
	_, settled := r.ownVerdict("")
	if settled || r.has(status) || len(rest) > 12 || anyAmong("not no non excluding excl except without ohne sans sin", rest) {
		return
	}
	states := barredWords
	if r.schema.spendable {
		states = deadWords
	}
	if anyAmong(states, rest) {
		r.refuse(cmp.Or(n.line, r.header.Line), fields, fmt.Errorf("%.60q may give the status of every row: say what that is with %s",
			strings.TrimSpace(n.text), statusAdvice("")))
	}
}
