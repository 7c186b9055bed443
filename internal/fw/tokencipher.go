package fw

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"fmt"

	"github.com/osa-am/parlay/internal/store"
)

// A tokenCipher encrypts the manager tokens that the Framework must be able to give out
// again: those of lifecycle instances and of resumable managers. Of every other token only
// a hash is stored.
//
// Its key is one of the store's secrets, and is protected as the applications' secrets are.
// That loses nothing, because whoever has an application's secret can ask for the token.
type tokenCipher struct{ aead cipher.AEAD }

func (f *Framework) tokenCipher(ctx context.Context) (tokenCipher, error) {
	secret, err := f.service.Secret(ctx, "tokens")
	if err != nil {
		return tokenCipher{}, err
	}
	key := sha256.Sum256([]byte(secret))
	block, err := aes.NewCipher(key[:])
	if err != nil {
		return tokenCipher{}, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return tokenCipher{aead}, err
}

func (c tokenCipher) encrypt(token string) []byte { return c.aead.Seal(nil, nil, []byte(token), nil) }

func (c tokenCipher) decrypt(encrypted []byte) (string, error) {
	token, err := c.aead.Open(nil, nil, encrypted, nil)
	if err != nil {
		return "", fmt.Errorf("%w: a manager's token does not decrypt with the store's key", store.ErrDamaged)
	}
	return string(token), nil
}
