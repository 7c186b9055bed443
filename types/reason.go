package types

import "fmt"

// A Reason says why a request was turned down, more exactly than the standard's
// exceptions and error enums can. Reasons are stable, and match with errors.Is.
// Later versions may add more.
type Reason string

// Reasons that concern accounts and money.
const (
	ErrUnknownSubscriber  Reason = "unknown-subscriber"   // No account has the address.
	ErrUnknownBalanceType Reason = "unknown-balance-type" // The account has no such balance, and may not have one.
	ErrUnknownVoucher     Reason = "unknown-voucher"      // There is no such voucher that the caller can use.
	ErrInsufficientFunds  Reason = "insufficient-funds"   // The debit is more than the balance.
	ErrAccountDisabled    Reason = "account-disabled"     // The operator has disabled the account.
	ErrWrongCurrency      Reason = "wrong-currency"       // The account is in another currency.
	ErrBalanceLimit       Reason = "balance-limit"        // The credit would take the balance above MaxAmount.
)

// Reasons that concern references, refunds, transfers and holds.
const (
	ErrInvalidReference   Reason = "invalid-reference"   // A reference is missing or too long, or the call can take none.
	ErrReferenceReused    Reason = "reference-reused"    // The reference has been used for a different request.
	ErrUnknownReference   Reason = "unknown-reference"   // Nothing has been applied under the reference, within its lifetime.
	ErrUnknownTransaction Reason = "unknown-transaction" // The account's history has no such entry.
	ErrNotRefundable      Reason = "not-refundable"      // The entry is neither a debit nor a capture, or a salvage may have lost its refunds.
	ErrRefundTooLarge     Reason = "refund-too-large"    // The refunds would add up to more than was charged.
	ErrSameBalance        Reason = "same-balance"        // Both ends of a transfer are one balance.
	ErrUnknownHold        Reason = "unknown-hold"        // No hold has the reference.
	ErrHoldEnded          Reason = "hold-ended"          // The hold has ended in another way. The text says how.
	ErrTooManyHolds       Reason = "too-many-holds"      // The account has as many open holds as it may.
)

// Reasons that concern what the caller sent.
const (
	ErrInvalidAddress  Reason = "invalid-address"  // An address or a range cannot be read.
	ErrInvalidAmount   Reason = "invalid-amount"   // An amount is unreadable, too fine, too large or, for a change, not above 0.
	ErrInvalidCurrency Reason = "invalid-currency" // A code is not one of Currencies.
	ErrInvalidTime     Reason = "invalid-time"     // A time cannot be read.
	ErrInvalidInterval Reason = "invalid-interval" // An interval is reversed, or outside the agreement.
	ErrInvalidCriteria Reason = "invalid-criteria" // Criteria are empty, or clash with others.
	ErrInvalidEvent    Reason = "invalid-event"    // An event is unknown, or outside the agreement.
	ErrInvalidArgument Reason = "invalid-argument" // Anything else that cannot be meant.
	ErrNotFound        Reason = "not-found"        // There is no such notification, instance or the like.
	ErrExists          Reason = "already-exists"   // What was to be made is there already.
	ErrNoCallback      Reason = "no-callback"      // The answer would have nowhere to go.
	ErrNotSupported    Reason = "not-supported"    // The server does not do this.
)

// Reasons that concern the agreement and the server's limits.
const (
	ErrUnauthorized Reason = "unauthorized" // The ID or the secret is wrong, or the agreement does not cover the call.
	ErrRateLimited  Reason = "rate-limited" // Too many calls, or failed logins. Try again later.
	ErrTooMany      Reason = "too-many"     // A limit on users, entries, sessions or the like is reached.
	ErrTooLong      Reason = "too-long"     // A text or a message is over the server's limit.
	ErrUnavailable  Reason = "unavailable"  // The server cannot serve now, and has done nothing. Try again later.
)

// Reasons that concern sessions.
const (
	ErrAlreadyAnswered Reason = "already-answered" // The call is a repeat, and its outcome is no longer kept.
	ErrUnknownSession  Reason = "unknown-session"  // The session was closed, has expired or never was.
	ErrSessionEnded    Reason = "session-ended"    // The server has ended the session.
	ErrSessionReplaced Reason = "session-replaced" // Another connection has resumed the session.
	ErrProtocol        Reason = "protocol-error"   // A message broke the rules of the protocol.
)

// Error returns the reason as it is spelt on the wire.
func (r Reason) Error() string { return string(r) }

// Errorf returns an error that reads as the formatted text and matches r. Unlike
// [fmt.Errorf] it wraps nothing else, and has no %w.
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
