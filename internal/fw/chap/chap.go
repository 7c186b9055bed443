// Package chap has the packets and digests of RFC 1994, which Parlay's
// P_OSA_MD5 mechanism carries whole.
//
// A packet is a code, an identifier, two bytes with the length of the packet,
// one with the size of the value, the value, and a name.
package chap

import (
	"crypto/md5"
	"crypto/rand"
	"crypto/subtle"
	"encoding/binary"
	"fmt"
	"slices"
)

const (
	codeChallenge = 1
	codeResponse  = 2
	headerSize    = 5
)

// A Dialect is a way to compute the digest.
type Dialect uint8

const (
	// Standard is MD5(identifier, secret, challenge).
	Standard Dialect = iota
	// Mobicents is MD5(secret, 0, challenge). That client refuses the other.
	Mobicents
)

// A Challenge asks the peer to show that it knows a secret.
type Challenge struct {
	ID    byte
	Value []byte
}

// NewChallenge returns a random challenge. Java clients read its identifier and
// size as signed bytes, so both stay below 128.
func NewChallenge(size int) Challenge {
	random := make([]byte, 1+min(size, 127))
	rand.Read(random)
	return Challenge{ID: random[0] & 0x7f, Value: random[1:]}
}

// ParseChallenge reads a Challenge packet.
func ParseChallenge(packet []byte) (Challenge, error) {
	id, value, err := parse(codeChallenge, packet)
	return Challenge{id, value}, err
}

// parse ignores the packet's length, which only delimits the unused name.
func parse(code byte, packet []byte) (id byte, value []byte, err error) {
	if len(packet) < headerSize || packet[0] != code || packet[4] == 0 || len(packet) < headerSize+int(packet[4]) {
		return 0, nil, fmt.Errorf("the %d bytes are not a CHAP packet of code %d with a value", len(packet), code)
	}
	return packet[1], packet[headerSize:][:packet[4]], nil
}

func packet(code, id byte, value []byte, name string) []byte {
	header := binary.BigEndian.AppendUint16([]byte{code, id}, uint16(headerSize+len(value)+len(name)))
	return slices.Concat(header, []byte{byte(len(value))}, value, []byte(name))
}

// Packet returns the Challenge packet.
func (c Challenge) Packet(name string) []byte { return packet(codeChallenge, c.ID, c.Value, name) }

// Answer returns the Response packet.
func (c Challenge) Answer(d Dialect, secret, name string) []byte {
	return packet(codeResponse, c.ID, c.digest(d, secret), name)
}

// Verify reports whether response proves the secret, and in which dialect.
func (c Challenge) Verify(response []byte, secret string) (Dialect, bool) {
	id, value, err := parse(codeResponse, response)
	for _, d := range []Dialect{Standard, Mobicents} {
		if err == nil && id == c.ID && subtle.ConstantTimeCompare(value, c.digest(d, secret)) == 1 {
			return d, true
		}
	}
	return Standard, false
}

func (c Challenge) digest(d Dialect, secret string) []byte {
	prefix := string([]byte{c.ID}) + secret
	if d == Mobicents {
		prefix = secret + "\x00"
	}
	sum := md5.Sum(append([]byte(prefix), c.Value...))
	return sum[:]
}
