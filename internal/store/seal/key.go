package seal

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"io"
	"os"

	"github.com/osa-am/parlay/internal/store"
)

// A key file's size in bytes, without the white space around its content.
const minKeyFile, maxKeyFile = 24, 4096

// A Key seals rows with AES-256-GCM.
type Key struct {
	// name is stored with each row, so that an error can say which key it needs.
	name string
	file string
	aead cipher.AEAD
}

// ReadKey derives a key from the content of a file. A byte order mark and white space
// around it do not count, because editors and secret managers add and drop them.
// An empty path gives nil.
func ReadKey(path string) (*Key, error) {
	if path == "" {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("reading the key file: %w", err)
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxKeyFile+1))
	if err != nil {
		return nil, fmt.Errorf("reading the key file: %w", err)
	}
	secret := bytes.Trim(bytes.TrimPrefix(content, []byte("\uFEFF")), " \t\r\n")
	if len(secret) < minKeyFile || len(content) > maxKeyFile {
		return nil, fmt.Errorf(`the key file %s must have %d to %d random bytes; "openssl rand -base64 32" makes a new key`, path, minKeyFile, maxKeyFile)
	}
	const keyBytes, nameBytes = 32, 4
	derived, err := hkdf.Key(sha256.New, secret, nil, "parlay sealed rows", keyBytes+nameBytes)
	if err != nil {
		return nil, err
	}
	block, err := aes.NewCipher(derived[:keyBytes])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return &Key{name: hex.EncodeToString(derived[keyBytes:]), file: path, aead: aead}, err
}

// A sealed row is the JSON ["sealed","NAME","DATA"]. NAME is the key's, and DATA is the
// nonce, the ciphertext and the tag in Base64. The tag also covers the row's table and
// key, so a value cannot be moved to another row.
const separator, end = `","`, `"]`

func associatedData(id store.RowID) []byte { return []byte(id.Table + "\x00" + id.Key) }

// seal returns the stored form of a value. Without a key, that is the value itself.
func (k *Key) seal(id store.RowID, value []byte) []byte {
	if k == nil {
		return value
	}
	sealed := []byte(store.SealedPrefix + k.name + separator)
	sealed = base64.StdEncoding.AppendEncode(sealed, k.aead.Seal(nil, nil, value, associatedData(id)))
	return append(sealed, end...)
}

// split takes a stored value apart. The name is "" if it is not sealed.
func split(stored []byte) (name string, data []byte) {
	rest, sealed := bytes.CutPrefix(stored, []byte(store.SealedPrefix))
	if !sealed {
		return "", stored
	}
	before, after, _ := bytes.Cut(rest, []byte(separator))
	return string(before), bytes.TrimSuffix(after, []byte(end))
}

// made reports whether a stored value is in the form that seal gives it.
func (k *Key) made(stored []byte) bool {
	name, _ := split(stored)
	if k == nil {
		return name == ""
	}
	return name == k.name
}

// open undoes seal. It also accepts a value that is not sealed.
func (k *Key) open(id store.RowID, stored []byte) ([]byte, error) {
	name, data := split(stored)
	switch {
	case name == "":
		return stored, nil
	case k == nil:
		return nil, fmt.Errorf("the store's secrets are sealed with the key %s; pass its file with --key-file", name)
	case name != k.name:
		return nil, fmt.Errorf("the store's secrets are sealed with the key %s, but the key file %s has the key %s; pass the right file with --key-file", name, k.file, k.name)
	}
	value, err := base64.StdEncoding.AppendDecode(nil, data)
	if err == nil {
		value, err = k.aead.Open(nil, nil, value, associatedData(id))
	}
	if err != nil {
		return nil, fmt.Errorf("%w: the sealed row %q of %s has been altered", store.ErrDamaged, id.Key, id.Table)
	}
	return value, nil
}
