// Package staff stores the people who work in the back office, and says what their roles
// allow. Package fw authenticates them, and package am applies their limits.
package staff

import (
	"cmp"
	"context"
	"log/slog"
	"regexp"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// ErrForbidden refuses what a person's role or limit does not allow.
const ErrForbidden types.Reason = "forbidden"

// Application is the application that command lines use, and that a person's sessions belong to.
// It is the only one that is told who made a change.
const Application = "local"

// A Role allows all that the roles before it do.
type Role string

// The roles.
const (
	// Viewer reads accounts, vouchers and reports.
	Viewer Role = "viewer"
	// Agent changes one account at a time, within a limit.
	Agent Role = "agent"
	// Admin does everything.
	Admin Role = "admin"
)

// rank is -1 for what is not a role.
func (r Role) rank() int { return slices.Index([]Role{Viewer, Agent, Admin}, r) }

// A Member is one person's login. The holder of the admin token is an admin without a name.
type Member struct {
	Name string `json:"name"`
	Role Role   `json:"role"`
	// Limit is the most that an agent may move at once, in the account's currency. nil is no limit.
	Limit *types.Amount `json:"limit,omitempty"`
	// PasswordHash is from [Hasher.Hash]. TokenHash is from [HashToken], or empty.
	PasswordHash string `json:"password_hash"`
	TokenHash    string `json:"token_hash,omitempty"`
}

// Label is who the log says has acted.
func (m Member) Label() string { return cmp.Or(m.Name, ledger.Operator) }

// LogValue keeps the hashes out of the log.
func (m Member) LogValue() slog.Value {
	attrs := []slog.Attr{slog.String("name", m.Name), slog.String("role", string(m.Role))}
	if m.Limit != nil {
		attrs = append(attrs, slog.String("limit", m.Limit.String()))
	}
	return slog.GroupValue(attrs...)
}

// Permit is the one check of a role, for every transport. What names no role needs an admin.
func (m Member) Permit(needed Role) error {
	if needed.rank() < 0 {
		needed = Admin
	}
	if m.Role.rank() < needed.rank() {
		return ErrForbidden.Errorf("that needs the role %s, and %s has the role %s", needed, m.Name, m.Role)
	}
	return nil
}

// namePattern keeps a name from becoming a formula in a spreadsheet.
var namePattern = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN_.@+'-]{0,63}$`)

// Check refuses a member who cannot be stored.
func (m Member) Check() error {
	switch {
	case !namePattern.MatchString(m.Name):
		return types.ErrInvalidArgument.Errorf("%.64q cannot be a login name; use a letter or digit, then up to 63 of those and _ . @ + ' -", m.Name)
	case Key(m.Name) == ledger.Operator:
		return types.ErrInvalidArgument.Errorf("the name %s stands for the admin token; choose another", ledger.Operator)
	case m.Role.rank() < 0:
		return types.ErrInvalidArgument.Errorf("%.32q is not a role; choose viewer, agent or admin", m.Role)
	case m.Limit != nil && m.Role != Agent:
		return types.ErrInvalidArgument.Errorf("only an agent has a limit")
	case m.Limit != nil && *m.Limit < 0:
		return types.ErrInvalidAmount.Errorf("a limit of %s is negative; 0 lets the agent move no money", *m.Limit)
	}
	return nil
}

// table is read without a lock, because a command that changes it locks everything.
const table store.Table[Member] = "staff"

// Key returns the one spelling of a name, which can be typed in any letter case.
func Key(name string) string { return strings.ToLower(name) }

// Get returns the member with a name, which may be any text.
func Get(tx store.Tx, name string) (Member, bool) {
	if !namePattern.MatchString(name) {
		return Member{}, false
	}
	return table.Get(tx, Key(name))
}

// Put stores a member, within a command that locks everything.
func Put(tx store.Tx, m Member) { table.Put(tx, Key(m.Name), m) }

// Delete removes a member, within a command that locks everything.
func Delete(tx store.Tx, name string) { table.Delete(tx, Key(name)) }

// List returns all members, by name.
func List(tx store.Tx) []Member {
	var all []Member
	for _, m := range table.Scan(tx, "", "", 1<<30) {
		all = append(all, m)
	}
	return all
}

type contextKey struct{}

// NewContext says who makes a request. The commands that are given the context are theirs.
func NewContext(ctx context.Context, m Member) context.Context {
	return context.WithValue(ctx, contextKey{}, m)
}

// FromContext returns who makes a request. The zero Member has no name and no role.
func FromContext(ctx context.Context) Member {
	m, _ := ctx.Value(contextKey{}).(Member)
	return m
}

// RetryPrefix starts the reference that the command line makes up for a change which was
// given none, so that it can be repeated safely. The history leaves such a reference out.
const RetryPrefix = "retry:"
