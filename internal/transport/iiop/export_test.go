package iiop

import "context"

// Sweep is [fw.AccessServer.Sweep], for tests that move the clock.
func (s *Server) Sweep(ctx context.Context) error { return s.access.Sweep(ctx) }
