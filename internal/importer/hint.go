package importer

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A topic is something that a file can say about its own values.
type topic int

const (
	noTopic topic = iota
	currencyTopic
	unitTopic
	orderTopic
	zoneTopic
)

// A hint is a term in a heading or a note that bears on a topic: "EUR", "cents", "MM/DD/YYYY" or "UTC".
type hint struct {
	topic topic
	text  string
	// introduced says that the term follows "in", "currency", a bracket or the like, or stands alone.
	introduced bool
}

const (
	datePart    = `(?i:day|month|year|mon|[dtjgдmмyaг]{1,4})`
	namedZone   = `(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)/[A-Z][\w/+-]+`
	offsetZone  = `(?i:utc|gmt) ?[-+]\d\d?(?::?\d\d)?|[-+]\d\d:\d\d`
	scaleFactor = `1/10+|[x×*÷] ?10+\b|0[.,]0*1\b`

	zoneNames = "utc gmt zulu bst cet cest mez mesz eet eest wet msk est edt cst cdt mst mdt pst pdt et ct pt ist gst sast wat eat cat " +
		"jst kst hkt sgt pht wib aest aedt nzst nzdt brt eastern central pacific mountain"
	introducers = "( [ in en em w в d de currency ccy wahrung devise moneda valuta unit units amounts balances zone timezone tz are format"
	// wordlike are the currency codes that are more often words.
	wordlike = "all top try cup pen mad bob gel sos mop cop ron"
)

var (
	term = regexp.MustCompile(strings.Join([]string{
		namedZone, offsetZone, datePart + `[-/.]` + datePart + `[-/.]` + datePart, scaleFactor,
		`\pL{0,2}\p{Sc}`, `\pL[\pL\pM]*`, `\d+(?:[.,:]\d+)*`, `[(\[%]`,
	}, "|"))
	zoneForm  = regexp.MustCompile(`^(?:` + namedZone + `|` + offsetZone + `)$`)
	scaleForm = regexp.MustCompile(`^(?:` + scaleFactor + `|000|%)$`)
)

// hintsIn finds the hints on some topics in a text, and returns its other words too.
// It is stricter with prose than with a heading, where "p" or "fr" can only be a unit.
func hintsIn(text string, prose bool, topics ...topic) (hints []hint, rest []string) {
	terms := term.FindAllString(splitCamelCase(text), -1)
	for i, t := range terms {
		h := hint{text: t, introduced: len(terms) == 1}
		if i > 0 {
			before := terms[i-1]
			h.introduced = among(introducers, before) || among(introducers, fold(before)) ||
				len(hints) > 0 && hints[len(hints)-1].text == before && hints[len(hints)-1].introduced // "in euro cents"
		}
		if at := slices.IndexFunc(topics, h.bearsOn); at >= 0 {
			h.topic = topics[at]
		}
		switch word := fold(t); {
		case h.topic != noTopic && h.isMeant(prose, i > 0 && i == len(terms)-1):
			hints = append(hints, h)
		case word != "":
			rest = append(rest, word)
		}
	}
	return hints, rest
}

func (h hint) bearsOn(t topic) bool {
	switch t {
	case currencyTopic:
		return isCurrency(h.text)
	case unitTopic:
		return isMinorUnit(h.text) || among(otherUnits, fold(h.text)) || scaleForm.MatchString(h.text)
	case orderTopic:
		_, ok := patternOrder(h.text)
		return ok
	default:
		return among(zoneNames, fold(h.text)) || zoneForm.MatchString(h.text)
	}
}

// isMeant rules out terms that only happen to be spelled like a hint, as in "All accounts" or "(c) Acme".
func (h hint) isMeant(prose, isLast bool) bool {
	word, capitals := fold(h.text), h.text == strings.ToUpper(h.text)
	switch {
	case among(wordlike, word):
		return prose && capitals && h.introduced || !prose && (h.introduced || isLast)
	case !prose && len(word) == 1: // "Balance c/f" is not in cents
		return h.introduced || isLast && word != "c"
	case !prose, h.topic == orderTopic, strings.ContainsFunc(h.text, func(r rune) bool { return unicode.Is(unicode.Sc, r) }):
		return true
	case scaleForm.MatchString(h.text) && h.text != "%", among(scaleWords, word), among("p ct", h.text) && h.introduced && isLast:
		return true
	case len(word) < 3 && h.topic != currencyTopic, len(word) < 2:
		return false
	case h.topic == currencyTopic:
		return h.introduced || len(word) > 3 || len(word) == 3 && capitals
	}
	return h.introduced || isMinorUnit(h.text) || h.topic == zoneTopic && (capitals || zoneForm.MatchString(h.text))
}

// The letters for day, month and year in several languages, folded.
const (
	dayLetters   = `(?:d{1,2}|tt|jj|gg|дд|day)`
	monthLetters = `(?:m{1,4}|мм|mon|month)`
	yearLetters  = `(?:y{1,4}|jj|jjjj|aa|aaaa|гг|гггг|year)`
)

var orderPatterns = []struct {
	form  *regexp.Regexp
	order orders
}{
	{regexp.MustCompile(`^` + dayLetters + monthLetters + yearLetters + `$`), dmy},
	{regexp.MustCompile(`^` + monthLetters + dayLetters + yearLetters + `$`), mdy},
	{regexp.MustCompile(`^` + yearLetters + monthLetters + dayLetters + `(?:t|hh.*)?$`), ymd},
	{regexp.MustCompile(`^` + yearLetters + dayLetters + monthLetters + `$`), 0},
}

// patternOrder reads a pattern such as DD/MM/YYYY or TT.MM.JJJJ. The order is 0 for one that is not supported.
func patternOrder(text string) (_ orders, isPattern bool) {
	for _, p := range orderPatterns {
		if p.form.MatchString(fold(text)) {
			return p.order, true
		}
	}
	return 0, false
}
