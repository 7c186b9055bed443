package parlayx_test

import (
	"crypto/md5"
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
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

// The digests were computed with Python's hashlib.
func TestKnownDigests(t *testing.T) {
	s, c := start(t)
	s.Skip(time.Date(2027, 3, 4, 12, 1, 0, 0, time.UTC).Sub(s.Now()))
	s.Add(framework.Application{ID: "ivr", Secret: "s3cret-ivr"})
	c.is(c.showing(token("ivr", digestType, "DvKQdmBZiPMBDi+CRHcUxp3zScg=", "Nonce", "MDEyMzQ1Njc4OWFiY2RlZg==", "Created", "2027-03-04T12:00:00.000Z")), admitted)
	for password, want := range map[string]string{
		"86c16750f71c12623930797783814df5":                                                         admitted,
		"pqtbwHlHImt7IS+7ztRN47P6LiRQ5YC7hMS/CKI2Xqk=":                                             admitted,
		"YTZhYjViYzA3OTQ3MjI2YjdiMjEyZmJiY2VkNDRkZTNiM2ZhMmUyNDUwZTU4MGJiODRjNGJmMDhhMjM2NWVhOQ==": admitted,
		"QTZBQjVCQzA3OTQ3MjI2QjdCMjEyRkJCQ0VENDRERTNCM0ZBMkUyNDUwRTU4MEJCODRDNEJGMDhBMjM2NUVBOQ==": admitted,
		"V4yJFdDpLDWLRu6Hn2sDTehXNyNdqe16tyMz1tP8izA=":                                             turnedAway,
		"s3cret-ivr": turnedAway,
	} {
		c.is(c.showing(elements("RequestSOAPHeader", elements("spId", "ivr", "spPassword", password, "timeStamp", "20270304120000"))), want)
	}
}

func TestAnSpIDAloneNeedsATrustedAddress(t *testing.T) {
	s, c := start(t)
	s.Add(framework.Application{ID: "near", TrustedFrom: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}})
	far := c.as(s, framework.Application{ID: "far", TrustedFrom: []netip.Prefix{netip.MustParsePrefix("192.0.2.0/24")}})
	alone := func(id string) string { return elements("RequestSOAPHeader", elements("spId", id)) }
	c.is(c.showing(alone("near")), admitted)
	c.is(c.showing(huawei("near", "wrong", s.Now().Format("20060102150405"))), turnedAway)
	c.is(c.showing(alone("nobody")), "HTTP 401 "+turnedAway)
	// A client that waits to be challenged is not locked out.
	for range 12 {
		c.is(c.showing(alone("far")), "HTTP 401 "+turnedAway)
	}
	far.headers = alone("near")
	c.is(far.topUp(ann, "who", "main", "1"), "ok")
	if history := c.call("getHistory", ann); !strings.Contains(history, "=far&") {
		t.Errorf("HTTP Basic did not decide who called: %s", history)
	}
}

func TestATimestampIsAnsweredWithOne(t *testing.T) {
	s, c := start(t)
	stamp := `<u:Timestamp xmlns:u="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd"/>`
	c.id, c.headers = "", strings.Replace(token("demo", "", "demo-secret"), "<UsernameToken>", stamp+"<UsernameToken>", 1)
	for _, user := range []string{ann, "tel:+447700900999"} { // an answer and a fault
		before := s.Now().Truncate(time.Millisecond)
		_, _, answer := c.send(http.MethodPost, c.envelope("getBalance", "endUserIdentifier", user))
		got := must(soap.Parse([]byte(answer), "", 32)).Header("Security").Child("Timestamp")
		if got == nil || !strings.HasSuffix(got.Space, "wssecurity-utility-1.0.xsd") {
			t.Fatalf("no wsu:Timestamp in %s", answer)
		}
		created := must(time.Parse(time.RFC3339, got.Child("Created").Text()))
		expires := must(time.Parse(time.RFC3339, got.Child("Expires").Text()))
		if created.Before(before) || created.After(s.Now()) || expires.Sub(created) != 5*time.Minute {
			t.Errorf("the timestamp runs from %s to %s", created, expires)
		}
	}
	c.headers = token("demo", "", "demo-secret")
	if _, _, answer := c.send(http.MethodPost, c.envelope("getBalance", "endUserIdentifier", ann)); strings.Contains(answer, "Header") {
		t.Errorf("a client that sent no timestamp got %s", answer)
	}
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
