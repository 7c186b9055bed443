package parlayx_test

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/netip"
	"net/url"
	"strings"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// through returns a client whose calls pass a reverse proxy, which says that they come from an address.
func (c client) through(from string) client {
	target := must(url.Parse(c.base))
	proxy := httptest.NewServer(&httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(target)
		r.SetXForwarded()
		r.Out.Header.Set("X-Forwarded-For", from)
	}})
	c.t.Cleanup(proxy.Close)
	c.base = proxy.URL
	return c
}

func (c client) wsdlNames(path, base string) {
	c.t.Helper()
	c.path = path
	_, _, wsdl := c.send(http.MethodGet, "")
	endpoint := base + "/parlayx/3/AccountManagement"
	if !strings.Contains(wsdl, `location="`+endpoint+`"`) || !strings.Contains(wsdl, `location="`+endpoint+`_interface.wsdl"`) {
		c.t.Errorf("%s does not name %s: %s", path, endpoint, wsdl)
	}
}

func TestTheWSDLNamesTheAddressThatClientsUse(t *testing.T) {
	_, direct := start(t)
	_, proxied := start(t, func(s *gatewaytest.Server) { s.Settings.TrustedProxies = []string{"127.0.0.1"} })
	proxied = proxied.through("192.0.2.1")
	_, published := start(t, func(s *gatewaytest.Server) { s.Settings.PublicURL = "https://am.example.com/prepaid/" })
	for _, path := range []string{"/parlayx/3/AccountManagement?wsdl", "/parlayx/3/AccountManagement.wsdl"} {
		direct.wsdlNames(path, direct.base)
		direct.through("192.0.2.1").wsdlNames(path, direct.base) // nobody said to believe this proxy
		proxied.wsdlNames(path, proxied.base)
		published.wsdlNames(path, "https://am.example.com/prepaid")
	}
}

func TestBehindAProxyEachClientHasItsOwnAddress(t *testing.T) {
	s, c := start(t, func(s *gatewaytest.Server) { s.Settings.TrustedProxies = []string{"127.0.0.0/8"} })
	s.Add(framework.Application{ID: "ivr", TrustedFrom: []netip.Prefix{netip.MustParsePrefix("192.0.2.1/32")}})
	ivr, guesser := c.through("192.0.2.1"), c.through("192.0.2.1, 192.0.2.66")

	alone := elements("RequestSOAPHeader", elements("spId", "ivr"))
	c.is(ivr.showing(alone), admitted)
	c.is(guesser.showing(alone), "HTTP 401 "+turnedAway)

	// The proxy's address is not the caller's own, so it is no place for callbacks.
	reference := elements("endpoint", c.base, "correlator", "mine")
	c.is(ivr.call("startNotification", ann, "reference", reference), "POL0001 unauthorized")

	for range 10 {
		c.is(guesser.showing(token("demo", "", "wrong")), turnedAway)
	}
	c.is(guesser.call("getBalance", ann), "POL0001 rate-limited")
	c.is(ivr.call("getBalance", ann), admitted)
}

func TestAProxyDoesNotLendItsTrustedAddress(t *testing.T) {
	s, c := start(t)
	s.Add(framework.Application{ID: "near", TrustedFrom: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}})
	alone := elements("RequestSOAPHeader", elements("spId", "near"))
	c.is(c.showing(alone), admitted)
	c.is(c.through("192.0.2.66").showing(alone), "HTTP 401 "+turnedAway)
}
