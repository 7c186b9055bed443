package staff

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"net/url"
	"strings"
)

// A token is tokenPrefix, its owner's name escaped as in a URL, a dot and a secret.
const tokenPrefix = "staff."

// NewToken returns a token for a person's command line.
func NewToken(name string) string { return tokenPrefix + url.QueryEscape(name) + "." + rand.Text() }

// HashToken returns what is stored of a token. A token is random, so a fast hash is enough.
func HashToken(token string) string {
	hash := sha256.Sum256([]byte(token))
	return hex.EncodeToString(hash[:])
}

// TokenOwner returns the name in a text that has the form of a person's token.
func TokenOwner(token string) (name string, ok bool) {
	rest, ok := strings.CutPrefix(token, tokenPrefix)
	dot := strings.LastIndexByte(rest, '.')
	if !ok || dot < 0 {
		return "", false
	}
	name, err := url.QueryUnescape(rest[:dot])
	return name, err == nil
}
