package store

import (
	"crypto/rand"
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
