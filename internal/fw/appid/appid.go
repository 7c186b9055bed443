// Package appid says what can name the one who makes a change.
package appid

import "regexp"

// Operator is who the history names for an operator's changes. No application can
// have it as its ID.
const Operator = "operator"

// An ID has no colon, which HTTP Basic could not carry.
var pattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._@-]{0,63}$`)

// WellFormed reports whether id is spelt like an ID. [Operator] is.
func WellFormed(id string) bool { return pattern.MatchString(id) }
