// Package appid validates application IDs.
package appid

import (
	"regexp"

	"github.com/osa-am/parlay/internal/ledger"
)

// Operator is the ID that the history records for an operator's changes. No application
// can have it.
const Operator = ledger.Operator

// MaxDomainID is the length in bytes of the longest CORBA domain ID.
const MaxDomainID = 256

// An ID has no colon, which HTTP Basic could not carry.
var pattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._@-]{0,63}$`)

// WellFormed reports whether id has the syntax of an ID, as [Operator] does.
func WellFormed(id string) bool { return pattern.MatchString(id) }
