package iiop

import "context"

// Sweep is [fw.Entrance.Sweep], for tests that move the clock.
func (s *Server) Sweep(ctx context.Context) error { return s.entrance.Sweep(ctx) }
