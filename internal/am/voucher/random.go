package voucher

import (
	"crypto/rand"
	"math"
	"math/big"
	"strconv"

	"github.com/osa-am/parlay/internal/store"
)

// RandomID has ten digits, which leaves the shorter IDs to operators' own serial numbers.
func RandomID() int32 { return int32(randomBetween(1e9, math.MaxInt32)) }

// NewID returns a random ID that was never used.
func NewID(tx store.Tx) int32 {
	for {
		if id := RandomID(); !Exists(tx, id) {
			return id
		}
	}
}

// RandomPIN has twelve digits. The first is never 0, which a spreadsheet would drop.
func RandomPIN() string { return strconv.FormatInt(randomBetween(1e11, 1e12), 10) }

// randomBetween returns an unguessable number from low up to, but not including, high.
func randomBetween(low, high int64) int64 {
	n, _ := rand.Int(rand.Reader, big.NewInt(high-low)) // it never fails
	return low + n.Int64()
}
