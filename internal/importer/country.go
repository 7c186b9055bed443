package importer

import (
	"fmt"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/osa-am/parlay/internal/phone"
)

// countries gives the calling code for a country's ISO codes, and for its folded name in several languages.
var countries = sync.OnceValue(func() map[string]string {
	codes := map[string]string{
		"uk": "44", "greatbritain": "44", "england": "44", "scotland": "44", "wales": "44", "northernireland": "44",
		"unitedstatesofamerica": "1", "republicofireland": "353", "uae": "971", "holland": "31", "czechrepublic": "420", "turkiye": "90",
	}
	languages := []*display.Dictionary{display.English, display.German, display.French, display.Spanish, display.Portuguese, display.Italian}
	for iso, code := range phone.Regions() {
		region, err := language.ParseRegion(iso)
		if err != nil {
			continue
		}
		codes[fold(iso)], codes[fold(region.ISO3())] = code, code
		for _, l := range languages {
			codes[fold(l.Regions().Name(region))] = code
		}
	}
	delete(codes, "")
	return codes
})

// callingCode reads a country column: 353, +353, IE, IRL, Ireland or "Ireland (+353)".
func callingCode(text string) (code string, ok bool) {
	if _, after, found := strings.Cut(text, "+"); found {
		text = strings.TrimRight(after, ")")
	}
	if code, err := countryCode(strings.TrimSuffix(text, ".0")); err == nil {
		return code, code != ""
	}
	code, ok = countries()[fold(text)]
	return code, ok
}

// accountKey reads a row's address, with the row's own country if it has one.
func (r *reader) accountKey(rec *record) (string, error) {
	c, place := rec.Cells[address], rec.Cells[country]
	usual, usualErr := r.address(c, r.CountryCode)
	if place.Text == "" || !strings.ContainsAny(c.Text, "0123456789") || strings.ContainsAny(c.Text, "+@") {
		return string(usual), usualErr
	}
	code, ok := callingCode(place.Text)
	switch {
	case !ok && absent(place):
		return string(usual), usualErr
	case !ok:
		return "", fmt.Errorf("the country %.40q is not known: write its calling code; "+
			"or, if the column is not about the phone numbers, add --column country=", place.Text)
	}
	own, err := r.address(c, code)
	// A column named Country may say where the subscriber lives.
	if own != usual && usualErr == nil && !r.isChosen(country) && r.rankOf(country, r.header.Cell(r.column[country]).Text) == vague {
		return "", fmt.Errorf("the row's country is %.40s, and the usual one is +%s: if the column gives the country of the number, "+
			"add --column country=%s; if not, --column country=", place.Text, r.CountryCode, r.columnName(r.column[country]))
	}
	return string(own), err
}
