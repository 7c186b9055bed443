// Package netguard protects the server's connections in both directions. A [Guard] limits
// where callbacks are dialled; without it an application could point the server at anything
// that the server can reach. [Victim] picks the connection to evict when too many clients have not logged in.
package netguard

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/types"
)

// A Rule says where one application's callbacks may go.
type Rule struct {
	// Caller is the address that the application called from.
	Caller netip.Addr
	// Hosts are host names, IP addresses and CIDR prefixes that its operator allows.
	Hosts []string
}

// A Guard dials within rules. Its zero value uses the network.
type Guard struct {
	Lookup func(ctx context.Context, host string) ([]netip.Addr, error)
	Dial   func(ctx context.Context, to netip.AddrPort) (net.Conn, error)
}

var hostName = regexp.MustCompile(`^([A-Za-z0-9_-]+\.)*[A-Za-z][A-Za-z0-9_-]*\.?$`)

// CheckHosts reports entries that cannot be in [Rule.Hosts].
func CheckHosts(hosts []string) error {
	for _, host := range hosts {
		if _, ok := prefixOf(host); !ok && !hostName.MatchString(host) {
			return types.ErrInvalidArgument.Errorf("%.64q is not a host name, an IP address or a prefix such as 192.0.2.0/24", host)
		}
	}
	return nil
}

func prefixOf(host string) (netip.Prefix, bool) {
	if ip, err := netip.ParseAddr(host); err == nil {
		return netip.PrefixFrom(ip.Unmap(), ip.Unmap().BitLen()), true
	}
	prefix, err := netip.ParsePrefix(host)
	return prefix, err == nil
}

func (r Rule) allows(host string, ip netip.Addr) bool {
	if ip.IsUnspecified() || ip.IsMulticast() {
		return false
	}
	// A program on this machine may call from one loopback address and listen on another.
	if caller := r.Caller.Unmap(); ip == caller || ip.IsLoopback() && caller.IsLoopback() {
		return true
	}
	return slices.ContainsFunc(r.Hosts, func(allowed string) bool {
		if prefix, ok := prefixOf(allowed); ok {
			return prefix.Contains(ip)
		}
		return strings.EqualFold(strings.TrimSuffix(allowed, "."), strings.TrimSuffix(host, "."))
	})
}

// Resolve returns the addresses of a host that the rule allows. If there are none it
// fails with [types.ErrUnauthorized].
func (g Guard) Resolve(ctx context.Context, rule Rule, host string) ([]netip.Addr, error) {
	ips, err := g.lookup(ctx, host)
	if err != nil {
		return nil, fmt.Errorf("resolving a callback host: %w", err)
	}
	var allowed []netip.Addr
	for _, ip := range ips {
		ip = ip.Unmap()
		if rule.allows(host, ip) {
			allowed = append(allowed, ip)
		}
	}
	if allowed == nil {
		return nil, types.ErrUnauthorized.Errorf("%.64q is neither the caller's own address nor among the application's callback hosts", host)
	}
	return allowed, nil
}

func (g Guard) lookup(ctx context.Context, host string) ([]netip.Addr, error) {
	if ip, err := netip.ParseAddr(host); err == nil {
		return []netip.Addr{ip}, nil
	}
	if g.Lookup != nil {
		return g.Lookup(ctx, host)
	}
	return net.DefaultResolver.LookupNetIP(ctx, "ip", host)
}

// Connect opens a TCP connection. It dials the very address that it has checked, so
// a name that resolves differently the next time gains nothing.
func (g Guard) Connect(ctx context.Context, rule Rule, host string, port uint16) (net.Conn, error) {
	ips, err := g.Resolve(ctx, rule, host)
	for _, ip := range ips {
		conn, dialErr := g.dial(ctx, netip.AddrPortFrom(ip, port))
		if dialErr == nil {
			return conn, nil
		}
		err = errors.Join(err, dialErr)
	}
	return nil, err
}

func (g Guard) dial(ctx context.Context, to netip.AddrPort) (net.Conn, error) {
	if g.Dial != nil {
		return g.Dial(ctx, to)
	}
	return new(net.Dialer).DialContext(ctx, "tcp", to.String())
}

// Source returns the IP address in a host:port, as net/http reports a caller's.
func Source(remote string) netip.Addr {
	from, _ := netip.ParseAddrPort(remote)
	return from.Addr().Unmap()
}
