//go:build !linux

package bolt

// dropCache has no counterpart outside Linux.
func dropCache(string) {}
