package parlayx_test

import (
	"crypto/md5"
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
)

const admitted, turnedAway = "main 100.00", "POL0001 authentication-failed"

func token(id, passwordType, password string, more ...string) string {
	return `<Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd" s:mustUnderstand="1"><UsernameToken>` +
		elements("Username", id) + `<Password Type="` + passwordType + `">` + password + `</Password>` + elements(more...) + `</UsernameToken></Security>`
}

const digestType = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-username-token-profile-1.0#PasswordDigest"

func digest(id, secret, nonce, created string) string {
	sum := sha1.Sum([]byte(nonce + created + secret))
	encode := base64.StdEncoding.EncodeToString
	return token(id, digestType, encode(sum[:]), "Nonce", encode([]byte(nonce)), "Created", created)
}

func huawei(id, secret, stamp string) string {
	return `<h:RequestSOAPHeader xmlns:h="http://www.huawei.com.cn/schema/common/v2_1">` +
		elements("h:timeStamp", stamp, "h:spPassword", fmt.Sprintf("%X", md5.Sum([]byte(id+secret+stamp))), "h:spId", id) + `</h:RequestSOAPHeader>`
}

// showing asks for a balance with no other credentials than the headers.
func (c client) showing(headers string) string {
	c.id, c.headers = "", headers
	return c.call("getBalance", ann)
}

// The two digests were computed with Python's hashlib.
func TestKnownDigests(t *testing.T) {
	s, c := start(t)
	s.Skip(time.Date(2027, 3, 4, 12, 1, 0, 0, time.UTC).Sub(s.Now()))
	s.Add(framework.Application{ID: "ivr", Secret: "s3cret-ivr"})
	c.is(c.showing(token("ivr", digestType, "DvKQdmBZiPMBDi+CRHcUxp3zScg=", "Nonce", "MDEyMzQ1Njc4OWFiY2RlZg==", "Created", "2027-03-04T12:00:00.000Z")), admitted)
	c.is(c.showing(elements("RequestSOAPHeader", elements("spId", "ivr", "spPassword", "86c16750f71c12623930797783814df5", "timeStamp", "20270304120000"))), admitted)
}

func TestAuthentication(t *testing.T) {
	s, c := start(t)
	s.Add(framework.Application{ID: "old", Secret: "old-secret", StaleTimestamps: true})
	at := func(d time.Duration, layout string) string { return s.Now().Add(d).Format(layout) }
	const iso, compact = time.RFC3339, "20060102150405"
	for name, tc := range map[string]struct{ headers, want string }{
		"text":               {token("demo", "x#PasswordText", "demo-secret"), admitted},
		"text without type":  {token("demo", "", "\n demo-secret\n"), admitted},
		"wrong text":         {token("demo", "", "demo-secreT"), turnedAway},
		"unknown ID":         {token("nobody", "", ""), turnedAway},
		"digest":             {digest("demo", "demo-secret", "n1", at(-4*time.Minute, iso)), admitted},
		"digest, fast clock": {digest("demo", "demo-secret", "n2", at(4*time.Minute, iso)), admitted},
		"wrong digest":       {digest("demo", "wrong", "n3", at(0, iso)), turnedAway},
		"old digest":         {digest("old", "old-secret", "n4", at(-6*time.Minute, iso)), turnedAway},
		"future digest":      {digest("demo", "demo-secret", "n5", at(6*time.Minute, iso)), turnedAway},
		"no nonce":           {digest("demo", "demo-secret", "", at(0, iso)), turnedAway},
		"no time":            {digest("demo", "demo-secret", "n6", ""), turnedAway},
		"Huawei":             {huawei("demo", "demo-secret", at(0, compact)), admitted},
		"wrong Huawei":       {huawei("demo", "wrong", at(0, compact)), turnedAway},
		"stale Huawei":       {huawei("demo", "demo-secret", "20100731064245"), turnedAway},
		"constant Huawei":    {huawei("old", "old-secret", "0"), admitted},
	} {
		if got := c.showing(tc.headers); got != tc.want {
			t.Errorf("%s: got %q, want %q", name, got, tc.want)
		}
	}
	c.headers = token("demo", "", "wrong")
	c.is(c.call("getBalance", ann), turnedAway) // although its HTTP Basic is right
}

func TestOnlyARequestWithoutCredentialsIsChallenged(t *testing.T) {
	_, c := start(t)
	c.secret = "wrong"
	c.is(c.call("getBalance", ann), turnedAway)
	c.id = ""
	for _, body := range []string{c.envelope("getBalance", "endUserIdentifier", ann), ""} {
		status, header, answer := c.send(http.MethodPost, body)
		c.is(fmt.Sprint(status, " ", header.Get("WWW-Authenticate"), " ", summary(answer)), `401 Basic realm="parlay" `+turnedAway)
	}
}

func TestADigestWorksOnce(t *testing.T) {
	s, c := start(t)
	created := s.Now().Format(time.RFC3339)
	recorded := digest("demo", "demo-secret", "nonce", " "+created)
	c.is(together(8, func(int) string { return c.showing(recorded) }), "["+turnedAway+":7 "+admitted+":1]")
	c.is(c.showing(digest("demo", "demo-secret", "nonce ", created)), turnedAway) // the same digest
	s.Restart()
	for range 4 {
		c.is(c.showing(recorded), turnedAway)
		s.Advance(4 * time.Minute)
	}
}

func TestGuessingASecretIsThrottled(t *testing.T) {
	_, c := start(t)
	got := together(30, func(i int) string { return c.showing(token("demo", "", strings.Repeat("x", i))) })
	c.is(got, "["+turnedAway+":10 POL0001 rate-limited:20]")
}
