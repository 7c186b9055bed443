package bolt

import (
	"os"

	"golang.org/x/sys/unix"
)

// dropCache asks the kernel to forget a closed file's pages. After a failed sync
// Linux marks the pages clean without writing them, and the next start would take
// them for durable. It is only advice, so there is no error to act on.
func dropCache(path string) {
	if file, err := os.Open(path); err == nil {
		_ = unix.Fadvise(int(file.Fd()), 0, 0, unix.FADV_DONTNEED)
		_ = file.Close()
	}
}
