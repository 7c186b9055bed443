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
// session's secret. A command that adds a row locks the key "ID/", so that only one
// command at a time counts an application's rows.
const accessTable store.Table[accessRow] = "access"

// maxAccess is the number of access sessions that one application can have.
const maxAccess = 256

// An accessRow is a stored access session.
type accessRow struct {
	Application string     `json:"application"`
	Source      netip.Addr `json:"source"`
	// Method is how the application authenticated, and Secret the fingerprint of its
	// secret at that time. The session ends when either is no longer valid.
	Method authMethod `json:"proof"`
	Secret string     `json:"secret"`
	// Client is the application's IpClientAccess, if it has one.
	Client op.Ref `json:"client,omitempty"`
	// Signing is the signing algorithm as the application spelt it, or nil until it selects one.
	Signing *string `json:"signing,omitempty"`
	// Obtained maps the name of each interface in use to its callback object.
	Obtained map[string]op.Ref `json:"obtained,omitempty"`
	// ServiceAgreements maps each signed service token to the object to call when it is terminated.
	ServiceAgreements map[string]op.Ref `json:"agreements,omitempty"`
	// Resumable is set in the one session that has the application's resumable manager.
	Resumable resumable `json:"resumable,omitzero"`
	// Events are its Framework notifications, and LastEvent is the latest ID that one was given.
	Events    []eventNotification `json:"events,omitempty"`
	LastEvent int32               `json:"last_event,omitempty"`
	// Load is the level that the application reported last.
	Load TpLoadLevel `json:"load,omitempty"`
	// Pulse is the heartbeat that the application has asked for.
	Pulse pulse `json:"pulse,omitzero"`
	// Supervised is the interval at which the application has agreed to send pulses, and
	// Pulsed is when it sent the last.
	Supervised time.Duration `json:"supervised,omitempty"`
	Pulsed     time.Time     `json:"pulsed,omitzero"`
	// Lost is when the application stopped showing signs of life.
	Lost time.Time `json:"lost,omitzero"`
	// Orphaned is set when the application is removed, so that a new one with the
	// same ID does not inherit the session.
	Orphaned bool `json:"orphaned,omitempty"`
}

func fingerprint(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// revoked returns why the session's authentication is no longer valid for app, or "".
func (r *accessRow) revoked(app *framework.Application) string {
	switch {
	case app == nil || r.Orphaned:
		return "its application was removed"
	case r.Method == bySecret && r.Secret != fingerprint(app.Secret):
		return "its application's secret was replaced"
	case !mayUse(app, r.Method, r.Source):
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

// findRoom returns the key of the session to evict if the application is at its limit:
// the one that has been silent for longest. Concurrent logins may pick the same one.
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
		full := commonException(types.P_RESOURCES_UNAVAILABLE, "the application has %d access sessions, which is the limit; end some", maxAccess)
		full.Reason = types.ErrTooMany
		return "", full
	}
	return oldest, nil
}

// revokeAccess invalidates the sessions of an application that is being removed.
// The next sweep deletes their rows and tells the application.
func revokeAccess(tx store.Tx, application string) {
	for key, row := range accessTable.Scan(tx, application+"/", "", math.MaxInt32) {
		row.Orphaned = true
		accessTable.Put(tx, key, row)
	}
}
