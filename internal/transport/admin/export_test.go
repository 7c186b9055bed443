package admin

// Roles is for the tests that need a server.
var Roles = roles

// Routes lists the method and the path of every route.
func Routes() (all []string) {
	for _, r := range new(Server).routes() {
		all = append(all, r.method+" "+r.path)
	}
	return all
}
