package admin

func (s *Server) backupRoutes() []route { return nil }
