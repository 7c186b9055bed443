package postgres

import (
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// entryColumns are entries to write, as an array for each column.
type entryColumns struct {
	number, amount, balance, related    []int64
	time, expires, deadline             []pgtype.Timestamptz
	account, kind, balanceType          []string
	application, reference, text, actor []string
	relatedAccount                      []string
	expiryMoved                         []bool
}

func (c *entryColumns) add(account ledger.AccountID, e *ledger.Entry, related ledger.AccountID) {
	at := toTimestamp(e.Time)
	at.Valid = true
	c.account, c.number, c.time = append(c.account, escape(account)), append(c.number, int64(e.Number)), append(c.time, at)
	c.kind, c.amount = append(c.kind, string(e.Kind)), append(c.amount, int64(e.Amount))
	c.balanceType, c.balance = append(c.balanceType, escape(e.After.Type)), append(c.balance, int64(e.After.Amount))
	c.expires, c.application = append(c.expires, toTimestamp(e.After.Expires)), append(c.application, escape(e.Application))
	c.reference, c.text, c.actor = append(c.reference, escape(e.Reference)), append(c.text, escape(e.Text)), append(c.actor, escape(e.Actor))
	c.relatedAccount, c.related = append(c.relatedAccount, escape(related)), append(c.related, int64(e.Related.Number))
	c.deadline, c.expiryMoved = append(c.deadline, toTimestamp(e.Deadline)), append(c.expiryMoved, e.ExpiryMoved)
}

// queue writes NULL, which takes no room, in the columns that most entries do not use.
func (c *entryColumns) queue(b *pgx.Batch) {
	if len(c.account) == 0 {
		return
	}
	b.Queue(`insert into parlay.entries (address, number, time, kind, amount, balance_type, balance, expires, application, reference, text,
			actor, related_account, related, deadline, expiry_moved)
		select unnest($1::text[]), unnest($2::bigint[]), unnest($3::timestamptz[]), unnest($4::text[]), unnest($5::bigint[]), unnest($6::text[]),
			unnest($7::bigint[]), unnest($8::timestamptz[]), unnest($9::text[]), unnest($10::text[]), unnest($11::text[]),
			nullif(unnest($12::text[]), ''), nullif(unnest($13::text[]), ''), nullif(unnest($14::bigint[]), 0), unnest($15::timestamptz[]),
			nullif(unnest($16::boolean[]), false)`,
		c.account, c.number, c.time, c.kind, c.amount, c.balanceType, c.balance, c.expires, c.application, c.reference, c.text,
		c.actor, c.relatedAccount, c.related, c.deadline, c.expiryMoved)
}

// selectEntry starts a query of the entries e, whose rows scanEntry reads.
const selectEntry = `select e.number, e.time, e.kind, e.amount, e.balance_type, e.balance, e.expires, e.application, e.reference, e.text,
	coalesce(e.actor, ''), coalesce(parlay.address_of(e.related_account), ''), coalesce(e.related, 0), e.deadline, e.expiry_moved is true`

func readEntry(row pgx.CollectableRow) (ledger.Entry, error) { return scanEntry(row) }

// scanEntry reads any further columns into more.
func scanEntry(row pgx.CollectableRow, more ...any) (e ledger.Entry, err error) {
	var (
		at, expires, deadline pgtype.Timestamptz
		related               string
	)
	err = row.Scan(append([]any{
		&e.Number, &at, (*string)(&e.Kind), (*int64)(&e.Amount), &e.After.Type, (*int64)(&e.After.Amount), &expires, &e.Application, &e.Reference, &e.Text,
		&e.Actor, &related, &e.Related.Number, &deadline, &e.ExpiryMoved,
	}, more...)...)
	e.Time, e.After.Expires, e.Deadline = fromTimestamp(at), fromTimestamp(expires), fromTimestamp(deadline)
	e.After.Type, e.Related.Address = unescape(e.After.Type), types.Address(unescape(related))
	e.Cause = ledger.Cause{Application: unescape(e.Application), Reference: unescape(e.Reference), Text: unescape(e.Text), Actor: unescape(e.Actor)}
	return e, err
}
