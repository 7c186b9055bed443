package admin

import (
	"cmp"
	"net/http"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/calendar"
	"github.com/osa-am/parlay/types"
)

func (s *Server) address(text string) (types.Address, error) {
	return s.service.Numbering.ParseAddress(text)
}

// lastDay returns the day that an expiry date is the end of, or "" if it is at another time.
func (s *Server) lastDay(expires time.Time) string {
	if day, whole := calendar.LastDay(expires, s.service.Zone); whole {
		return day.String()
	}
	return ""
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
