package postgres

import (
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/osa-am/parlay/internal/store"
)

// A fatalError stops the store. Any other error of a batch means that it was not applied.
type fatalError struct{ error }

func (e fatalError) Unwrap() error { return e.error }

func damaged(format string, args ...any) error {
	return fatalError{fmt.Errorf("%w: %s", store.ErrDamaged, fmt.Sprintf(format, args...))}
}

// unavailable keeps only the text of err, so that the store's own timeout is not
// mistaken for the end of the caller's context.
func unavailable(err error) error {
	return fmt.Errorf("%w: %s", store.ErrUnavailable, err.Error())
}

// SQLSTATE codes, and classes of them.
const (
	lockTimeout      = "55P03"
	badData          = "22"
	brokenConstraint = "23"
	badStatement     = "42"
	overLimit        = "54"
)

func hasState(err error, prefixes ...string) bool {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		for _, prefix := range prefixes {
			if strings.HasPrefix(e.Code, prefix) {
				return true
			}
		}
	}
	return false
}

// An outage is a run of failed attempts. Its zero value is none.
type outage struct{ since, logged time.Time }

const remindEvery = 30 * time.Second

func (o *outage) note(log *slog.Logger, err error) {
	now := time.Now()
	if o.since.IsZero() {
		o.since = now
	}
	if now.Sub(o.logged) > remindEvery {
		o.logged = now
		log.Error("the database is unavailable", "error", err)
	}
}

func (o *outage) end(log *slog.Logger) {
	if !o.since.IsZero() {
		log.Info("the database is available again", "after", time.Since(o.since).Round(time.Millisecond))
		*o = outage{}
	}
}

// backoff is the pause before the next attempt.
func (o *outage) backoff() time.Duration {
	return min(10*time.Millisecond+time.Since(o.since)/4, 500*time.Millisecond)
}
