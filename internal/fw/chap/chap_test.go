package chap

import (
	"encoding/hex"
	"testing"
)

// The digests are from md5sum.
func TestExactPackets(t *testing.T) {
	const packet = "\x01\xc8\x00\x15\x100123456789abcdef"
	c, err := ParseChallenge([]byte(packet))
	if err != nil || string(c.Packet("")) != packet {
		t.Fatalf("got %+v, %v", c, err)
	}
	for dialect, digest := range map[Dialect]string{Standard: "d30343e0c86affd7d9b92d3527389aa0", Mobicents: "76d01ae759f0b29efc65eaeb44bf49c0"} {
		response := c.Answer(dialect, "secret", "A")
		if got := hex.EncodeToString(response); got != "02c8001610"+digest+"41" {
			t.Errorf("dialect %d: got %s", dialect, got)
		}
		if got, ok := c.Verify(response, "secret"); !ok || got != dialect {
			t.Errorf("dialect %d is verified as %d, %v", dialect, got, ok)
		}
	}
}

func TestWrongResponses(t *testing.T) {
	c := NewChallenge(16)
	right := c.Answer(Standard, "secret", "")
	for name, response := range map[string][]byte{
		"none":               nil,
		"cut short":          right[:len(right)-1],
		"the challenge":      c.Packet(""),
		"another secret":     c.Answer(Standard, "Secret", ""),
		"another challenge":  Challenge{c.ID, NewChallenge(16).Value}.Answer(Standard, "secret", ""),
		"another identifier": Challenge{c.ID + 1, c.Value}.Answer(Mobicents, "secret", ""),
		"an empty value":     {2, c.ID, 0, 5, 0},
	} {
		if _, ok := c.Verify(response, "secret"); ok {
			t.Errorf("%s is accepted", name)
		}
	}
}

func FuzzPackets(f *testing.F) {
	f.Add([]byte("\x01\xc8\x00\x15\x100123456789abcdef"))
	f.Add([]byte("\x02\x00\x00\x00\xff"))
	f.Fuzz(func(t *testing.T, packet []byte) {
		if _, proved := NewChallenge(16).Verify(packet, "secret"); proved {
			t.Error("it answers a challenge that it has not seen")
		}
		if c, err := ParseChallenge(packet); err == nil {
			if dialect, proved := c.Verify(c.Answer(Standard, "secret", ""), "secret"); !proved || dialect != Standard {
				t.Errorf("the answer to %+v proves nothing", c)
			}
		}
	})
}
