// Package rest is the HTTP API for applications, and the sender of their webhooks. It only
// translates: package fw authenticates the caller, and package am decides what the caller may do.
//
// openapi.yaml describes each route, and tests hold the two together.
package rest

import (
	"context"
	_ "embed"
	"errors"
	"net/http"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/types"
)

// Prefix starts the path of every route.
const Prefix = "/v1/"

// callTimeout bounds the wait for a store that has stalled.
const callTimeout = 30 * time.Second

//go:embed openapi.yaml
var openAPI []byte

// Config holds the settings of a server.
type Config struct {
	// MaxBody is the length of the longest body in bytes.
	MaxBody int64
	// Guard dials the endpoints of webhooks.
	Guard netguard.Guard
}

// A Server is the handler of [Prefix]. It must be given paths as they came: a mux in front of
// it would redirect one that has an address like https://example.com/ann.
type Server struct {
	framework *fw.Framework
	service   *am.Service
	numbering types.Numbering
	maxBody   int64
	mux       *http.ServeMux
	origins   http.CrossOriginProtection
	clients   netguard.HTTPClients
}

// A route is one operation that needs a login. Its path comes after [Prefix].
type route struct {
	method, path string
	// handle writes its answer, or returns the error to answer with.
	handle func(*call) error
	// parameters are those that its query may have.
	parameters []string
}

func routes() []route {
	return []route{
		{"GET", "accounts/{address}", (*call).getAccount, nil},
		{"GET", "accounts/{address}/transactions", (*call).listTransactions, []string{"limit", "cursor"}},
		{"POST", "accounts/{address}/debits", (*call).debit, nil},
		{"POST", "accounts/{address}/credits", (*call).credit, nil},
		{"POST", "accounts/{address}/holds", (*call).placeHold, nil},
		{"POST", "accounts/{address}/redemptions", (*call).redeem, nil},
		{"POST", "accounts/{address}/transactions/{id}/refunds", (*call).refund, nil},
		{"POST", "transfers", (*call).transfer, nil},
		{"GET", "holds/{reference}", (*call).getHold, nil},
		{"POST", "holds/{reference}/capture", (*call).captureHold, nil},
		{"POST", "holds/{reference}/release", (*call).releaseHold, nil},
		{"POST", "holds/{reference}/extend", (*call).extendHold, nil},
		{"GET", "references/{reference}", (*call).getReference, nil},
		{"POST", "webhooks", (*call).addWebhook, nil},
		{"GET", "webhooks", (*call).listWebhooks, nil},
		{"DELETE", "webhooks/{id}", (*call).removeWebhook, nil},
	}
}

// New returns a server, and starts to deliver the events that are waiting.
func New(fw *fw.Framework, config Config) *Server {
	s := &Server{
		framework: fw, service: fw.Service(), numbering: fw.Service().Config().Numbering, maxBody: config.MaxBody,
		mux: http.NewServeMux(), clients: netguard.HTTPClients{Guard: config.Guard},
	}
	for _, route := range routes() {
		s.mux.HandleFunc(route.method+" "+Prefix+route.path, func(w http.ResponseWriter, r *http.Request) { s.serve(w, r, &route) })
	}
	s.mux.HandleFunc("GET "+Prefix+"openapi.yaml", serveOpenAPI)
	s.mux.HandleFunc("/", s.serveUnknown)
	s.service.Dispatcher().Register(catalog.Webhook, s.deliver)
	return s
}

// Close closes idle connections to webhooks. Delivery ends with the service.
func (s *Server) Close() { s.clients.Close() }

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	if r.URL.RawPath != "" || strings.Contains(r.URL.Path, "://") {
		r = r.Clone(r.Context())
		r.URL.RawPath = escapePath(r.URL)
	}
	s.mux.ServeHTTP(w, r)
}

// urlAddress finds an address with unescaped slashes in a path: all that comes before a route's ending.
var urlAddress = regexp.MustCompile(`^/v1/accounts/([^/]+://.*?)(/(transactions|debits|credits|holds|redemptions|transactions/\d+/refunds))?$`)

// escapePath returns a path with each of its parameters fully escaped. Package net/url
// would forget which slashes were escaped in one that is only partly so.
func escapePath(u *url.URL) string {
	path := u.RawPath
	if path == "" {
		path = u.EscapedPath()
	}
	if at := urlAddress.FindStringSubmatchIndex(path); at != nil {
		start, end := at[2], at[3]
		path = path[:start] + strings.ReplaceAll(path[start:end], "/", "%2F") + path[end:]
	}
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		plain, _ := url.PathUnescape(segment) // net/http has checked the escapes
		if plain != "." && plain != ".." {
			segments[i] = url.PathEscape(plain)
		}
	}
	return strings.Join(segments, "/")
}

func serveOpenAPI(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "application/yaml")
	_, _ = w.Write(openAPI) // it fails only if the caller has gone
}

// serveUnknown answers a request that matches no route.
func (s *Server) serveUnknown(w http.ResponseWriter, r *http.Request) {
	var allowed []string
	for _, method := range [...]string{http.MethodGet, http.MethodPost, http.MethodDelete} {
		if _, pattern := s.mux.Handler(&http.Request{Method: method, URL: r.URL}); strings.HasPrefix(pattern, method) {
			allowed = append(allowed, method)
		}
	}
	if allowed == nil {
		s.writeProblem(w, r, types.ErrNotFound.Errorf("there is no route %.200q; escape a slash in a reference as %%2F, and see %sopenapi.yaml", r.URL.Path, Prefix))
		return
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	s.writeProblem(w, r, withStatus(http.StatusMethodNotAllowed, types.ErrNotSupported.Errorf("use %s here", strings.Join(allowed, " or "))))
}

// A call is the state of one request.
type call struct {
	*Server
	w           http.ResponseWriter
	r           *http.Request
	ctx         context.Context
	from        netip.Addr
	application *framework.Application
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request, route *route) {
	// net/http cancels the request when a client closes only its sending half, although
	// that client still waits for the reply.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.Context()), callTimeout)
	defer cancel()
	c := &call{Server: s, w: w, r: r, ctx: ctx, from: netguard.Source(r.RemoteAddr)}
	if err := c.answer(route); err != nil {
		s.writeProblem(w, r, err)
	}
}

func (c *call) answer(route *route) error {
	// A body is JSON whatever its Content-Type, so a form on any site could send one, and the
	// browser would add the login that it remembers.
	if c.origins.Check(c.r) != nil {
		return types.ErrUnauthorized.Errorf("a page of another origin cannot make a change")
	}
	if err := c.login(); err != nil {
		return err
	}
	if err := checkQuery(c.r.URL.RawQuery, route.parameters); err != nil {
		return err
	}
	return route.handle(c)
}

func (c *call) login() (err error) {
	id, secret, given := c.r.BasicAuth()
	if !given {
		return withStatus(http.StatusUnauthorized, types.ErrUnauthorized.Errorf("send the application's ID and secret with HTTP Basic"))
	}
	c.application, err = c.framework.Login(c.ctx, id, secret, c.from)
	switch {
	case errors.Is(err, types.ErrUnauthorized):
		return withStatus(http.StatusUnauthorized, err)
	case errors.Is(err, types.ErrRateLimited):
		retryAfter(c.w, fw.LoginLockout)
	}
	return err
}

func (c *call) caller() am.Caller { return am.Caller{Application: c.application.ID} }

// checkQuery refuses a parameter that would be ignored, such as a hopeful dry_run.
func checkQuery(query string, known []string) error {
	if query == "" {
		return nil
	}
	values, err := url.ParseQuery(query)
	if err != nil {
		return types.ErrInvalidArgument.Errorf("the query cannot be read: %.200v", err)
	}
	for name, given := range values {
		if !slices.Contains(known, name) || len(given) > 1 {
			return types.ErrInvalidArgument.Errorf("the query parameter %.64q is unknown or repeated", name)
		}
	}
	return nil
}
