package fw

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// digestWindow is how far from the server's clock a digest may have been made.
const digestWindow = 5 * time.Minute

// nonceTable is keyed by the application, a space and the hash of a nonce.
const nonceTable store.Expiring[bool] = "nonces"

// CheckDigest refuses a password digest that may be a replay: one whose time is outside
// digestWindow, or whose nonce any node has seen. Without a nonce only the time is checked,
// and nothing at all if the application has StaleTimestamps. It fails with
// [types.ErrUnauthorized].
func (f *Framework) CheckDigest(ctx context.Context, a *framework.Application, made time.Time, nonce string) error {
	now := f.service.Config().Now()
	if nonce == "" && a.StaleTimestamps {
		return nil
	}
	if now.Sub(made).Abs() >= digestWindow {
		return types.ErrUnauthorized.Errorf("the digest's time is not within %s of the server's, %s", digestWindow, types.FormatTime(now))
	}
	if nonce == "" {
		return nil
	}
	hash := sha256.Sum256([]byte(nonce))
	key := a.ID + " " + base64.RawStdEncoding.EncodeToString(hash[:16])
	locks := func(set *store.LockSet) { set.Rows = append(set.Rows, nonceTable.Row(key)) }
	_, err := store.Do(ctx, f.service.Writer(), locks, func(tx store.Tx) (fresh bool, _ error) {
		if _, seen := nonceTable.Get(tx, key, now); seen {
			return false, types.ErrUnauthorized.Errorf("the nonce has been used; make a new one for each request")
		}
		// The second window is for nodes whose clocks are behind this one's.
		nonceTable.Put(tx, key, true, made.Add(2*digestWindow))
		return true, nil
	})
	return err
}
