package main

import (
	"regexp"
	"strings"
)

// A token is a word, a quoted string or a punctuation mark.
type token struct {
	text string
	line int
	// doc is the comment directly above the token's line, or else the one that
	// ends that line.
	doc comment
}

var tokenPattern = regexp.MustCompile(`#?\w+(?:::\w+)*|"[^"]*"|\S`)

// lex splits IDL source into tokens. Include guards are dropped, since the
// parser reads each file once anyway.
func lex(source string) []token {
	var tokens []token
	var above comment
	for i, line := range strings.Split(source, "\n") {
		code, remark, hasRemark := strings.Cut(line, "//")
		words := tokenPattern.FindAllString(code, -1)
		if hasRemark {
			above.add(remark)
			if len(words) == 0 {
				continue
			}
		}
		if len(words) > 0 && !isGuard(words[0]) {
			for _, word := range words {
				tokens = append(tokens, token{text: word, line: i + 1, doc: above})
			}
		}
		above = comment{}
	}
	return tokens
}

func isGuard(word string) bool { return word == "#ifndef" || word == "#define" || word == "#endif" }

func (c *comment) add(line string) {
	var words []string
	marksBefore := len(c.marks)
	for word := range strings.FieldsSeq(line) {
		if strings.HasPrefix(word, "@") {
			c.marks = append(c.marks, word)
		} else {
			words = append(words, word)
		}
	}
	onlyMarks := len(words) == 0 && len(c.marks) > marksBefore
	if !onlyMarks {
		c.lines = append(c.lines, strings.Join(words, " "))
	}
}
