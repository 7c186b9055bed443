package netguard

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Proxies are the reverse proxies whose forwarding headers are believed.
type Proxies []netip.Prefix

// ParseProxies reads IP addresses and CIDR prefixes.
func ParseProxies(texts []string) (Proxies, error) {
	var proxies Proxies
	for _, text := range texts {
		prefix, ok := prefixOf(text)
		if !ok {
			return nil, fmt.Errorf("%.64q is not an IP address or a prefix such as 192.0.2.0/24", text)
		}
		proxies = append(proxies, prefix)
	}
	return proxies, nil
}

func (p Proxies) contain(ip netip.Addr) bool {
	return slices.ContainsFunc(p, func(prefix netip.Prefix) bool { return prefix.Contains(ip) })
}

// Handler gives next each request as the client sent it to the first proxy: with the client's
// RemoteAddr, its Host, and its scheme in X-Forwarded-Proto. It removes that header from the
// requests of others.
func (p Proxies) Handler(next http.Handler) http.Handler {
	if len(p) == 0 {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.Clone(r.Context())
		if p.contain(Source(r.RemoteAddr)) {
			p.restore(r)
		} else {
			r.Header.Del("X-Forwarded-Proto")
		}
		next.ServeHTTP(w, r)
	})
}

// restore applies the X-Forwarded headers, or the Forwarded header of RFC 7239.
func (p Proxies) restore(r *http.Request) {
	forwarded := parseForwarded(r.Header)
	usual := listItems(r.Header, "X-Forwarded-For")
	standard := forwarded["for"]
	switch {
	case usual != nil && standard != nil && p.client(usual) != p.client(standard):
		// The proxy wrote one header and the client the other, and nothing tells which.
		r.RemoteAddr = unknownClient
	case usual != nil:
		r.RemoteAddr = p.client(usual)
	case standard != nil:
		r.RemoteAddr = p.client(standard)
	}
	if usual != nil || standard != nil {
		for _, name := range clientHeaders {
			r.Header.Del(name)
		}
	}

	// A client that forges its scheme or its host misleads only itself.
	scheme := strings.ToLower(first(listItems(r.Header, "X-Forwarded-Proto"), forwarded["proto"]))
	r.Header.Set("X-Forwarded-Proto", scheme)
	r.Host = cmp.Or(first(listItems(r.Header, "X-Forwarded-Host"), forwarded["host"]), r.Host)
	port := first(listItems(r.Header, "X-Forwarded-Port"))
	_, hostsPort, _ := net.SplitHostPort(r.Host)
	if hostsPort == "" && port != "" && port != "80" && port != "443" {
		r.Host += ":" + port
	}
}

// clientHeaders are those in which proxies name their client. Handler removes them once it
// has put that client into RemoteAddr.
var clientHeaders = []string{"X-Forwarded-For", "Forwarded", "X-Real-Ip"}

// Relayed reports whether a request shows that its RemoteAddr only passed it on: a proxy that
// is not trusted did so for its client, or a browser for a web page.
func Relayed(r *http.Request) bool {
	has := func(name string) bool { return r.Header.Values(name) != nil }
	return slices.ContainsFunc(clientHeaders, has) || has("Origin")
}

// unknownClient is a RemoteAddr that no rule about addresses matches.
const unknownClient = "unknown"

// client returns the RemoteAddr for a chain of addresses. Each proxy appends the address of
// its peer, so the last one that is no proxy's is true, and those before it may be forged.
func (p Proxies) client(chain []string) string {
	var ip netip.Addr
	for _, hop := range slices.Backward(chain) {
		host, _, err := net.SplitHostPort(hop)
		if err != nil {
			host = strings.Trim(hop, "[]")
		}
		ip, err = netip.ParseAddr(host)
		if err != nil {
			return unknownClient
		}
		ip = ip.Unmap()
		if !p.contain(ip) {
			break
		}
	}
	return netip.AddrPortFrom(ip, 0).String()
}

// listItems returns the comma-separated items of all the lines of a header.
func listItems(header http.Header, name string) (items []string) {
	for _, line := range header.Values(name) {
		for item := range strings.SplitSeq(line, ",") {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}

// parseForwarded returns the values of each parameter of the Forwarded header, in order. It
// splits inside quotes too, so that a client's open quote cannot hide what a proxy appended.
func parseForwarded(header http.Header) map[string][]string {
	values := make(map[string][]string)
	for _, element := range listItems(header, "Forwarded") {
		for pair := range strings.SplitSeq(element, ";") {
			name, value, _ := strings.Cut(strings.TrimSpace(pair), "=")
			name = strings.ToLower(name)
			values[name] = append(values[name], strings.Trim(value, `"`))
		}
	}
	return values
}

func first(lists ...[]string) string { return cmp.Or(slices.Concat(lists...)...) }
