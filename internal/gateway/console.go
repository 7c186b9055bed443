package gateway

import (
	"net/http"

	"github.com/osa-am/parlay/scf"
)

func (g *Gateway) monitor(*http.ServeMux) scf.Monitor { return nil }

func (g *Gateway) mountConsole(*http.ServeMux) error { return nil }
