// Package console is the operator's web console: pages rendered on the server, whose
// styles and scripts are embedded in the binary. A page is a template, a handler and a route
// in [New]; its rules belong in the service.
//
// A form is accepted only from the console's own origin, with a sign-in cookie and a CSRF
// token derived from that cookie. It also carries a random key, which the service records
// with the change, so that it applies once however often it is sent.
package console

import (
	"embed"
	"errors"
	"html/template"
	"net/http"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/types"
)

//go:embed static templates
var files embed.FS

const maxForm = 64 << 10

type console struct {
	framework *fw.Framework
	operator  operator.Operator
	config    am.Config
	metrics   *metrics.Metrics
	token     string
	pages     map[string]*template.Template
}

// A handler writes a page, or returns the error to show in its place.
type handler func(http.ResponseWriter, *http.Request) error

// New returns the console. token is the admin token, with which staff sign in.
func New(fw *fw.Framework, token string, m *metrics.Metrics) http.Handler {
	c := &console{framework: fw, operator: operator.New(fw.Service()), config: fw.Service().Config(), metrics: m, token: token}
	c.pages = c.parsePages()
	mux := http.NewServeMux()
	mux.HandleFunc("GET /static/{name}", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, files, "static/"+r.PathValue("name"))
	})
	for pattern, handle := range map[string]handler{
		"GET /sign-in":   c.signInPage,
		"POST /sign-in":  c.signIn,
		"POST /sign-out": c.signedIn(c.signOut),
		"GET /{$}":       c.signedIn(c.overview),
		"GET /accounts":  c.signedIn(c.search),
		"GET /account":   c.signedIn(c.account),
		"POST /account":  c.signedIn(c.adjust),
		"/": func(http.ResponseWriter, *http.Request) error {
			return types.ErrNotFound.Errorf("there is no such page")
		},
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if err := handle(w, r); err != nil {
				c.render(w, r, statusOf(err), "problem", page{Title: "Sorry", Problem: c.explain(r, err)})
			}
		})
	}
	return withProtections(mux)
}

func withProtections(next http.Handler) http.Handler {
	next = http.NewCrossOriginProtection().Handler(http.MaxBytesHandler(next, maxForm))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", "default-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

func statusOf(err error) int {
	switch reason, refused := errors.AsType[types.Reason](err); {
	case !refused, reason == types.ErrUnavailable:
		return http.StatusServiceUnavailable
	case reason == types.ErrNotFound, reason == types.ErrUnknownSubscriber:
		return http.StatusNotFound
	case reason == types.ErrUnauthorized, reason == types.ErrRateLimited:
		return http.StatusForbidden
	}
	return http.StatusUnprocessableEntity
}

// explain returns the message for an error. Only a refusal says that nothing was changed.
func (c *console) explain(r *http.Request, err error) string {
	if _, refused := errors.AsType[types.Reason](err); refused {
		return sentence(err.Error())
	}
	c.config.Log.Error("a console request failed", "path", r.URL.Path, "error", err)
	// Even if this request changed nothing, it may repeat an earlier one that did.
	if r.Method == http.MethodPost && r.URL.Path == "/account" {
		return "It is not known whether the change was made. Reload this page to send it again; it will not apply twice."
	}
	return "The store is unavailable. Reload this page in a moment."
}
