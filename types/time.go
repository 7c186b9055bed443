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
	return t.UTC().Format("2006-01-02 15:04:05.000Z")
}

// ParseTime reads a TpDateAndTime: "YYYY-MM-DD HH:MM", with optional seconds and
// milliseconds. A time with neither a Z nor an offset is in zone, or in UTC if
// zone is nil. RFC 3339 is accepted too. It fails with [ErrInvalidTime].
func ParseTime(text string, zone *time.Location) (time.Time, error) {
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
