package rest

// Routes lists the routes, like "GET /v1/webhooks".
func Routes() []string {
	all := []string{"GET " + Prefix + "openapi.yaml"}
	for _, r := range routes() {
		all = append(all, r.method+" "+Prefix+r.path)
	}
	return all
}
