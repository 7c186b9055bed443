package iiop

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/iiop/giop"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
)

// Settings are the operator's choices. Zero is the default.
type Settings struct {
	// Advertise has the HOST or HOST:PORT to write into references: this node's,
	// then those of the others. Without it each caller gets the address it dialled.
	Advertise []string
	// Names are further names for IpInitial in the name service.
	Names []string
	// CallbackTimeout is how long an application has to answer one callback, and
	// CallbackBytes is the largest callback that its ORB accepts.
	CallbackTimeout time.Duration
	CallbackBytes   int
	// Heartbeat is how often applications that can send pulses must do so.
	Heartbeat time.Duration
	// OtherNodes is [fw.Settings.OtherNodes].
	OtherNodes func(context.Context) bool
	Limits     orb.Limits
}

func (s Settings) orDefaults() Settings {
	s.CallbackTimeout = cmp.Or(s.CallbackTimeout, 10*time.Second)
	s.CallbackBytes = cmp.Or(s.CallbackBytes, 2_000_000) // with a header, within omniORB's 2 MiB
	return s
}

// endpoints checks the settings and reads Advertise, with a default port.
func (s Settings) endpoints(port uint16) (endpoints []giop.Endpoint, _ error) {
	if beat := s.Heartbeat; beat != 0 && (beat < time.Second || beat > 24*time.Hour) {
		return nil, fmt.Errorf("the heartbeat is %s; it must be from 1s to 24h", beat)
	}
	for _, text := range s.Advertise {
		host, number := strings.Trim(text, "[]"), uint64(port)
		if h, p, err := net.SplitHostPort(text); err == nil {
			host = h
			number, err = strconv.ParseUint(p, 10, 16)
			if err != nil {
				number = 0
			}
		}
		if number == 0 || strings.Contains(host, "/") || netguard.CheckHosts([]string{host}) != nil || net.ParseIP(host).IsUnspecified() {
			return nil, fmt.Errorf("cannot advertise %q: write the HOST or HOST:PORT that applications reach", text)
		}
		endpoints = append(endpoints, giop.Endpoint{Host: host, Port: uint16(number)})
	}
	return endpoints, nil
}
