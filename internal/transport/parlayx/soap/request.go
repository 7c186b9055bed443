package soap

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"
)

// Limits bound what is read of a message.
type Limits struct {
	Bytes int64 // as sent, and again once it is decompressed
	Depth int
}

// ErrEmpty is the error for a request with no body, which some clients send to be challenged.
var ErrEmpty = errors.New("the request has no body")

// ReadRequest reads the envelope of a request: plain, compressed, or the root part of an MTOM package.
// After an error only the message's Version is set, for writing the fault.
func ReadRequest(r *http.Request, limits Limits) (Message, error) {
	mediaType, charset := contentType(r.Header.Get("Content-Type"))
	m, err := read(r, mediaType, charset, limits)
	if err != nil && mediaType == "application/soap+xml" && !errors.Is(err, ErrVersion) {
		m.Version = V12
	}
	return m, err
}

func read(r *http.Request, mediaType, charset string, limits Limits) (Message, error) {
	body, err := readAtMost(r.Body, r.ContentLength, limits.Bytes)
	if err != nil {
		return Message{}, err
	}
	if len(body) == 0 {
		return Message{}, ErrEmpty
	}
	body, err = decompress(body, r.Header.Get("Content-Encoding"), limits.Bytes)
	if err != nil {
		return Message{}, err
	}
	if mediaType == "multipart/related" {
		body, charset, err = rootPart(body, r.Header.Get("Content-Type"))
		if err != nil {
			return Message{}, fmt.Errorf("read the root part of the multipart body: %w", err)
		}
	}
	return Parse(body, charset, limits.Depth)
}

// contentType returns the media type and the charset. It is more forgiving than the mime
// package, which gives up on the unquoted action that some SOAP 1.2 clients send.
func contentType(header string) (mediaType, charset string) {
	mediaType, params, _ := strings.Cut(header, ";")
	for param := range strings.SplitSeq(params, ";") {
		if name, value, _ := strings.Cut(param, "="); strings.EqualFold(trim(name), "charset") {
			charset = strings.Trim(value, whiteSpace+`"'`)
		}
	}
	return strings.ToLower(trim(mediaType)), charset
}

// readAtMost reads up to limit bytes. If the declared length (-1 when unknown) is greater,
// it refuses without reading.
func readAtMost(r io.Reader, declared, limit int64) ([]byte, error) {
	const maxPreallocation = 16 << 10 // beyond it, memory grows only as bytes arrive
	size := declared
	var body bytes.Buffer
	if declared <= limit {
		body.Grow(int(min(max(declared, 0), maxPreallocation)) + bytes.MinRead)
		var err error
		size, err = body.ReadFrom(io.LimitReader(r, limit+1))
		if err != nil {
			return nil, fmt.Errorf("read the body: %w", err)
		}
	}
	if size > limit {
		return nil, fmt.Errorf("the body is larger than %d bytes", limit)
	}
	return body.Bytes(), nil
}

func decompress(body []byte, coding string, limit int64) ([]byte, error) {
	var plain io.Reader
	var err error
	switch strings.ToLower(coding) {
	case "gzip", "x-gzip":
		plain, err = gzip.NewReader(bytes.NewReader(body))
	case "deflate":
		plain, err = zlib.NewReader(bytes.NewReader(body))
		if errors.Is(err, zlib.ErrHeader) { // .NET and PHP leave out the zlib wrapper
			plain, err = flate.NewReader(bytes.NewReader(body)), nil
		}
	default: // some clients put their charset here
		return body, nil
	}
	if err != nil {
		return nil, fmt.Errorf("decompress the body: %w", err)
	}
	return readAtMost(plain, -1, limit)
}

// rootPart returns the part that the start parameter names, or else the first.
func rootPart(body []byte, header string) (document []byte, charset string, err error) {
	_, params, err := mime.ParseMediaType(header)
	if err != nil {
		return nil, "", err
	}
	start := strings.Trim(params["start"], "<>")
	parts := multipart.NewReader(bytes.NewReader(body), params["boundary"])
	for {
		part, err := parts.NextPart()
		if err != nil {
			return nil, "", err
		}
		if start == "" || start == strings.Trim(part.Header.Get("Content-Id"), "<>") {
			_, charset := contentType(part.Header.Get("Content-Type"))
			document, err := io.ReadAll(part)
			return document, charset, err
		}
	}
}
