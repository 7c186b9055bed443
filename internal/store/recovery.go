package store

import (
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// RecoveryKey is the key of the one row that SetBackTable and SalvageTable can each have.
const RecoveryKey = "store"

const (
	// SetBackTable has a row from a restore or a salvage until a server next starts.
	SetBackTable Table[SetBack] = "recovery.setback"
	// SalvageTable has a row once a salvage has lost something.
	SalvageTable Table[Salvaged] = "recovery.salvage"
	// DoubtTable has, by an account's ID, the number of its latest entry that may be a refund
	// whose other records a salvage has lost. No charge before that entry is safe to refund.
	DoubtTable Table[uint64] = "recovery.doubts"
)

// A SetBack says that the store may lack changes that clients have seen, so that it will
// use their sequence numbers again.
type SetBack struct {
	// Cause follows "because".
	Cause string `json:"cause"`
	// Source, Position and Time say which store was restored, and up to where in its journal.
	// Addresses has those of its accounts whose ID is not their address. With these a
	// second restore can add the changes that came later.
	Source    uint64                             `json:"source,omitempty"`
	Position  uint64                             `json:"position,omitempty"`
	Time      time.Time                          `json:"time,omitzero"`
	Addresses map[ledger.AccountID]types.Address `json:"addresses,omitempty"`
}

// Salvaged says how many history entries are known to be lost.
type Salvaged struct {
	LostEntries uint64 `json:"lost_entries"`
}
