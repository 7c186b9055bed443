// Package admin is the operator's JSON API, and the client that the command line
// uses for it. A route translates between JSON and the service, where the rules belong;
// docs/openapi.yaml describes each one.
package admin

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"slices"
	"strings"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Prefix starts the path of every route.
const Prefix = "/api/v1"

// Config is what the API needs beside the framework.
type Config struct {
	// Token is the admin token. Callers send it, or a token of their own, as "Authorization: Bearer".
	Token string
	// Currency is that of a new account that names none.
	Currency string
	Store    store.Store
	// SecretChanged is called after an application has been given a new secret.
	SecretChanged func(*framework.Application) error
}

// A Server is the handler of [Prefix].
type Server struct {
	framework *fw.Framework
	operator  operator.Operator
	service   am.Config
	config    Config
	log       *slog.Logger
	mux       *http.ServeMux
}

// A route is one operation. Its path comes after [Prefix], and [roles] says who may use it.
type route struct {
	method, path string
	handle       handler
}

// A handler writes its answer, or returns the error to answer with.
type handler func(http.ResponseWriter, *http.Request) error

func (s *Server) routes() []route {
	return slices.Concat(
		s.accountRoutes(), s.applicationRoutes(), s.notificationRoutes(), s.voucherRoutes(), s.importRoutes(), s.backupRoutes(),
		s.staffRoutes(), s.reportRoutes(),
	)
}

// New returns the API of a framework and its service.
func New(fw *fw.Framework, config Config) *Server {
	s := &Server{framework: fw, operator: operator.New(fw.Service()), service: fw.Service().Config(), config: config, mux: http.NewServeMux()}
	s.log = s.service.Log
	for _, route := range s.routes() {
		needed := roles()[route.method+" "+route.path]
		s.mux.HandleFunc(route.method+" "+Prefix+route.path, func(w http.ResponseWriter, r *http.Request) { s.serve(w, r, needed, route.handle) })
	}
	s.mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		writeProblem(w, types.ErrNotFound.Errorf("the API has no %.16s %.128q", r.Method, r.URL.Path))
	})
	return s
}

// ServeHTTP checks the token first, so a caller without it learns nothing of the routes.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		writeProblem(w, types.ErrUnauthorized.Errorf(`send your token, or the admin token, as "Authorization: Bearer TOKEN"`))
		return
	}
	member, err := s.framework.AuthenticateStaff(r.Context(), s.config.Token, strings.TrimSpace(token), netguard.Source(r.RemoteAddr))
	if err != nil {
		writeProblem(w, err)
		return
	}
	s.mux.ServeHTTP(w, r.WithContext(staff.NewContext(r.Context(), member)))
}

// detailsKey is the context key of what a handler has added to its request's log line.
type detailsKey struct{}

// addToLog adds attributes to a request's log line, for details that are not in its path.
func addToLog(r *http.Request, attrs ...slog.Attr) {
	details := r.Context().Value(detailsKey{}).(*[]slog.Attr)
	*details = append(*details, attrs...)
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request, needed staff.Role, handle handler) {
	var details []slog.Attr
	err := staff.FromContext(r.Context()).Permit(needed)
	if err == nil {
		err = handle(w, r.WithContext(context.WithValue(r.Context(), detailsKey{}, &details)))
	}
	outcome := "ok"
	if err != nil {
		problem := writeProblem(w, err)
		outcome = string(problem.Reason)
		if problem.Reason == outcomeUnknown {
			s.log.Error("an operator's request failed", "path", r.URL.Path, "error", err)
		}
	}
	if r.Method != http.MethodGet || errors.Is(err, staff.ErrForbidden) {
		s.logAction(r, outcome, details...)
	}
}

func (s *Server) logAction(r *http.Request, outcome string, details ...slog.Attr) {
	s.log.LogAttrs(r.Context(), slog.LevelInfo, "operator action", append(details,
		slog.String("by", staff.FromContext(r.Context()).Label()), slog.String("method", r.Method), slog.String("path", r.URL.Path),
		slog.Any("from", netguard.Source(r.RemoteAddr)), slog.String("outcome", outcome))...)
}
