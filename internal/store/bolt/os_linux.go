package bolt

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// syncData is Sync without the time of the change, which would cost a second write.
func syncData(file *os.File) error {
	for {
		if err := unix.Fdatasync(int(file.Fd())); !errors.Is(err, unix.EINTR) {
			return os.NewSyscallError("fdatasync", err)
		}
	}
}

// dropCache asks the kernel to forget the pages of closed files. After a failed sync
// Linux marks the pages clean without writing them, and the next start would take
// them for durable. It is only advice, so there is no error to act on.
func dropCache(paths ...string) {
	for _, path := range paths {
		if file, err := os.Open(path); err == nil {
			_ = unix.Fadvise(int(file.Fd()), 0, 0, unix.FADV_DONTNEED)
			_ = file.Close()
		}
	}
}
