package giop

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/wire/op"
)

// omniIOR is from omniORB's genior IDL:org/csapi/IpInterface:1.0 gw.example.org 2809 IpInitial.
// Its native code set is Latin-1, and it converts from UTF-8.
const omniIOR = "IOR:010000001e00000049444c3a6f72672f63736170692f4970496e746572666163653a312e30000000010000000000000064000000010102000f00000067772e6578616d706c652e6f72670000f90a0000090000004970496e697469616c0000000200000000000000080000000100000000545441010000001c00000001000000010001000100000001000105090101000100000009010100"

func TestParseRef(t *testing.T) {
	host := Endpoint{"gw.example.org", 2809}
	for ref, want := range map[op.Ref]Profile{
		omniIOR: {V12, []Endpoint{host}, "IpInitial", UTF8},
		op.Ref(strings.ToUpper(omniIOR) + "\r\n"): {V12, []Endpoint{host}, "IpInitial", UTF8},
	} {
		if got, err := ParseRef(ref); !cmp.Equal(got, want) {
			t.Errorf("got %+v, %v", got, err)
		}
	}
	for _, want := range []Profile{
		{V10, []Endpoint{host}, "\x00k\xff", 0},
		{V11, []Endpoint{host}, "k", 0},
		{V12, []Endpoint{host, {"::1", 1}}, "k", UTF8},
	} {
		if got, err := ParseRef(want.Ref("IDL:x:1.0")); !cmp.Equal(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
	foreign := cdr.IOR{Profiles: []cdr.Tagged{{Tag: 0x54414f00, Data: []byte("\x00\x01\x02")}}}
	for _, bad := range []op.Ref{"", "corbaloc::h/k", "IOR:zz", op.Ref(omniIOR[:80]), foreign.Ref()} {
		if p, err := ParseRef(bad); err == nil {
			t.Errorf("%q parsed as %+v", bad, p)
		}
	}
}

func request(v Version, id uint32, text string) []byte {
	h := RequestHeader{ID: id, Key: "k", Operation: "op"}
	return h.Write(&cdr.Encoder{}, v, func(e *cdr.Encoder) {
		if text != "" {
			e.String(text)
		}
	})
}

func TestExactRequests(t *testing.T) {
	const target = "\x00\x00\x00\x01k\x00\x00\x00" + "\x00\x00\x00\x03op\x00\x00" + "\x00\x00\x00\x00"
	for v, want := range map[Version]string{
		V10: "GIOP\x01\x00\x00\x00\x00\x00\x00\x20" + "\x00\x00\x00\x00" + "\x00\x00\x00\x07" + "\x01\x00\x00\x00" + target,
		// It ends off a multiple of 8: without arguments there is no padding.
		V12: "GIOP\x01\x02\x00\x00\x00\x00\x00\x20" + "\x00\x00\x00\x07" + "\x03\x00\x00\x00" + "\x00\x00\x00\x00" + target,
	} {
		if got := request(v, 7, ""); string(got) != want {
			t.Errorf("GIOP 1.%d: got %q, want %q", v, got, want)
		}
	}
}

// readAll returns the string argument of each request in input.
func readAll(input []byte, limit int) (texts []string, err error) {
	r := NewReader(bytes.NewReader(input), limit)
	for {
		m, err := r.Next()
		if err != nil {
			return texts, err
		}
		d := m.Body()
		if m.Type == Reply {
			ReadReply(&d, m.Version)
		} else if ReadRequest(&d, m); m.Type == Request {
			texts = append(texts, d.Str())
		}
	}
}

func TestFragmentsAreJoined(t *testing.T) {
	long := strings.Repeat("0123456789", 500)
	a, b := Split(request(V12, 1, long), 1024), Split(request(V12, 2, "b"+long), 1024)
	var interleaved [][]byte
	for i := range a {
		interleaved = append(interleaved, a[i], b[i])
	}
	cancel := []byte("GIOP\x01\x01\x00\x02\x00\x00\x00\x04\x00\x00\x00\x01")
	old := Split(request(V11, 1, long), 1024)
	for name, c := range map[string]struct {
		frames [][]byte
		want   []string
	}{
		"1.1":           {old, []string{long}},
		"1.2":           {interleaved, []string{long, "b" + long}},
		"1.1 cancelled": {append([][]byte{old[0], old[1], cancel}, old...), []string{long}},
		"1.2 cancelled": {append([][]byte{a[0], a[1], cancel}, a...), []string{long}},
	} {
		got, err := readAll(bytes.Join(c.frames, nil), 12000)
		if !errors.Is(err, io.EOF) || !cmp.Equal(got, c.want) || len(c.frames) < 5 {
			t.Errorf("%s: %d messages from %d frames, then %v", name, len(got), len(c.frames), err)
		}
	}
}

func TestMalformedFrames(t *testing.T) {
	parts := Split(request(V12, 1, strings.Repeat("x", 5000)), 1024)
	var unfinished []byte
	for id := range uint32(maxUnfinished + 1) {
		unfinished = append(unfinished, Split(request(V12, id, "text"), 24)[0]...)
	}
	for input, want := range map[string]string{
		"GET / HTTP/1.1\r\n":                   `starts with "GET "`,
		"hi\n":                                 `starts with "hi\n"`,
		"GIOP\x01\x03\x00\x00\x00\x00\x00\x00": "version 1.3",
		"GIOP\x01\x00\x00\x07\x00\x00\x00\x00": "no message type 7",
		"GIOP\x01\x02\x00\x00\xff\xff\xff\xff": "over the limit",
		"GIOP\x01\x02\x02\x00\x00\x00\x00\x00": "no request ID",
		"GIOP\x01\x01\x02\x05\x00\x00\x00\x00": "cannot be fragmented",
		string(bytes.Join(parts, nil)):         "over the limit",
		string(parts[1]):                       "continues no message",
		string(parts[0]) + string(parts[0]):    "before the last one has ended",
		string(unfinished):                     "are unfinished",
	} {
		if _, err := readAll([]byte(input), 4096); !errors.Is(err, ErrMalformed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.16q: got %v, want %s", input, err, want)
		}
	}
}

func TestTargetsByProfileAndReference(t *testing.T) {
	ior, _ := cdr.ParseIOR(omniIOR)
	for disposition, write := range map[uint16]func(*cdr.Encoder){
		byProfile:   func(e *cdr.Encoder) { e.Tagged(ior.Profiles[0]) },
		byReference: func(e *cdr.Encoder) { e.ULong(0); e.Ref(omniIOR) },
	} {
		e := cdr.Encoder{Little: true}
		Begin(&e, V12, LocateRequest)
		e.ULong(5)
		e.UShort(disposition)
		write(&e)
		m := &Message{Version: V12, Type: LocateRequest, Little: true, Bytes: End(&e)}
		d := m.Body()
		if h := ReadRequest(&d, m); h.ID != 5 || h.Key != "IpInitial" || d.Err() != nil {
			t.Errorf("disposition %d: got %+v, %v", disposition, h, d.Err())
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, v := range []Version{V11, V12} {
		f.Add(bytes.Join(Split(request(v, 1, strings.Repeat("x", 100)), 48), nil))
	}
	f.Add(request(V10, 1, "x"))
	f.Fuzz(func(t *testing.T, input []byte) {
		_, err := readAll(input, 4096)
		if !errors.Is(err, ErrMalformed) && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("an unexpected kind of error: %v", err)
		}
	})
}

// What is understood of a reference survives being written again.
func FuzzIOR(f *testing.F) {
	ior, _ := cdr.ParseIOR(omniIOR)
	f.Add(cdr.Encapsulate(func(e *cdr.Encoder) { e.Ref(ior.Ref()) }))
	f.Fuzz(func(t *testing.T, input []byte) {
		ref := cdr.Open(input).Ref()
		p, err := ParseRef(ref)
		if err != nil {
			return
		}
		again, err := ParseRef(p.Ref("IDL:x:1.0"))
		if len(ref) < 4096 && (err != nil || again.Key != p.Key || again.Endpoints[0] != p.Endpoints[0]) {
			t.Errorf("%+v became %+v, %v", p, again, err)
		}
	})
}
