package am

import (
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// WrongPINTable is keyed by address. All applications count together.
const WrongPINTable store.Expiring[WrongPINs] = "pins.wrong"

// WrongPINs counts the guesses at one account's PIN. Package frontend counts them, and
// package operator shows and ends a lock-out.
type WrongPINs struct {
	// PIN is the hash that was guessed at, so the count is nothing to another account at the address.
	PIN   string `json:"pin"`
	Count int    `json:"count"`
	// LockedUntil is set once the attempts are used up.
	LockedUntil time.Time `json:"locked_until,omitzero"`
}
