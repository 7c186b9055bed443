package admin

func (s *Server) importRoutes() []route { return nil }
