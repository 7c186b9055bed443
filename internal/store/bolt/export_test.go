package bolt

import (
	"errors"

	"go.etcd.io/bbolt"
)

// SetMeta changes a number in a closed file, with a good checksum.
func SetMeta(path, key string, n uint64) error {
	db, err := bbolt.Open(path, 0o600, boltOptions())
	if err != nil {
		return err
	}
	return errors.Join(db.Update(func(t *bbolt.Tx) error { return putMetaNumber(t, key, n) }), db.Close())
}

// EncodeChanges puts a good header and checksum around any bytes.
func EncodeChanges(blocks []byte) []byte {
	return finishChanges(append(startChanges(0), blocks...), 1, 1)
}
