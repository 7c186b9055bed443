package am

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"

	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
)

// Secret returns the store's secret for a purpose, which it makes on first use.
func (s *Service) Secret(ctx context.Context, purpose string) (string, error) {
	return store.Do(ctx, s.writer, nil, func(tx store.Tx) (string, error) {
		secret, found := store.Secrets.Get(tx, purpose)
		if !found {
			secret = rand.Text()
			store.Secrets.Put(tx, purpose, secret)
		}
		return secret, nil
	})
}

func (s *Service) loadPINKey(ctx context.Context) error {
	key, err := s.Secret(ctx, "pin")
	s.pinKey = []byte(key)
	return err
}

// HashPIN returns what is stored for the PIN of a subject, which is an account's
// ID or a voucher's key. No PIN gives the empty string.
func (s *Service) HashPIN(subject, pin string) string {
	if pin == "" {
		return ""
	}
	mac := hmac.New(sha256.New, s.pinKey)
	mac.Write([]byte(subject + "\x00" + pin))
	return base64.RawStdEncoding.EncodeToString(mac.Sum(nil))
}

// IsPIN reports whether pin is the one that a subject's hash was made from.
func (s *Service) IsPIN(hash, subject, pin string) bool {
	return hmac.Equal([]byte(hash), []byte(s.HashPIN(subject, pin)))
}

// HashCode returns what is stored for a voucher's code, and finds that voucher.
func (s *Service) HashCode(code string) string { return s.HashPIN("code", voucher.Normalize(code)) }

// HashVoucherPIN returns what is stored for a voucher's PIN, or for its code if it has one.
func (s *Service) HashVoucherPIN(v *ledger.Voucher, pin string) string {
	if v.HasCode {
		return s.HashCode(pin)
	}
	return s.HashPIN(voucher.Key(v.ID), voucher.Ungroup(pin))
}

// IsVoucherPIN checks a voucher's PIN or code, and takes as long for a voucher that does not exist.
// Only a voucher with an owner can lack a PIN, and then any will do.
func (s *Service) IsVoucherPIN(v *ledger.Voucher, pin string) bool {
	return hmac.Equal([]byte(v.PIN), []byte(s.HashVoucherPIN(v, pin))) || v.PIN == ""
}
