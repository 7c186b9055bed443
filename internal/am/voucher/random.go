package voucher

import (
	"crypto/rand"
	"math"
	"math/big"
	mathrand "math/rand/v2"

	"github.com/osa-am/parlay/internal/store"
)

// RandomID has ten digits, which leaves the shorter IDs to operators' own serial numbers.
func RandomID() int32 {
	const lowest = 1e9
	n, _ := rand.Int(rand.Reader, big.NewInt(math.MaxInt32-lowest)) // it never fails
	return int32(lowest + n.Int64())
}

// NewID returns a random ID that was never used.
func NewID(tx store.Tx) int32 {
	for {
		if id := RandomID(); !Exists(tx, id) {
			return id
		}
	}
}

// Secrets returns a function that makes PINs or codes. The same seed gives the same ones, and
// without the seed they cannot be guessed: ChaCha8 is a cryptographically strong generator.
//
// So that a spreadsheet leaves them alone, digits never start with 0, and letters and digits
// start with a letter. Those leave out 0, 1, I and O, which look alike.
func Secrets(seed [32]byte, length int, withLetters bool) func() string {
	first, others := "123456789", "0123456789"
	if withLetters {
		first = "ABCDEFGHJKLMNPQRSTUVWXYZ"
		others = first + "23456789"
	}
	random := mathrand.New(mathrand.NewChaCha8(seed))
	return func() string {
		secret := []byte{first[random.IntN(len(first))]}
		for len(secret) < length {
			secret = append(secret, others[random.IntN(len(others))])
		}
		return string(secret)
	}
}
