package parlayx

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"net/http"
	"strings"
	"time"
	"unicode"

	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

const (
	securityHeader = "Security"
	huaweiHeader   = "RequestSOAPHeader"
	huaweiTime     = "20060102150405"
)

// errAuthentication is the code of the POL0001 for a caller that has not proved who it is.
const errAuthentication types.Reason = "authentication-failed"

var errNoCredentials = errAuthentication.Errorf("send a WS-Security UsernameToken, HTTP Basic or a RequestSOAPHeader")

// A claim is what a request says about who sent it. The Framework judges it.
type claim struct {
	application string
	matches     func(secret string) bool

	// Digests hide the secret but can be recorded, so they say when they were made.
	digest bool
	made   time.Time // zero if it cannot be read
	nonce  string    // only WS-Security has one
}

// claimOf takes credentials from the message before those of HTTP, which may be a proxy's.
func claimOf(r *http.Request, m soap.Message) (claim, error) {
	if token := m.Header(securityHeader).Child("UsernameToken"); token != nil {
		return usernameToken(token)
	}
	if header := m.Header(huaweiHeader); header.Child("spPassword").Text() != "" {
		return huawei(header), nil
	}
	if application, password, ok := r.BasicAuth(); ok {
		return claim{application: application, matches: func(secret string) bool { return same(password, secret) }}, nil
	}
	return claim{}, errNoCredentials
}

func usernameToken(token *soap.Element) (claim, error) {
	c := claim{application: token.Child("Username").Text()}
	password := token.Child("Password")
	if !strings.HasSuffix(strings.ToLower(password.Attr("Type")), "passworddigest") {
		c.matches = func(secret string) bool { return same(password.Text(), secret) || same(password.RawText(), secret) }
		return c, nil
	}

	nonce, err := decodeNonce(token.Child("Nonce"))
	if err != nil || len(nonce) == 0 {
		return claim{}, errAuthentication.Errorf("a password digest needs a Nonce in Base64")
	}
	created := token.Child("Created")
	var ok bool
	c.made, ok = parseDate(created.Text(), time.UTC)
	if !ok {
		return claim{}, errAuthentication.Errorf("a password digest needs Created, like 2027-03-04T10:30:00Z")
	}
	// White space can move between the nonce and Created and leave the digest as it is,
	// so it must not make a nonce look new.
	c.digest, c.nonce = true, strings.TrimRightFunc(string(nonce), unicode.IsSpace)+"."
	c.matches = func(secret string) bool {
		signs := func(created string) bool {
			sum := sha1.Sum([]byte(string(nonce) + created + secret))
			return same(password.Text(), base64.StdEncoding.EncodeToString(sum[:]))
		}
		return signs(created.RawText()) || signs(created.Text())
	}
	return c, nil
}

func decodeNonce(nonce *soap.Element) ([]byte, error) {
	text := strings.Join(strings.Fields(nonce.Text()), "")
	if strings.HasSuffix(nonce.Attr("EncodingType"), "HexBinary") {
		return hex.DecodeString(text)
	}
	return base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
}

// huawei reads the header of Huawei's service delivery platform.
func huawei(header *soap.Element) claim {
	id, stamp := header.Child("spId").Text(), header.Child("timeStamp").Text()
	made, _ := parseDate(stamp, time.UTC)
	return claim{application: id, digest: true, made: made, matches: func(secret string) bool {
		sum := md5.Sum([]byte(id + secret + stamp))
		return same(strings.ToLower(header.Child("spPassword").Text()), hex.EncodeToString(sum[:]))
	}}
}

// same compares in a time that shows neither the secret nor its length.
func same(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}
