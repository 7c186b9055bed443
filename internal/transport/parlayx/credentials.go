package parlayx

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

const (
	securityHeader = "Security"
	huaweiHeader   = "RequestSOAPHeader"
	huaweiTime     = "20060102150405"
)

// errAuthentication is the code of the POL0001 for a caller whose credentials are missing or wrong.
const errAuthentication types.Reason = "authentication-failed"

var errNoCredentials = errAuthentication.Errorf("send a WS-Security UsernameToken, HTTP Basic or a RequestSOAPHeader")

// identify returns the application that sent a request.
func (c *call) identify(r *http.Request) (*framework.Application, error) {
	creds, err := credentialsOf(r, c.request)
	if id := c.request.Header(huaweiHeader).Child("spId").Text(); id != "" && errors.Is(err, errNoCredentials) {
		return c.identifyByAddress(r, id)
	}
	if err != nil {
		return nil, err
	}
	matches := func(a *framework.Application) bool { return creds.matches(a.Secret) }
	a, err := c.framework.Authenticate(c.ctx, creds.application, c.from, matches)
	if err == nil && creds.digest {
		err = c.framework.CheckDigest(c.ctx, a, creds.created, creds.nonce)
	}
	if errors.Is(err, types.ErrUnauthorized) {
		return nil, errAuthentication.Errorf("%v", err)
	}
	return a, err
}

// identifyByAddress admits an spId without a password from the application's trusted addresses.
// From elsewhere that is not a failed login: the client may be waiting for the Basic challenge.
func (c *call) identifyByAddress(r *http.Request, id string) (*framework.Application, error) {
	if netguard.Relayed(r) {
		return nil, fmt.Errorf("%w with spPassword; an spId alone is not taken from a browser, or through a proxy that is not in trusted_proxies", errNoCredentials)
	}
	a, err := c.framework.Application(c.ctx, id)
	if err != nil && !errors.Is(err, types.ErrNotFound) {
		return nil, err
	}
	if err != nil || !slices.ContainsFunc(a.TrustedFrom, func(p netip.Prefix) bool { return p.Contains(c.from) }) {
		return nil, fmt.Errorf("%w with spPassword; an spId alone needs %s in the application's --trusted-from", errNoCredentials, c.from)
	}
	return a, nil
}

// credentials are the application ID of a request, and the means to check its password or digest.
type credentials struct {
	application string
	matches     func(secret string) bool

	// A digest hides the secret but can be replayed, so it comes with the time of its creation.
	digest  bool
	created time.Time // zero if it cannot be read
	nonce   string    // only WS-Security has one
}

// credentialsOf prefers the credentials in the message to those of HTTP, which may be a proxy's.
func credentialsOf(r *http.Request, m soap.Message) (credentials, error) {
	if token := m.Header(securityHeader).Child("UsernameToken"); token != nil {
		return usernameToken(token)
	}
	if header := m.Header(huaweiHeader); header.Child("spPassword").Text() != "" {
		return huawei(header), nil
	}
	if application, password, ok := r.BasicAuth(); ok {
		return credentials{application: application, matches: func(secret string) bool { return equalSecrets(password, secret) }}, nil
	}
	return credentials{}, errNoCredentials
}

func usernameToken(token *soap.Element) (credentials, error) {
	c := credentials{application: token.Child("Username").Text()}
	password := token.Child("Password")
	if !strings.HasSuffix(strings.ToLower(password.Attr("Type")), "passworddigest") {
		c.matches = func(secret string) bool {
			return equalSecrets(password.Text(), secret) || equalSecrets(password.RawText(), secret)
		}
		return c, nil
	}

	nonce, err := decodeNonce(token.Child("Nonce"))
	if err != nil || len(nonce) == 0 {
		return credentials{}, errAuthentication.Errorf("a password digest needs a Nonce in Base64")
	}
	created := token.Child("Created")
	var ok bool
	c.created, ok = parseDate(created.Text(), time.UTC)
	if !ok {
		return credentials{}, errAuthentication.Errorf("a password digest needs Created, like 2027-03-04T10:30:00Z")
	}
	c.digest = true
	// Moving white space from the start of Created to the end of the nonce keeps the digest
	// valid. Trim it, or a replay would pass with a nonce that looks new.
	c.nonce = strings.TrimRightFunc(string(nonce), unicode.IsSpace) + "."
	c.matches = func(secret string) bool {
		signs := func(created string) bool {
			sum := sha1.Sum([]byte(string(nonce) + created + secret))
			return equalSecrets(password.Text(), base64.StdEncoding.EncodeToString(sum[:]))
		}
		return signs(created.RawText()) || signs(created.Text())
	}
	return c, nil
}

func decodeNonce(nonce *soap.Element) ([]byte, error) {
	if strings.HasSuffix(nonce.Attr("EncodingType"), "HexBinary") {
		return hex.DecodeString(withoutSpace(nonce.Text()))
	}
	return decodeBase64(nonce.Text())
}

// decodeBase64 takes text with or without padding and line breaks.
func decodeBase64(text string) ([]byte, error) {
	return base64.RawStdEncoding.DecodeString(strings.TrimRight(withoutSpace(text), "="))
}

func withoutSpace(text string) string { return strings.Join(strings.Fields(text), "") }

// huawei reads the header of Huawei's service delivery platform.
func huawei(header *soap.Element) credentials {
	id, stamp := header.Child("spId").Text(), header.Child("timeStamp").Text()
	created, _ := parseDate(stamp, time.UTC)
	digest := decodeDigest(header.Child("spPassword").Text())
	return credentials{application: id, digest: true, created: created, matches: func(secret string) bool {
		text := []byte(id + secret + stamp)
		md5Sum, sha256Sum := md5.Sum(text), sha256.Sum256(text)
		return equalSecrets(string(digest), string(md5Sum[:])) || equalSecrets(string(digest), string(sha256Sum[:]))
	}}
}

// decodeDigest reads an spPassword that is in hex, in Base64, or in Base64 of hex.
func decodeDigest(text string) []byte {
	if digest, err := hex.DecodeString(text); err == nil {
		return digest
	}
	decoded, _ := decodeBase64(text) // what is not Base64 matches no digest
	if digest, err := hex.DecodeString(string(decoded)); err == nil {
		return digest
	}
	return decoded
}

// equalSecrets compares hashes in constant time, which reveals neither the secret nor its length.
func equalSecrets(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}
