package giop

import (
	"errors"
	"fmt"
	"net"
	"strconv"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/wire/op"
)

const (
	tagInternetIOP      = 0
	tagCodeSets         = 1
	tagAlternateAddress = 3

	// maxEndpoints bounds the connections that one reference can cause.
	maxEndpoints = 8
)

// An Endpoint is where a server listens.
type Endpoint struct {
	Host string
	Port uint16
}

// String returns the endpoint as an address to dial.
func (e Endpoint) String() string { return net.JoinHostPort(e.Host, strconv.Itoa(int(e.Port))) }

func readEndpoint(d *cdr.Decoder) Endpoint { return Endpoint{d.Str(), d.UShort()} }

func (e Endpoint) write(out *cdr.Encoder) {
	out.String(e.Host)
	out.UShort(e.Port)
}

// A Profile tells how to reach an object over IIOP.
type Profile struct {
	Version   Version
	Endpoints []Endpoint // the first choice, then the alternatives
	Key       string
	// CodeSet is the best that the server offers, or 0 if it says nothing.
	CodeSet CodeSet
}

// Ref returns a reference to an object of the given type. The profile needs at
// least one endpoint. With any CodeSet it offers all that are supported.
func (p Profile) Ref(typeID string) op.Ref {
	var components []cdr.Tagged
	if p.CodeSet != 0 {
		components = append(components, cdr.Tagged{Tag: tagCodeSets, Data: cdr.Encapsulate(writeCodeSets)})
	}
	for _, other := range p.Endpoints[1:] {
		components = append(components, cdr.Tagged{Tag: tagAlternateAddress, Data: cdr.Encapsulate(other.write)})
	}
	body := cdr.Encapsulate(func(e *cdr.Encoder) {
		e.Octet(1)
		e.Octet(byte(p.Version))
		p.Endpoints[0].write(e)
		e.Octets([]byte(p.Key))
		if p.Version > V10 {
			cdr.WriteSequence(e, components, (*cdr.Encoder).Tagged)
		}
	})
	return cdr.IOR{TypeID: typeID, Profiles: []cdr.Tagged{{Tag: tagInternetIOP, Data: body}}}.Ref()
}

// ParseRef returns a reference's first usable IIOP profile, with the endpoints
// of later profiles for the same key as alternatives.
func ParseRef(ref op.Ref) (Profile, error) {
	if ref == "" {
		return Profile{}, errors.New("the reference is null")
	}
	ior, err := cdr.ParseIOR(ref)
	if err != nil {
		return Profile{}, err
	}
	var first Profile
	for _, tagged := range ior.Profiles {
		switch p, err := parseProfile(tagged); {
		case err != nil:
		case first.Endpoints == nil:
			first = p
		case p.Key == first.Key:
			first.Endpoints = append(first.Endpoints, p.Endpoints...)
		}
	}
	if first.Endpoints == nil {
		return Profile{}, errors.New("the reference has no usable IIOP profile")
	}
	first.Endpoints = first.Endpoints[:min(len(first.Endpoints), maxEndpoints)]
	return first, nil
}

func parseProfile(tagged cdr.Tagged) (Profile, error) {
	d := cdr.Open(tagged.Data)
	major, minor := d.Octet(), Version(d.Octet())
	if tagged.Tag != tagInternetIOP || major != 1 {
		return Profile{}, fmt.Errorf("profile %d, version %d, is not IIOP 1", tagged.Tag, major)
	}
	p := Profile{Version: min(minor, V12), Endpoints: []Endpoint{readEndpoint(d)}, Key: string(d.View())}
	if p.Endpoints[0].Host == "" {
		d.Fail(errors.New("the profile names no host"))
	}
	if minor > V10 {
		for range d.Length() {
			p.add(d.Tagged())
		}
	}
	return p, d.Err()
}

// add reads a component, and ignores one that is unknown or malformed.
func (p *Profile) add(component cdr.Tagged) {
	switch d := cdr.Open(component.Data); component.Tag {
	case tagCodeSets:
		p.CodeSet = choose(d)
	case tagAlternateAddress:
		if e := readEndpoint(d); d.Err() == nil && e.Host != "" {
			p.Endpoints = append(p.Endpoints, e)
		}
	}
}
