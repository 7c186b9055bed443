package bolt

import (
	"go.etcd.io/bbolt"
)

func metaNumber(t *bbolt.Tx, key string) (uint64, error) {
	meta := t.Bucket([]byte(metaBucket))
	if meta == nil {
		return 0, damaged("the file is not part of a parlay store")
	}
	value, err := checked(metaBucket, []byte(key), meta.Get([]byte(key)))
	return keyNumber(value), err
}

func putMetaNumber(t *bbolt.Tx, key string, n uint64) error {
	return t.Bucket([]byte(metaBucket)).Put([]byte(key), withChecksum([]byte(key), numberKey(n)))
}

func putMetaNumbers(t *bbolt.Tx, numbers map[string]uint64) error {
	for key, n := range numbers {
		if err := putMetaNumber(t, key, n); err != nil {
			return err
		}
	}
	return nil
}

// setMeta ends the filling of a new file.
func setMeta(db *bbolt.DB, numbers map[string]uint64) error {
	return update(db, func(t *bbolt.Tx) error { return putMetaNumbers(t, numbers) })
}
