package am

import (
	"crypto/sha256"
	"encoding/binary"
	"strings"

	"github.com/osa-am/parlay/internal/store"
)

// fingerprintSize is in bytes. A fingerprint is only ever compared with that of the same
// reference, and is keyed, so 72 bits are plenty.
const fingerprintSize = 9

// A fingerprint stands for a request. A reference stores content, followed by pin.
type fingerprint struct {
	content string
	// pin is that of the end user's PIN, or empty if the request had none.
	pin string
}

// compare says whether the request is a retry of the one whose fingerprint was stored.
func (f fingerprint) compare(stored string) Retry {
	switch {
	case stored == f.content+f.pin:
		return RetryWithSamePIN
	case strings.HasPrefix(stored, f.content):
		return RetryWithOtherPIN
	}
	return NoRetry
}

// fingerprintOf takes a nil user for a request that has none.
func (s *Service) fingerprintOf(name referenceName, asked *content, user EndUser) fingerprint {
	sum := s.hash("content", string(asked.address), asked.terms...)
	f := fingerprint{content: string(sum[:fingerprintSize])}
	if user != nil && user.PIN() != "" {
		sum = s.hash("pin", name.Application, name.Code, user.PIN())
		f.pin = string(sum[:fingerprintSize])
	}
	return f
}

func (s *Service) referenceKey(name referenceName) store.ReferenceKey {
	sum := s.hash("reference", name.Application, name.Code)
	return store.ReferenceKey(sum[:len(store.ReferenceKey{})])
}

// hash is the SHA-256 of the PIN key and some texts, each after its length. It is keyed
// because a text may be a PIN. Only a part of a sum is ever stored, which rules out the
// length extension that HMAC guards against at three times the cost.
//
// What it returns is stored, so it must never change. Only commands may call it.
func (s *Service) hash(purpose, subject string, texts ...string) [sha256.Size]byte {
	b := append(s.scratch[:0], s.pinKey...)
	b = appendText(appendText(b, purpose), subject)
	for _, text := range texts {
		b = appendText(b, text)
	}
	s.scratch = b
	return sha256.Sum256(b)
}

func appendText(b []byte, text string) []byte {
	return append(binary.AppendUvarint(b, uint64(len(text))), text...)
}
