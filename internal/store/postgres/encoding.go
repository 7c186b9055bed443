package postgres

import (
	"encoding/hex"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/jackc/pgx/v5/pgtype"
)

// PostgreSQL's text holds neither NUL nor anything but UTF-8. Such a byte is written
// as the mark and two hex digits, and the mark itself twice. That leaves ordinary
// text readable, and keys in their order.
const mark = "␛"

func escape[T ~string](value T) string {
	text := string(value)
	if strings.IndexByte(text, 0) < 0 && !strings.Contains(text, mark) && utf8.ValidString(text) {
		return text
	}
	var escaped []byte
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == 0, r == utf8.RuneError && size == 1:
			escaped = hex.AppendEncode(append(escaped, mark...), []byte{text[0]})
		case text[:size] == mark:
			escaped = append(escaped, mark+mark...)
		default:
			escaped = append(escaped, text[:size]...)
		}
		text = text[size:]
	}
	return string(escaped)
}

// escapeAfter is escape for the start of a listing. No key has a NUL, so the same keys
// sort after a text as after what precedes its first NUL.
func escapeAfter[T ~string](after T) string {
	text, _, _ := strings.Cut(string(after), "\x00")
	return escape(text)
}

func unescape(text string) string {
	before, rest, found := strings.Cut(text, mark)
	if !found {
		return text
	}
	var plain []byte
	for ; found; before, rest, found = strings.Cut(rest, mark) {
		plain = append(plain, before...)
		if b, _ := hex.DecodeString(rest[:min(2, len(rest))]); len(b) == 1 {
			plain, rest = append(plain, b[0]), rest[2:]
		} else {
			plain, rest = append(plain, mark...), strings.TrimPrefix(rest, mark)
		}
	}
	return string(append(plain, before...))
}

// toTimestamp truncates to the millisecond, and turns the zero time into NULL.
func toTimestamp(t time.Time) pgtype.Timestamptz {
	return pgtype.Timestamptz{Time: time.UnixMilli(t.UnixMilli()), Valid: !t.IsZero()}
}

func fromTimestamp(column pgtype.Timestamptz) time.Time { return column.Time.UTC() }

// clampBigint limits n to what a bigint can store.
func clampBigint(n uint64) int64 { return int64(min(n, 1<<63-1)) }
