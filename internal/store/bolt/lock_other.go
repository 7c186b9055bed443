//go:build !unix

package bolt

// LockFolder does nothing. Windows itself refuses to move a file that another process has open.
func LockFolder(string) (unlock func(), _ error) { return func() {}, nil }
