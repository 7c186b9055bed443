//go:build unix

package bolt

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// LockFolder keeps others who lock a folder out of it until unlock is called. It waits a
// second for one who has it, and then returns [ErrInUse]. It writes nothing.
func LockFolder(path string) (unlock func(), _ error) {
	dir, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	for range 20 {
		// Any other error means that the file system cannot lock a folder.
		if err := unix.Flock(int(dir.Fd()), unix.LOCK_EX|unix.LOCK_NB); !errors.Is(err, unix.EWOULDBLOCK) {
			return func() { _ = dir.Close() }, nil
		}
		time.Sleep(50 * time.Millisecond)
	}
	return nil, errors.Join(ErrInUse, dir.Close())
}
