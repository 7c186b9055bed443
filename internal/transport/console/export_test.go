package console

// Patterns lists the routes that need a sign-in.
func Patterns() (all []string) {
	for _, route := range new(console).routes() {
		all = append(all, route.pattern)
	}
	return all
}
