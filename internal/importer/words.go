package importer

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// among reports whether word is in a list that is separated by spaces.
func among(list, word string) bool {
	for candidate := range strings.SplitSeq(list, " ") {
		if candidate == word {
			return true
		}
	}
	return false
}

func anyAmong(list string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return among(list, word) })
}

// anyStem is anyAmong for a list in which "expir*" stands for every word that
// starts with expir, and "*status*" for every word that contains status.
func anyStem(list string, words []string) bool {
	for entry := range strings.SplitSeq(list, " ") {
		stem, matches := strings.Trim(entry, "*"), func(word, stem string) bool { return word == stem }
		switch {
		case entry[0] == '*':
			matches = strings.Contains
		case stem != entry:
			matches = strings.HasPrefix
		}
		if slices.ContainsFunc(words, func(word string) bool { return matches(word, stem) }) {
			return true
		}
	}
	return false
}

func without(list string, words []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return among(list, word) })
}

// fold drops case, accents, spaces and punctuation.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(text))
}

var camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

func splitCamelCase(text string) string { return camelCase.ReplaceAllString(text, "$1 $2") }

// words returns the folded words of a heading or a note.
func words(text string) []string {
	list := strings.FieldsFunc(splitCamelCase(text), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.Nd) })
	for i, word := range list {
		list[i] = fold(word)
	}
	return list
}
