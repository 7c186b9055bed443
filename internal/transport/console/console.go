// Package console is the operator's web console: pages made on the server, with
// everything that they load embedded in the binary.
//
// A form is accepted only from the console's own origin, with the cookie of a
// session and a proof derived from that cookie. It also carries a random key, which
// the service records with the change, so that it applies once however often it is sent.
package console

import (
	"embed"
	"errors"
	"html/template"
	"net/http"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/types"
)

//go:embed static templates
var files embed.FS

const maxForm = 64 << 10

type console struct {
	framework *fw.Framework
	operator  am.Operator
	config    am.Config
	metrics   *metrics.Metrics
	token     string
	pages     map[string]*template.Template
}

// A handler writes a page, or returns the error to show in its place.
type handler func(http.ResponseWriter, *http.Request) error

// New returns the console, for those who know the admin token.
func New(fw *fw.Framework, token string, m *metrics.Metrics) http.Handler {
	c := &console{framework: fw, operator: fw.Service().Operator(), config: fw.Service().Config(), metrics: m, token: token}
	c.pages = c.parsePages()
	mux := http.NewServeMux()
	mux.HandleFunc("GET /static/{name}", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, files, "static/"+r.PathValue("name"))
	})
	for pattern, handle := range map[string]handler{
		"GET /sign-in":   c.signInPage,
		"POST /sign-in":  c.signIn,
		"POST /sign-out": c.private(c.signOut),
		"GET /{$}":       c.private(c.overview),
		"GET /accounts":  c.private(c.search),
		"GET /account":   c.private(c.account),
		"POST /account":  c.private(c.intervene),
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
	return guarded(mux)
}

func guarded(next http.Handler) http.Handler {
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

// explain words an error for a person. A failure is never passed off as a refusal.
func (c *console) explain(r *http.Request, err error) string {
	if _, refused := errors.AsType[types.Reason](err); refused {
		return sentence(err.Error())
	}
	c.config.Log.Error("a console request failed", "path", r.URL.Path, "error", err)
	// Even if this try has changed nothing, it may be the reload of one that did.
	if r.Method == http.MethodPost && r.URL.Path == "/account" {
		return "It is not known whether the change was made. Reload this page to send it again; it will not apply twice."
	}
	return "The store is unavailable. Reload this page in a moment."
}
