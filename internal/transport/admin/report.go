package admin

import (
	"io"
	"net/http"
	"strconv"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

func (s *Server) reportRoutes() []route {
	return []route{
		{http.MethodGet, "/report", query(s.report)},
		{http.MethodGet, "/report/expiring", query(s.expiring)},
		{http.MethodGet, "/transactions", s.export},
	}
}

func daysOf(r *http.Request) operator.Days {
	return operator.Days{From: r.URL.Query().Get("from"), To: r.URL.Query().Get("to")}
}

func (s *Server) report(r *http.Request) (operator.Report, error) {
	return s.operator.Report(r.Context(), daysOf(r))
}

func (s *Server) expiring(r *http.Request) ([]operator.ExpiringBalance, error) {
	text := r.URL.Query().Get("days")
	days, err := strconv.Atoi(text)
	if err != nil {
		return nil, types.ErrInvalidArgument.Errorf("%.64q is not a number of days", text)
	}
	return s.operator.Expiring(r.Context(), days)
}

func (s *Server) export(w http.ResponseWriter, r *http.Request) (err error) {
	parameters := r.URL.Query()
	q := operator.ExportQuery{Days: daysOf(r), Application: parameters.Get("application"), JSON: parameters.Get("format") == "json"}
	for _, kind := range parameters["kind"] {
		q.Kinds = append(q.Kinds, types.Kind(kind))
	}
	if parameters.Has("account") {
		q.Address, err = s.address(parameters.Get("account"))
		if err != nil {
			return err
		}
	}
	w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	if q.JSON {
		w.Header().Set("Content-Type", "application/json")
	}
	return netguard.Stream(w, r, s.log, func(body io.Writer) error { return s.operator.Export(r.Context(), body, q) })
}
