package staff

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/sync/semaphore"
	"golang.org/x/text/unicode/norm"

	"github.com/osa-am/parlay/types"
)

// The length of a password, in characters.
const (
	MinPassword = 12
	MaxPassword = 256
)

// A hash is in the PHC string format: hashPrefix, the salt, "$" and the key. The costs are
// OWASP's for argon2id. A release that raises them must go on reading this prefix.
const (
	hashPrefix = "$argon2id$v=19$m=19456,t=2,p=1$"
	memoryKiB  = 19456
	passes     = 2
	saltBytes  = 16
	keyBytes   = 32
)

const maxHashWait = 10 * time.Second

// A Hasher hashes one password at a time, so that a flood of sign-ins takes no more than one
// core and 19 MiB from the service.
type Hasher struct{ turn *semaphore.Weighted }

// NewHasher returns a hasher. A server needs only one.
func NewHasher() Hasher { return Hasher{semaphore.NewWeighted(1)} }

// NewPassword returns a password of 100 random bits, in groups that are easy to type.
func NewPassword() string {
	text := strings.ToLower(rand.Text())
	return text[:5] + "-" + text[5:10] + "-" + text[10:15] + "-" + text[15:20]
}

// Hash checks a new password, and returns what is stored of it.
func (h Hasher) Hash(ctx context.Context, password string) (string, error) {
	if length := utf8.RuneCountInString(password); length < MinPassword || length > MaxPassword {
		return "", types.ErrInvalidArgument.Errorf("a password needs %d to %d characters", MinPassword, MaxPassword)
	}
	salt := make([]byte, saltBytes)
	rand.Read(salt)
	return h.hash(ctx, password, salt)
}

// Verify reports whether a hash was made from a password. It takes as long for an empty
// hash, so its time does not tell who has a login.
func (h Hasher) Verify(ctx context.Context, hash, password string) (bool, error) {
	encoded, _, _ := strings.Cut(strings.TrimPrefix(hash, hashPrefix), "$")
	salt, _ := base64.RawStdEncoding.DecodeString(encoded) // a damaged salt matches no password
	again, err := h.hash(ctx, password, salt)
	return err == nil && subtle.ConstantTimeCompare([]byte(again), []byte(hash)) == 1, err
}

func (h Hasher) hash(ctx context.Context, password string, salt []byte) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, maxHashWait)
	defer cancel()
	if h.turn.Acquire(ctx, 1) != nil {
		return "", types.ErrUnavailable.Errorf("too many people are signing in; try again in a moment")
	}
	defer h.turn.Release(1)
	// Keyboards differ in how they compose an accented letter.
	key := argon2.IDKey([]byte(norm.NFKC.String(password)), salt, passes, memoryKiB, 1, keyBytes)
	return fmt.Sprintf("%s%s$%s", hashPrefix, base64.RawStdEncoding.EncodeToString(salt), base64.RawStdEncoding.EncodeToString(key)), nil
}
