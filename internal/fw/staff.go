package fw

import (
	"context"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// A StaffChange changes a member of staff. What is zero stays as it is.
type StaffChange struct {
	// Role drops the limit unless it is that of an agent.
	Role    staff.Role    `json:"role,omitempty"`
	Limit   *types.Amount `json:"limit,omitempty"`
	NoLimit bool          `json:"no_limit,omitempty"`
	// Password is one that the person has chosen, and NewPassword asks for a random one.
	Password    string `json:"password,omitempty"`
	NewPassword bool   `json:"new_password,omitempty"`
	NewToken    bool   `json:"new_token,omitempty"`
	NoToken     bool   `json:"no_token,omitempty"`
}

// A StaffLogin is a member, with the secrets that have just been made for them.
type StaffLogin struct {
	staff.Member
	Password, Token string
}

// AddStaff adds a member. Unless the change has a password, they get a random one.
func (f *Framework) AddStaff(ctx context.Context, name string, change StaffChange) (StaffLogin, error) {
	change.NewPassword = change.NewPassword || change.Password == ""
	return f.saveStaff(ctx, change, func(tx store.Tx) (staff.Member, error) {
		if m, found := staff.Get(tx, name); found {
			return m, types.ErrExists.Errorf("the login %s exists already", m.Name)
		}
		return staff.Member{Name: name}, nil
	})
}

// ChangeStaff changes a member, and ends the sessions of their command line. A new password
// also signs them out of the console.
func (f *Framework) ChangeStaff(ctx context.Context, name string, change StaffChange) (StaffLogin, error) {
	return f.saveStaff(ctx, change, func(tx store.Tx) (staff.Member, error) { return loadStaff(tx, name) })
}

func (f *Framework) saveStaff(ctx context.Context, change StaffChange, load func(store.Tx) (staff.Member, error)) (StaffLogin, error) {
	if err := change.check(); err != nil {
		return StaffLogin{}, err
	}
	var random, hash string
	if change.NewPassword {
		random = staff.NewPassword()
		change.Password = random
	}
	if change.Password != "" {
		var err error
		hash, err = f.hasher.Hash(ctx, change.Password)
		if err != nil {
			return StaffLogin{}, err
		}
	}
	return store.Do(ctx, f.service.Writer(), nil, func(tx store.Tx) (StaffLogin, error) {
		m, err := load(tx)
		if err != nil {
			return StaffLogin{}, err
		}
		token := change.apply(&m, hash)
		if err := m.Check(); err != nil {
			return StaffLogin{}, err
		}
		staff.Put(tx, m)
		f.endSessions(tx, m.Name)
		return StaffLogin{Member: m, Password: random, Token: token}, nil
	})
}

func (c *StaffChange) check() error {
	switch {
	case c.Limit != nil && c.NoLimit:
		return types.ErrInvalidArgument.Errorf("set a limit or lift it, not both")
	case c.Password != "" && c.NewPassword:
		return types.ErrInvalidArgument.Errorf("give a password or ask for a random one, not both")
	case c.NewToken && c.NoToken:
		return types.ErrInvalidArgument.Errorf("replace the token or remove it, not both")
	}
	return nil
}

// apply returns the new token, if the change asks for one.
func (c *StaffChange) apply(m *staff.Member, passwordHash string) (token string) {
	if c.Role != "" {
		m.Role = c.Role
	}
	if c.Limit != nil || c.NoLimit || m.Role != staff.Agent {
		m.Limit = c.Limit
	}
	if passwordHash != "" {
		m.PasswordHash = passwordHash
	}
	if c.NoToken {
		m.TokenHash = ""
	}
	if c.NewToken {
		token = staff.NewToken(m.Name)
		m.TokenHash = staff.HashToken(token)
	}
	return token
}

// RemoveStaff removes a member. Their sign-ins, sessions and token end at once.
func (f *Framework) RemoveStaff(ctx context.Context, name string) error {
	_, err := store.Do(ctx, f.service.Writer(), nil, func(tx store.Tx) (staff.Member, error) {
		m, err := loadStaff(tx, name)
		if err == nil {
			staff.Delete(tx, name)
			f.endSessions(tx, m.Name)
		}
		return m, err
	})
	return err
}

// Staff lists the members by name.
func (f *Framework) Staff(ctx context.Context) ([]staff.Member, error) {
	return store.Do(ctx, f.service.Writer(), unlocked, func(tx store.Tx) ([]staff.Member, error) { return staff.List(tx), nil })
}

func loadStaff(tx store.Tx, name string) (staff.Member, error) {
	m, found := staff.Get(tx, name)
	if !found {
		return m, types.ErrNotFound.Errorf("there is no login %.64q", name)
	}
	return m, nil
}

func (f *Framework) endSessions(tx store.Tx, name string) {
	catalog := f.service.Catalog()
	for m := range catalog.Managers() {
		if m.Live() && m.Actor == name {
			catalog.EndManager(tx, m, "the login "+name+" was changed or removed")
		}
	}
}
