// Package parlayx is the transport for Parlay X Account Management over SOAP: it serves the
// operations and their WSDL, and sends notifications to subscribers. It only translates.
// Package fw authenticates the caller, and package am decides what the caller may do.
package parlayx

import (
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/contract"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

// Prefix starts the paths of the standard endpoints and of their WSDL.
const Prefix = "/parlayx/"

// Config holds the settings of a server.
type Config struct {
	Policy frontend.Policy
	Limits soap.Limits
	// PublicURL, if set, starts the addresses in the WSDL. It has no slash at its end.
	PublicURL string
	// Guard dials the endpoints of subscribers.
	Guard netguard.Guard
}

// A Server is the handler of [Prefix].
type Server struct {
	framework *fw.Framework
	config    Config
	numbering types.Numbering
	zone      *time.Location
	now       func() time.Time
	maxText   int
	log       *slog.Logger
	endpoints map[string]*endpoint // by their path after Prefix
	sender    sender
}

// New returns a server, and starts to deliver the notifications that are waiting.
func New(fw *fw.Framework, config Config) *Server {
	service := fw.Service().Config()
	s := &Server{
		framework: fw, config: config, numbering: service.Numbering, zone: service.Zone,
		now: service.Now, maxText: service.Limits.Text, log: service.Log, endpoints: make(map[string]*endpoint),
		sender: sender{framework: fw, clients: netguard.HTTPClients{Guard: config.Guard}},
	}
	for _, v := range contract.Versions {
		for _, i := range []*contract.Interface{contract.Accounts, contract.Manager} {
			if v.Has(i) {
				s.endpoints[v.Name+"/"+i.Name] = &endpoint{s, v, i}
			}
		}
	}
	fw.Service().Dispatcher().Register(catalog.SOAP, s.sender.deliver)
	return s
}

// Close closes idle connections to subscribers. Delivery ends with the service.
func (s *Server) Close() { s.sender.clients.Close() }

// Endpoint returns the handler of an endpoint such as "2.2/AccountManagement", to be
// mounted at another path.
func (s *Server) Endpoint(name string) (http.Handler, error) {
	if e := s.endpoints[strings.TrimPrefix(name, Prefix)]; e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("%q is not an endpoint; they are %s", name, strings.Join(slices.Sorted(maps.Keys(s.endpoints)), ", "))
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimSuffix(strings.TrimPrefix(r.URL.Path, Prefix), "/")
	if e, ok := s.endpoints[name]; ok {
		e.ServeHTTP(w, r)
		return
	}
	if e, ok := s.endpoints[strings.TrimSuffix(name, ".wsdl")]; ok && isRead(r) {
		e.serveWSDL(w, r, Prefix+strings.TrimSuffix(name, ".wsdl"))
		return
	}
	serveDocument(w, r)
}

// An endpoint takes every operation of every version. Its own version and interface select
// the WSDL that it serves, and the version of the reply to a request without a namespace.
type endpoint struct {
	*Server
	version contract.Version
	service *contract.Interface
}

func (e *endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	switch r.Method {
	case http.MethodPost:
		e.serveCall(w, r)
	case http.MethodGet, http.MethodHead:
		e.serveWSDL(w, r, r.URL.EscapedPath())
	default:
		w.Header().Set("Allow", "GET, HEAD, POST")
		http.Error(w, "POST a SOAP envelope, or GET the WSDL.", http.StatusMethodNotAllowed)
	}
}
