package bolt

import (
	"bytes"
	"encoding/binary"
	"hash/fnv"
	"os"

	"go.etcd.io/bbolt"
)

// A bbolt file starts with two header pages, and commits overwrite them in turn. If one is
// destroyed, nothing tells whether it was the newer. So every write here is committed
// twice before anything depends on it, and either header is then enough.

// update is [bbolt.DB.Update], committed twice.
func update(db *bbolt.DB, change func(*bbolt.Tx) error) error {
	if err := db.Update(change); err != nil {
		return err
	}
	return repeatHeader(db)
}

func commitTwice(t *bbolt.Tx) error {
	db := t.DB()
	if err := t.Commit(); err != nil {
		return err
	}
	return repeatHeader(db)
}

// repeatHeader commits no change. It stores one value anew, so that the two headers do
// not share the root page.
func repeatHeader(db *bbolt.DB) error {
	return db.Update(func(t *bbolt.Tx) error {
		meta := t.Bucket([]byte(metaBucket))
		return meta.Put([]byte(idKey), bytes.Clone(meta.Get([]byte(idKey))))
	})
}

// A header is what bbolt calls a meta record. All but commit are numbers of pages.
type header struct{ root, freelist, pages, commit uint64 }

// readHeaders returns the sound headers of a file, the newest first.
func readHeaders(file *os.File) (headers []header) {
	const rootAt, freelistAt, pagesAt, commitAt, checksumAt = 16, 32, 40, 48, 56
	for page := range 2 {
		var record [checksumAt + 8]byte
		_, err := file.ReadAt(record[:], int64(page*pageSize+pageHeaderSize))
		sum := fnv.New64a()
		sum.Write(record[:checksumAt])
		if err == nil && sum.Sum64() == binary.NativeEndian.Uint64(record[checksumAt:]) {
			headers = append(headers, header{number64(record[rootAt:]), number64(record[freelistAt:]), number64(record[pagesAt:]), number64(record[commitAt:])})
		}
	}
	if len(headers) == 2 && headers[1].commit > headers[0].commit {
		headers[0], headers[1] = headers[1], headers[0]
	}
	return headers
}

// checkHeaders returns the newest header, if both are sound. bbolt itself would fall back
// in silence from a damaged one to the other. It would also take an empty file for a new
// one, and crash on a cut one.
func checkHeaders(file *os.File) (header, error) {
	headers := readHeaders(file)
	if len(headers) < 2 {
		return header{}, damaged("a header page is unreadable")
	}
	info, err := file.Stat()
	if err != nil {
		return header{}, err
	}
	size := max(headers[0].pages, headers[1].pages) * pageSize
	if uint64(info.Size()) < size {
		return header{}, damaged("the file is cut short at %d of %d bytes", info.Size(), size)
	}
	return headers[0], nil
}
