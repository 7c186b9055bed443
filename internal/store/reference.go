package store

import (
	"crypto/rand"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A ReferenceKey is a keyed hash of an application and its name for a change.
type ReferenceKey [12]byte

// A Reference says what a change did, so that a repeat of it can be recognised.
type Reference struct {
	// Content is a fingerprint of what was asked, in any bytes.
	Content string
	Address types.Address
	// Entry is the number of the first entry that the change made. Ending is that of the
	// first entry of a hold's ending, or 0.
	Entry, Ending uint64
	// Until is the first moment at which the reference has lapsed.
	Until time.Time
}

// UntilSecond returns Until as a store keeps it: in Unix seconds, rounded up.
func (r *Reference) UntilSecond() int64 { return (r.Until.UnixMilli() + 999) / 1000 }

// NewAccountID returns the ID of an account whose address has been another's.
func NewAccountID() ledger.AccountID { return ledger.AccountID("#" + rand.Text()[:16]) }

const telephonePrefix = "tel:+"

// PackNumber returns a telephone's address as a number, which takes a third of the room. It
// returns 0 for any other text.
func PackNumber(address string) uint64 {
	digits, ok := strings.CutPrefix(address, telephonePrefix)
	if !ok || strings.HasPrefix(digits, "0") {
		return 0
	}
	number, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return 0
	}
	return number
}

// UnpackNumber undoes [PackNumber].
func UnpackNumber(number uint64) string { return telephonePrefix + strconv.FormatUint(number, 10) }
