package fw

import (
	"crypto/sha256"
	"encoding/hex"
	"math"
	"net/netip"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// accessTable is keyed by the application's ID, a slash and the fingerprint of the
// session's secret. A command that adds a row touches the key of the ID and slash alone,
// so that the rows are counted by one command at a time.
const accessTable store.Table[accessRow] = "access"

// maxAccess is the number of access sessions that one application can have.
const maxAccess = 256

// An accessRow is an access session.
type accessRow struct {
	Application string     `json:"application"`
	Source      netip.Addr `json:"source"`
	// Proof, and Secret, which is a fingerprint, are what the session rests on.
	Proof  proof  `json:"proof"`
	Secret string `json:"secret"`
	// Client is the application's IpClientAccess, if it has one.
	Client op.Ref `json:"client,omitempty"`
	// Signing is NULL as the application spells it, once it has chosen.
	Signing *string `json:"signing,omitempty"`
	// Obtained has the interfaces in use by name, each with its callback object.
	Obtained map[string]op.Ref `json:"obtained,omitempty"`
	// Agreements has, by service token, the object to tell when each one ends.
	Agreements map[string]op.Ref `json:"agreements,omitempty"`
	// Pulse is the heartbeat that the application has asked for.
	Pulse pulse `json:"pulse,omitzero"`
	// Supervised is the interval at which it has agreed to send its own, and
	// Pulsed when it last did.
	Supervised time.Duration `json:"supervised,omitempty"`
	Pulsed     time.Time     `json:"pulsed,omitzero"`
	// Lost is when the application stopped showing signs of life.
	Lost time.Time `json:"lost,omitzero"`
	// Orphaned says that the application was removed, whoever has its ID by now.
	Orphaned bool `json:"orphaned,omitempty"`
}

func fingerprint(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// revoked says why the session's proof no longer holds for app, or returns "".
func (r *accessRow) revoked(app *framework.Application) string {
	switch {
	case app == nil || r.Orphaned:
		return "its application was removed"
	case r.Proof == bySecret && r.Secret != fingerprint(app.Secret):
		return "its application's secret was replaced"
	case !mayUse(app, r.Proof, r.Source):
		return "its way of authenticating is no longer allowed"
	}
	return ""
}

func (r *accessRow) rule(app *framework.Application) netguard.Rule {
	if app == nil || r.Orphaned {
		return netguard.Rule{Caller: r.Source}
	}
	return netguard.Rule{Caller: r.Source, Hosts: app.CallbackHosts}
}

func (r *accessRow) algorithm() string {
	if r.Signing == nil {
		return "NULL"
	}
	return *r.Signing
}

// findRoom returns the key of the session that has been lost for longest, if the
// application has all that it can have. Logins that race may name the same one.
func findRoom(tx store.Tx, application string) (oldest string, _ error) {
	count := 0
	var since time.Time
	for key, row := range accessTable.Scan(tx, application+"/", "", 2*maxAccess) {
		count++
		if !row.Lost.IsZero() && (oldest == "" || row.Lost.Before(since)) {
			oldest, since = key, row.Lost
		}
	}
	switch {
	case count < maxAccess:
		return "", nil
	case oldest == "" || count == 2*maxAccess:
		return "", commonException(types.P_RESOURCES_UNAVAILABLE, "the application has %d access sessions, which is the limit; end some", maxAccess)
	}
	return oldest, nil
}

// revokeAccess makes the sessions of an application that is being removed useless.
// Their rows stay for the sweep, which tells the application.
func revokeAccess(tx store.Tx, application string) {
	for key, row := range accessTable.Scan(tx, application+"/", "", math.MaxInt32) {
		row.Orphaned = true
		accessTable.Put(tx, key, row)
	}
}
