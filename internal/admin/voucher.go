package admin

func (s *Server) voucherRoutes() []route { return nil }
