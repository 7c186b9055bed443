package soap

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/charmap"
)

var limits = Limits{Bytes: 2000, Depth: 32}

func compressed[W io.WriteCloser](newWriter func(io.Writer) W, text string) string {
	var out bytes.Buffer
	w := newWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func rawDeflate(to io.Writer) *flate.Writer {
	w, _ := flate.NewWriter(to, flate.DefaultCompression)
	return w
}

func post(contentType, coding, body string) *http.Request {
	r := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body))
	r.Header.Set("Content-Type", contentType)
	r.Header.Set("Content-Encoding", coding)
	return r
}

func TestReadRequest(t *testing.T) {
	mtom := "--b\r\nContent-ID: <other>\r\n\r\nnoise\r\n" +
		"--b\r\nContent-Type: application/xop+xml; charset=UTF-8\r\nContent-ID: <root@x>\r\n\r\n" + cafe + "\r\n--b--\r\n"
	for name, r := range map[string]*http.Request{
		"no type":           post("", "", cafe),
		"curl's type":       post("application/x-www-form-urlencoded", "", cafe),
		"quoted charset":    post(`text/xml;charset="ISO-8859-1"`, "", encoded(charmap.ISO8859_1, cafe)),
		"unquoted action":   post(`application/soap+xml;action=http://x/y;charset=ISO-8859-1`, "", encoded(charmap.ISO8859_1, cafe)),
		"charset as coding": post("text/xml", "UTF-8", cafe),
		"raw deflate":       post("text/xml", "deflate", compressed(rawDeflate, cafe)),
		"gzip":              post("text/xml", "gzip", compressed(gzip.NewWriter, cafe)),
		"deflate":           post("text/xml", "deflate", compressed(zlib.NewWriter, cafe)),
		"MTOM":              post(`multipart/related; type="application/xop+xml"; start="<root@x>"; boundary=b`, "", mtom),
		"at the limit":      post("text/xml", "", cafe+strings.Repeat(" ", 2000-len(cafe))),
	} {
		m, err := ReadRequest(r, limits)
		if got := m.Payload.Child("v").Text(); err != nil || got != "café" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestReadRequestRefusesLargeBodies(t *testing.T) {
	large := cafe + strings.Repeat(" ", 2001-len(cafe))
	chunked := post("text/xml", "", large)
	chunked.ContentLength = -1
	announced := httptest.NewRequest(http.MethodPost, "/", iotest.ErrReader(errors.New("the body was read")))
	announced.ContentLength = 1 << 40
	for name, r := range map[string]*http.Request{
		"chunked":   chunked,
		"announced": announced,
		"inflating": post("text/xml", "gzip", compressed(gzip.NewWriter, large)),
	} {
		if _, err := ReadRequest(r, limits); err == nil || !strings.Contains(err.Error(), "larger than 2000 bytes") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestABrokenRequestIsAnsweredInTheVersionOfItsContentType(t *testing.T) {
	if m, err := ReadRequest(post("application/soap+xml", "", "<a"), limits); err == nil || m.Version != V12 {
		t.Errorf("got version %v, %v", m.Version, err)
	}
}
