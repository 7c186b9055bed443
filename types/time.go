package types

import (
	"strings"
	"time"
)

// FormatTime writes t as a TpDateAndTime in UTC: "2027-03-04 10:30:00.000Z".
// The zero time, which stands for "never", is the empty string.
func FormatTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	// Package time writes this layout several times as fast as any other.
	b := t.UTC().AppendFormat(make([]byte, 0, 32), time.RFC3339)
	b[len(b)-len("T15:04:05Z")] = ' '
	ms := t.Nanosecond() / 1e6
	return string(append(b[:len(b)-1], '.', byte('0'+ms/100), byte('0'+ms/10%10), byte('0'+ms%10), 'Z'))
}

// ParseTime reads a TpDateAndTime: "YYYY-MM-DD HH:MM", with optional seconds and
// milliseconds. A time with neither a Z nor an offset is in zone, or in UTC if
// zone is nil. RFC 3339 is accepted too. It fails with [ErrInvalidTime].
func ParseTime(text string, zone *time.Location) (time.Time, error) {
	if t, ok := parseFormatted(text); ok {
		return t, nil
	}
	if zone == nil {
		zone = time.UTC
	}
	spelt := strings.Replace(strings.ToUpper(strings.TrimSpace(text)), "T", " ", 1)
	for _, layout := range [...]string{
		"2006-01-02 15:04:05Z07:00", "2006-01-02 15:04:05", "2006-01-02 15:04Z07:00", "2006-01-02 15:04",
	} {
		if t, err := time.ParseInLocation(layout, spelt, zone); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, ErrInvalidTime.Errorf("%s is not a time; write it like 2027-03-04 10:30:00.000Z", quote(text))
}

// parseFormatted is the fast way to read what FormatTime writes.
func parseFormatted(text string) (t time.Time, ok bool) {
	var b [len("2027-03-04 10:30:00.000Z")]byte
	const space = len("2027-03-04")
	if len(text) != len(b) || text[space] != ' ' || text[len(b)-1] != 'Z' {
		return t, false
	}
	copy(b[:], text)
	b[space] = 'T'
	err := t.UnmarshalText(b[:])
	return t, err == nil
}
