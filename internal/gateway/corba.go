package gateway

import (
	"context"
	"net/http"

	"github.com/osa-am/parlay/internal/ws"
)

// CORBASettings are the table [corba].
type CORBASettings struct{}

func (g *Gateway) serveIIOP(context.Context) error { return nil }

func (g *Gateway) mountLifecycle(*http.ServeMux, *ws.Server) {}
