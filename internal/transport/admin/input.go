package admin

import (
	"cmp"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/types"
)

func (s *Server) address(text string) (types.Address, error) {
	return s.service.Numbering.Parse(text)
}

// expiry reads an expiry date as an operator writes it.
func (s *Server) expiry(text string) (time.Time, error) {
	if text == "" || strings.EqualFold(text, "never") {
		return time.Time{}, nil
	}
	t, err := types.ParseTime(text, s.service.Zone)
	if day, dayErr := calendar.Parse(text); dayErr == nil {
		t, err = day.End(s.service.Zone).UTC(), nil
	}
	switch {
	case err != nil:
		return t, types.ErrInvalidTime.Errorf(`%.64q is not an expiry date; write "never", 2027-03-04 or 2027-03-04 10:30`, text)
	case !t.After(s.service.Now()):
		return t, types.ErrInvalidTime.Errorf("the expiry date %s has passed", text)
	}
	return t, nil
}

const maxPage = 1000

// pageSize reads the parameter "limit".
func pageSize(r *http.Request) (int, error) {
	text := r.URL.Query().Get("limit")
	limit, err := strconv.Atoi(cmp.Or(text, strconv.Itoa(maxPage)))
	if err != nil || limit < 1 || limit > maxPage {
		return 0, types.ErrInvalidArgument.Errorf("the limit %.64q is not a number from 1 to %d", text, maxPage)
	}
	return limit, nil
}

// pathNumber reads a parameter of the path.
func pathNumber(r *http.Request, name string) (int32, error) {
	n, err := strconv.ParseInt(r.PathValue(name), 10, 32)
	if err != nil {
		return 0, types.ErrNotFound.Errorf("there is no %s %.64q", name, r.PathValue(name))
	}
	return int32(n), nil
}
