package gateway

import "net/http"

// ParlayXSettings are the table [parlayx].
type ParlayXSettings struct{}

func (g *Gateway) mountParlayX(*http.ServeMux) error { return nil }
