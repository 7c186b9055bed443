package parlayx

import (
	"bytes"
	"html"
	"io/fs"
	"net"
	"net/http"
	"regexp"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/idl"
	"github.com/osa-am/parlay/internal/transport/parlayx/contract"
)

var addressLocation = regexp.MustCompile(`location="http://[^"]*"`)

// serveWSDL sends the WSDL of the endpoint at a path. Its import and its address are made absolute, so
// that it works at an operator's own path, and as a saved file.
func (e *endpoint) serveWSDL(w http.ResponseWriter, r *http.Request, path string) {
	folder := Prefix + e.version.Name + "/"
	document, err := fs.ReadFile(idl.ParlayX(), e.version.Name+"/"+e.service.Name+".wsdl")
	if err != nil {
		http.NotFound(w, r)
		return
	}
	location := func(path string) []byte { return []byte(`location="` + html.EscapeString(e.baseURL(r)+path) + `"`) }
	document = addressLocation.ReplaceAllLiteral(document, location(path))
	imported := e.service.Name + "_interface.wsdl"
	document = bytes.Replace(document, []byte(`location="`+imported+`"`), location(folder+imported), 1)
	sendXML(w, document)
}

// serveDocument sends a file of idl/parlayx. The subscriber's interface has no endpoint here,
// but its WSDL is served at the path that such an endpoint would have.
func serveDocument(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, Prefix)
	if strings.HasSuffix(name, contract.Notifications.Name) {
		name += ".wsdl"
	}
	document, err := fs.ReadFile(idl.ParlayX(), name)
	if err != nil || !isRead(r) {
		http.Error(w, "There is nothing here. The WSDL is at "+Prefix+"4.0/"+contract.Accounts.Name+"?wsdl", http.StatusNotFound)
		return
	}
	sendXML(w, document)
}

func isRead(r *http.Request) bool { return r.Method == http.MethodGet || r.Method == http.MethodHead }

func sendXML(w http.ResponseWriter, document []byte) {
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(document)))
	_, _ = w.Write(document) // a caller that has gone asks again
}

// baseURL is the server's address as this caller knows it. A forged header misleads only its sender.
func (s *Server) baseURL(r *http.Request) string {
	if s.config.PublicURL != "" {
		return s.config.PublicURL
	}
	scheme, host := "http", r.Host
	if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
		scheme = "https"
	}
	if local, ok := r.Context().Value(http.LocalAddrContextKey).(net.Addr); ok && host == "" { // HTTP/1.0
		host = local.String()
	}
	return scheme + "://" + host
}
