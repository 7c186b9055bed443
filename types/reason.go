package types

import "fmt"

// A Reason says why a request was turned down, more exactly than the standard's
// exceptions and error enums can. Reasons are stable, and match with errors.Is.
// Later versions may add more.
type Reason string

// Reasons that concern accounts and money.
const (
	ErrUnknownSubscriber  Reason = "unknown-subscriber"
	ErrUnknownBalanceType Reason = "unknown-balance-type"
	ErrUnknownVoucher     Reason = "unknown-voucher"
	ErrInsufficientFunds  Reason = "insufficient-funds"
	ErrAccountDisabled    Reason = "account-disabled"
	ErrWrongCurrency      Reason = "wrong-currency"
	ErrBalanceLimit       Reason = "balance-limit"
	ErrExists             Reason = "already-exists"
)

// Reasons that concern what the caller sent.
const (
	ErrInvalidAddress  Reason = "invalid-address"
	ErrInvalidAmount   Reason = "invalid-amount"
	ErrInvalidCurrency Reason = "invalid-currency"
	ErrInvalidTime     Reason = "invalid-time"
	ErrInvalidInterval Reason = "invalid-interval"
	ErrInvalidCriteria Reason = "invalid-criteria"
	ErrInvalidEvent    Reason = "invalid-event"
	ErrInvalidArgument Reason = "invalid-argument"
	ErrNotFound        Reason = "not-found"
	ErrNoCallback      Reason = "no-callback"
	ErrNotSupported    Reason = "not-supported"
)

// Reasons that concern the agreement and the server's limits.
const (
	ErrUnauthorized Reason = "unauthorized"
	ErrRateLimited  Reason = "rate-limited"
	ErrTooMany      Reason = "too-many"
	ErrTooLong      Reason = "too-long"
	ErrUnavailable  Reason = "unavailable"
)

// Reasons that concern sessions.
const (
	ErrAlreadyAnswered Reason = "already-answered"
	ErrUnknownSession  Reason = "unknown-session"
	ErrSessionEnded    Reason = "session-ended"
	ErrSessionReplaced Reason = "session-replaced"
	ErrProtocol        Reason = "protocol-error"
)

// Error returns the reason as it is spelt on the wire.
func (r Reason) Error() string { return string(r) }

// Errorf returns an error that reads as the formatted text and matches r.
func (r Reason) Errorf(format string, args ...any) error {
	return &explained{r, fmt.Sprintf(format, args...)}
}

type explained struct {
	reason Reason
	text   string
}

func (e *explained) Error() string { return e.text }
func (e *explained) Unwrap() error { return e.reason }

// quote shows a caller's text in a message: escaped, and cut short if long.
func quote(text string) string {
	const most = 64
	if len(text) > most {
		return fmt.Sprintf("%q...", text[:most])
	}
	return fmt.Sprintf("%q", text)
}
