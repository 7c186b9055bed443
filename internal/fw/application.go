package fw

import (
	"context"
	"crypto/rand"
	"errors"
	"net/netip"
	"regexp"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/dial"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Application is a client of the service.
type Application struct {
	ID string `json:"id"`
	// Secret is stored as it is, because CHAP and the SOAP digests need it so.
	Secret string `json:"secret,omitempty"`
	// Agreement is stored by the service, which enforces it.
	Agreement am.Agreement `json:"agreement,omitzero"`

	// CallbackHosts are the host names, IP addresses and CIDR prefixes that callbacks
	// may go to, beside the address that the application calls from.
	CallbackHosts []string `json:"callback_hosts,omitempty"`
	// FrameworkRole allows createServiceManager and destroyServiceManager.
	FrameworkRole bool `json:"framework_role,omitempty"`

	// NullAuthenticationFrom and TrustedFrom are the source addresses from which the
	// application may use those two modes of Parlay 3, which prove nothing.
	NullAuthenticationFrom []netip.Prefix `json:"null_authentication_from,omitempty"`
	TrustedFrom            []netip.Prefix `json:"trusted_from,omitempty"`

	// VerifiesUsers spares a Parlay X front-end the PINs of accounts.
	VerifiesUsers bool `json:"verifies_users,omitempty"`
	// RepeatsReferences turns off the detection of retries by referenceCode.
	RepeatsReferences bool `json:"repeats_references,omitempty"`
	// StaleTimestamps turns off the freshness check of the Huawei SOAP header.
	StaleTimestamps bool `json:"stale_timestamps,omitempty"`
}

const applicationTable store.Table[Application] = "applications"

const minSecret, maxSecret = 8, 256

// An ID has no colon, which HTTP Basic could not carry.
var idPattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._@-]{0,63}$`)

func (a *Application) check() error {
	problems := []error{a.Agreement.Check(), dial.CheckHosts(a.CallbackHosts)}
	if !idPattern.MatchString(a.ID) || a.ID == am.OperatorName {
		problems = append(problems, types.ErrInvalidArgument.Errorf(
			"%.64q cannot be an ID; use up to 64 letters, digits and . _ @ -, other than %q", a.ID, am.OperatorName))
	}
	if len(a.Secret) < minSecret || len(a.Secret) > maxSecret {
		problems = append(problems, types.ErrInvalidArgument.Errorf("a secret has %d to %d bytes", minSecret, maxSecret))
	}
	return errors.Join(problems...)
}

func (f *Framework) load(tx store.Tx, id string) (*Application, error) {
	if idPattern.MatchString(id) {
		if a, found := applicationTable.Get(tx, id); found {
			a.Agreement, _ = f.service.Agreement(tx, id)
			return &a, nil
		}
	}
	return nil, types.ErrNotFound.Errorf("there is no application %.64q", id)
}

func (f *Framework) save(tx store.Tx, a Application) error {
	if err := a.check(); err != nil {
		return err
	}
	f.service.SetAgreement(tx, a.ID, &a.Agreement)
	a.Agreement = am.Agreement{}
	applicationTable.Put(tx, a.ID, a)
	return nil
}

// change runs a command that changes applications.
func (f *Framework) change(ctx context.Context, run func(store.Tx) (*Application, error)) (*Application, error) {
	defer f.forgetLogins()
	return store.Do(ctx, f.service.Writer(), nil, run)
}

// Add adds an application, and makes it a secret if it has none.
func (f *Framework) Add(ctx context.Context, a Application) (*Application, error) {
	if a.Secret == "" {
		a.Secret = rand.Text()
	}
	return f.change(ctx, func(tx store.Tx) (*Application, error) { return &a, f.Put(tx, a) })
}

// Put adds an application within a command that touches everything.
func (f *Framework) Put(tx store.Tx, a Application) error {
	if _, err := f.load(tx, a.ID); err == nil {
		return types.ErrExists.Errorf("the application %s exists already", a.ID)
	}
	return f.save(tx, a)
}

// Update changes an application. edit may run more than once. A new agreement holds
// at once; a new secret holds for new connections.
func (f *Framework) Update(ctx context.Context, id string, edit func(*Application) error) (*Application, error) {
	return f.change(ctx, func(tx store.Tx) (*Application, error) {
		a, err := f.load(tx, id)
		if err == nil {
			err = edit(a)
		}
		if err != nil {
			return nil, err
		}
		a.ID = id
		return a, f.save(tx, *a)
	})
}

// Remove removes an application and ends its sessions.
func (f *Framework) Remove(ctx context.Context, id string) error {
	_, err := f.change(ctx, func(tx store.Tx) (*Application, error) {
		a, err := f.load(tx, id)
		if err == nil {
			f.service.SetAgreement(tx, id, nil)
			applicationTable.Delete(tx, id)
			revokeAccess(tx, id)
			forgetInstances(tx, id)
		}
		return a, err
	})
	return err
}

// unlocked is the footprint of a command that only reads applications. They change
// in batches that run alone.
func unlocked(*store.Footprint) {}

// Application returns an application, or fails with [types.ErrNotFound].
func (f *Framework) Application(ctx context.Context, id string) (*Application, error) {
	return store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (*Application, error) { return f.load(tx, id) })
}

// Applications lists the applications by ID.
func (f *Framework) Applications(ctx context.Context) ([]Application, error) {
	return store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) (all []Application, _ error) {
		for id, a := range applicationTable.Scan(tx, "", "", 1<<30) {
			a.Agreement, _ = f.service.Agreement(tx, id)
			all = append(all, a)
		}
		return all, nil
	})
}
