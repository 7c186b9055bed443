package cdr

import (
	"errors"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/wire/op"
)

func decoder(b string, little bool, breaks ...int) *Decoder {
	d := NewDecoder([]byte(b), 0, little, breaks)
	return &d
}

func TestExactBytes(t *testing.T) {
	for little, want := range map[bool]string{
		false: "\x01\x00\x0a\xf9" + "\x00\x00\x00\x02a\x00" + "\x00\x00\xff\xff\xff\xfe" + "\x00\x00\x00\x01\x07",
		true:  "\x01\x00\xf9\x0a" + "\x02\x00\x00\x00a\x00" + "\x00\x00\xfe\xff\xff\xff" + "\x01\x00\x00\x00\x07",
	} {
		e := Encoder{Little: little}
		e.Bool(true)
		e.UShort(2809)
		e.String("a")
		e.Long(-2)
		e.Octets([]byte{7})
		if string(e.Buf) != want {
			t.Errorf("wrote %q, want %q", e.Buf, want)
		}
		d := decoder(want, little)
		if !d.Bool() || d.UShort() != 2809 || d.Str() != "a" || d.Long() != -2 || string(d.Octets()) != "\x07" || d.left() != 0 {
			t.Errorf("misread %q at %d: %v", want, d.pos, d.Err())
		}
	}
}

func TestCharsets(t *testing.T) {
	for _, c := range []struct {
		charset          Charset
		text, wire, back string
	}{
		{Latin1, "Zoë", "Zo\xeb", "Zoë"},
		{Latin1, "5 €", "5 ?", "5 ?"},
		{UTF8, "5 €", "5 \xe2\x82\xac", "5 €"},
		{UTF8, "a\x00b", "a?b", "a?b"},
		{UTF8, "", "", ""},
	} {
		e := Encoder{Charset: c.charset}
		e.String(c.text)
		d := decoder(string(e.Buf), false)
		d.Charset = c.charset
		if back := d.Str(); string(e.Buf[4:]) != c.wire+"\x00" || back != c.back {
			t.Errorf("%q: wrote %q and read %q", c.text, e.Buf, back)
		}
	}
	d := decoder("\x00\x00\x00\x02\xeb\x00", false)
	d.Charset = UTF8
	d.Str()
	if !errors.Is(d.Err(), ErrCharset) {
		t.Errorf("Latin-1 read as UTF-8: %v", d.Err())
	}
}

func TestHabitsOfOtherORBs(t *testing.T) {
	d := decoder("\x00\x00\x00\x00\xff", false)
	if d.Str() != "" || !d.Bool() {
		t.Error("a null string and a true of 0xff are misread")
	}
	d.Align(8)
	if d.Err() != nil {
		t.Errorf("padding is demanded at the end: %v", d.Err())
	}
}

func TestAlignmentRestartsInEachFragment(t *testing.T) {
	// The first fragment ends after one octet, and the second has a short and a long.
	d := decoder("\x01"+"\x00\x02pp\x00\x00\x00\x03", false, 1)
	if d.Octet() != 1 || d.UShort() != 2 || d.Long() != 3 {
		t.Errorf("misread at %d: %v", d.pos, d.Err())
	}
}

func TestBadInput(t *testing.T) {
	str, longs := func(d *Decoder) { d.Str() }, func(d *Decoder) { ReadSequence(d, (*Decoder).Long) }
	for _, c := range []struct {
		input string
		read  func(*Decoder)
		want  string
	}{
		{"\xff\xff\xff\xff", str, "4294967295 bytes are wanted"},
		{"\x00\x00\x00\x02ab", str, "does not end at its first NUL"},
		{"\x00\x00\x00\x03a\x00\x00", str, "does not end at its first NUL"},
		{"\x00\x00\x00", longs, "4 bytes are wanted"},
		{"\x00\x00\x00\x02abcd", longs, "a sequence of 2 is declared"},
		{"\x00\x00\x00\x05", func(d *Decoder) { d.Enum(5) }, "outside an enum"},
		{"\x00\x00\x40\x00" + strings.Repeat("x", 0x3fff) + "\x00\x00\x00\x00\x00", func(d *Decoder) { d.Ref() }, "longer than"},
	} {
		d := decoder(c.input, false)
		c.read(d)
		if d.Err() == nil || !strings.Contains(d.Err().Error(), c.want) {
			t.Errorf("%.20q: got %v, want %s", c.input, d.Err(), c.want)
		}
	}
}

func TestOneObjectHasOneRef(t *testing.T) {
	const want = "IOR:00000000" + "000000024100" + "0000" + "00000001" + "00000009" + "0000000107"
	for _, little := range []bool{false, true} {
		e := Encoder{Little: little}
		IOR{"A", []Tagged{{9, []byte{7}}}}.write(&e)
		if got := decoder(string(e.Buf), little).Ref(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for _, notAnObject := range []op.Ref{"", "7", "IOR:0"} {
		var e Encoder
		e.Ref(notAnObject)
		if string(e.Buf) != "\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00" {
			t.Errorf("%q is written as %q", notAnObject, e.Buf)
		}
	}
}
