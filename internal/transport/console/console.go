// Package console is the staff's web console: pages rendered on the server, whose styles
// and scripts are embedded in the binary. A page is a template, a handler and a row of
// [console.routes], which names its role; its rules belong in the service.
//
// A form is accepted only from the console's own origin, with a sign-in cookie and a CSRF
// token derived from that cookie. One that changes an account also carries a random key,
// which the service records with the change, so that it applies once however often it is sent.
package console

import (
	"embed"
	"errors"
	"html/template"
	"log/slog"
	"net/http"
	"slices"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/metrics"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

//go:embed static templates
var files embed.FS

const maxForm = 64 << 10

// Config is what the console needs beside the framework.
type Config struct {
	// Token is the admin token.
	Token string
	// Currency is the one that a new account starts with, and that the overview shows first.
	Currency string
	// LargeAdjustment is the amount from which a form asks for confirmation.
	LargeAdjustment types.Amount
	Metrics         *metrics.Metrics
}

type console struct {
	framework *fw.Framework
	operator  operator.Operator
	service   am.Config
	config    Config
	pages     map[string]*template.Template
}

// A handler writes a page, or returns the error to show in its place.
type handler func(http.ResponseWriter, *http.Request) error

// A route is a page or a form for those who are signed in. Without a role it is for admins.
type route struct {
	pattern string
	role    staff.Role
	handle  handler
}

func (c *console) routes() []route {
	routes := []route{
		{"GET /{$}", staff.Viewer, c.overview},
		{"GET /traffic", staff.Viewer, c.traffic},
		{"GET /report.csv", staff.Viewer, c.downloadReport},
		{"GET /accounts", staff.Viewer, c.search},
		{"POST /accounts", staff.Viewer, c.search},
		{"GET /account", staff.Viewer, formPage(c.showAccount).blank},
		{"GET /account/history.csv", staff.Viewer, c.downloadHistory},
		{"GET /voucher", staff.Viewer, c.voucher},
		{"POST /voucher", staff.Viewer, c.findVoucher},
		{"POST /voucher/block", staff.Agent, c.changeVoucher("block", c.operator.BlockVouchers)},
		{"POST /voucher/unblock", staff.Admin, c.changeVoucher("unblock", c.operator.UnblockVouchers)},
		{"GET /you", staff.Viewer, c.profile},
		{"POST /you", staff.Viewer, c.changeProfile},
		{"POST /sign-out", staff.Viewer, c.signOut},
		{"POST /account", staff.Agent, c.submit(action{name: "adjust", read: (*form).adjustment}, c.showAccount)},
	}
	for _, a := range actions() {
		show := c.showAction(a)
		routes = append(routes,
			route{"GET /account/" + a.name, staff.Agent, show.blank},
			route{"POST /account/" + a.name, staff.Agent, c.submit(a, show)})
	}
	return routes
}

// New returns the console.
func New(fw *fw.Framework, config Config) http.Handler {
	c := &console{framework: fw, operator: operator.New(fw.Service()), service: fw.Service().Config(), config: config}
	c.pages = c.parsePages()
	mux := http.NewServeMux()
	mux.HandleFunc("GET /static/{name}", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, files, "static/"+r.PathValue("name"))
	})
	mux.Handle("GET /sign-in", c.serve(c.signInPage))
	mux.Handle("POST /sign-in", c.serve(c.signIn))
	mux.Handle("/", c.serve(func(http.ResponseWriter, *http.Request) error {
		return types.ErrNotFound.Errorf("there is no such page")
	}))
	for _, route := range c.routes() {
		mux.Handle(route.pattern, c.serve(c.signedIn(c.serve(c.permitted(route)))))
	}
	return withProtections(mux)
}

// serve shows a handler's error as a page.
func (c *console) serve(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := handle(w, r); err != nil {
			c.render(w, r, "message", page{Title: "Sorry", Status: statusOf(err), Problem: c.explain(r, err)})
		}
	}
}

func (c *console) permitted(route route) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := staff.FromContext(r.Context()).Permit(route.role); err != nil {
			c.logAction(r, r.Method+" "+r.URL.Path, err)
			return err
		}
		return route.handle(w, r)
	}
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

// logAction logs who asked for what, and how it ended.
func (c *console) logAction(r *http.Request, action string, err error, details ...slog.Attr) {
	outcome := "ok"
	if reason, refused := errors.AsType[types.Reason](err); refused {
		outcome = string(reason)
	} else if err != nil {
		outcome = "outcome-unknown"
	}
	who := []slog.Attr{slog.String("by", staff.FromContext(r.Context()).Label()), slog.String("action", action)}
	how := []slog.Attr{slog.Any("from", netguard.Source(r.RemoteAddr)), slog.String("outcome", outcome)}
	c.service.Log.LogAttrs(r.Context(), slog.LevelInfo, "operator action", slices.Concat(who, details, how)...)
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[types.Reason](err)
	return refused
}

func statusOf(err error) int {
	switch reason, refused := errors.AsType[types.Reason](err); {
	case !refused, reason == types.ErrUnavailable:
		return http.StatusServiceUnavailable
	case reason == types.ErrNotFound, reason == types.ErrUnknownSubscriber:
		return http.StatusNotFound
	case reason == types.ErrUnauthorized, reason == types.ErrRateLimited, reason == staff.ErrForbidden:
		return http.StatusForbidden
	}
	return http.StatusUnprocessableEntity
}

// explain returns the message for an error. Only a refusal says that nothing was changed.
func (c *console) explain(r *http.Request, err error) string {
	if isRefusal(err) {
		return sentence(err.Error())
	}
	// A browser that has gone, as after a double click, is no failure of the server.
	if r.Context().Err() == nil {
		c.service.Log.Error("a console request failed", "path", r.URL.Path, "error", err)
	}
	// Even if this request changed nothing, it may repeat an earlier one that did.
	if r.PostFormValue("key") != "" {
		return "It is not known whether the change was made. Reload this page to send it again; it will not apply twice."
	}
	return "The store is unavailable. Reload this page in a moment."
}

// refusal returns what a form's page says after the service has refused the form.
func (c *console) refusal(r *http.Request, err error) page {
	return page{Status: statusOf(err), Problem: "Nothing was changed. " + c.explain(r, err)}
}
