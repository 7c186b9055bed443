// Package frontend is the service as a front-end sees it: an IVR or a portal that acts for
// one end user at a time, and waits for each answer. Package am implements it and Parlay X
// calls it. It is internal, so that neither is bound to it for good.
package frontend

import (
	"context"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/types"
)

// Carrier is that of the managers behind subscriptions.
const Carrier = "soap"

// Refusals that only front-ends meet.
const (
	ErrWrongPIN        types.Reason = "wrong-pin"
	ErrBadReference    types.Reason = "bad-reference"
	ErrNoVouchers      types.Reason = "vouchers-not-accepted"
	ErrTooManyAttempts types.Reason = "too-many-attempts"
)

// A Service serves one application. Each call is held to the application's agreement, as a
// call of the SCF's nearest method would be, and is durable when it returns.
type Service interface {
	// Account returns the user's account. method is the query that the agreement must allow.
	Account(ctx context.Context, method op.Method, user User) (ledger.Account, error)
	// BalanceTypes lists the types that the user's account holds or may hold.
	BalanceTypes(ctx context.Context, user User) ([]string, error)
	// History returns the latest transactions since a time, oldest first. A limit of 0 is the server's.
	History(ctx context.Context, user User, since time.Time, limit int) ([]Transaction, error)
	Recharge(ctx context.Context, user User, r Recharge) error
	Redeem(ctx context.Context, user User, r Redemption) error
	Subscribe(ctx context.Context, user User, s Subscription) error
	Unsubscribe(ctx context.Context, correlator string) error
}

// A Caller is an application that has proved who it is, with the rules that it is under.
type Caller struct {
	Application string
	// VerifiesUsers spares it the users' PINs.
	VerifiesUsers bool
	// RepeatsReferences says that its reference codes do not tell requests apart.
	RepeatsReferences bool
	Policy
}

// A Policy holds the operator's choices for all front-ends.
type Policy struct {
	// Currency, if set, is the only one whose accounts are served.
	Currency   string
	NoVouchers bool
	// So many wrong PINs of an account, or wrong vouchers, lock it out for Lockout.
	PINAttempts, VoucherAttempts int
	Lockout                      time.Duration
	// ReferenceLifetime is how long a reference code is remembered.
	ReferenceLifetime time.Duration
}

// A User is an account's address, and the PIN that was given for it.
type User struct {
	Address types.Address
	PIN     string
}

// A Transaction is an entry of a history.
type Transaction struct {
	Time    time.Time
	Details types.Details
}

// A Recharge credits an amount in the account's currency.
type Recharge struct {
	Reference   string
	BalanceType string
	Amount      types.Amount
	Days        int32
}

// A Redemption spends a voucher. Voucher and PIN are as the user entered them.
type Redemption struct {
	Reference    string
	Voucher, PIN string
}

// A Subscription asks for the events of one account. No events, or no types, means all.
type Subscription struct {
	// Correlator is unique among the application's subscriptions.
	Correlator   string
	Endpoint     op.Ref
	Events       []types.TpChargingEventName
	BalanceTypes []string
	// Data is handed to the courier.
	Data string
}
