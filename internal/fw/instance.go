package fw

import (
	"math"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// instanceTable is keyed by the creator's ID, a slash and the fingerprint of the
// instance's ID. Its rows change only in commands that lock everything.
const instanceTable store.Table[instanceRow] = "instances"

// An instanceRow lets a repeated createServiceManager return the same manager.
type instanceRow struct {
	EncryptedToken []byte `json:"encrypted_token,omitempty"`
	// ClearToken is what format 1 had in its place. EncryptStoredTokens replaces it.
	ClearToken string    `json:"token,omitempty"`
	Spec       string    `json:"spec"`    // a fingerprint
	Manager    string    `json:"manager"` // its name
	Created    time.Time `json:"created"`
}

func (r instanceRow) token(tokens tokenCipher) (string, error) {
	if r.ClearToken != "" {
		return r.ClearToken, nil
	}
	return tokens.decrypt(r.EncryptedToken)
}

func instanceName(id string) string { return "instance/" + id }

// pruneSample is how many other rows each new instance checks.
const pruneSample = 8

// prune drops rows whose managers have ended without a destroyServiceManager, as a
// session does that is closed or expires. Keys are hashes, so those after rowKey are a
// fair sample. Young rows stay, for a destroyServiceManager that is still to come.
func (l Lifecycle) prune(tx store.Tx, rowKey string) {
	service := l.framework.service
	young := service.Config().Now().Add(-service.Config().Limits.SessionLifetime)
	for key, row := range instanceTable.Scan(tx, l.caller+"/", rowKey, pruneSample) {
		if _, live := service.Catalog().Delivered(tx, l.caller, row.Manager); !live && row.Created.Before(young) {
			instanceTable.Delete(tx, key)
		}
	}
}

// forgetInstances drops the rows of an application that is being removed.
func forgetInstances(tx store.Tx, application string) {
	for key := range instanceTable.Scan(tx, application+"/", "", math.MaxInt32) {
		instanceTable.Delete(tx, key)
	}
}
