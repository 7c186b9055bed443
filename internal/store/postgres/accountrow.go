package postgres

import (
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

const selectAccounts = `select address, currency, disabled, low, pin, entries, updated, amount, expires, others,
	coalesce(id, ''), coalesce(last_refund, 0), holds from parlay.accounts where address = any($1) order by address`

// otherBalance is an element of the column others.
type otherBalance struct {
	Type    string `json:"type"`
	Amount  int64  `json:"amount"`
	Expires *int64 `json:"expires,omitempty"`
}

func readAccounts(rows pgx.Rows, visit func(ledger.Account)) error {
	var (
		address, currency, pin, id  string
		disabled                    bool
		low                         pgtype.Int8
		entries, amount, lastRefund int64
		updated, expires            pgtype.Timestamptz
		others, holds               []byte
	)
	_, err := pgx.ForEachRow(rows, []any{&address, &currency, &disabled, &low, &pin, &entries, &updated, &amount, &expires, &others, &id, &lastRefund, &holds}, func() (err error) {
		a := ledger.Account{
			Address: types.Address(unescape(address)), Currency: currency, Disabled: disabled, PIN: pin, Entries: uint64(entries), Updated: fromTimestamp(updated),
			Balances: []ledger.Balance{{Type: types.MainBalance, Amount: types.Amount(amount), Expires: fromTimestamp(expires)}},
		}
		a.Identity, a.LastRefund = ledger.AccountID(unescape(id)), uint64(lastRefund)
		if low.Valid {
			a.Low = new(types.Amount(low.Int64))
		}
		a.Balances, err = appendOthers(a.Balances, others)
		if err != nil {
			return damaged("the balances of %s cannot be read: %v", a.Address, err)
		}
		a.Holds, err = decodeHolds(holds)
		if err != nil {
			return damaged("the holds of %s cannot be read: %v", a.Address, err)
		}
		visit(a)
		return nil
	})
	return err
}

func appendOthers(balances []ledger.Balance, column []byte) ([]ledger.Balance, error) {
	if column == nil {
		return balances, nil
	}
	var others []otherBalance
	err := json.Unmarshal(column, &others)
	for _, o := range others {
		b := ledger.Balance{Type: unescape(o.Type), Amount: types.Amount(o.Amount)}
		if o.Expires != nil {
			b.Expires = time.UnixMilli(*o.Expires).UTC()
		}
		balances = append(balances, b)
	}
	return balances, err
}

func encodeOthers(balances []ledger.Balance) pgtype.Text {
	if len(balances) == 0 {
		return pgtype.Text{}
	}
	others := make([]otherBalance, len(balances))
	for i, b := range balances {
		others[i] = (otherBalance{Type: escape(b.Type), Amount: int64(b.Amount)})
		if !b.Expires.IsZero() {
			others[i].Expires = new(b.Expires.UnixMilli())
		}
	}
	encoded, _ := json.Marshal(others) // strings and numbers cannot fail
	return pgtype.Text{String: string(encoded), Valid: true}
}

// accountColumns are accounts to write, as an array for each column.
type accountColumns struct {
	address, currency, pin, id   []string
	disabled                     []bool
	low                          []pgtype.Int8
	entries, amount, lastRefund  []int64
	updated, expires, nextExpiry []pgtype.Timestamptz
	others, holds                []pgtype.Text
}

func (c *accountColumns) add(a *ledger.Account) {
	var low pgtype.Int8
	if a.Low != nil {
		low = pgtype.Int8{Int64: int64(*a.Low), Valid: true}
	}
	main := a.Balances[0]
	c.address, c.currency, c.pin = append(c.address, escape(a.Address)), append(c.currency, a.Currency), append(c.pin, a.PIN)
	c.disabled, c.low = append(c.disabled, a.Disabled), append(c.low, low)
	c.entries, c.updated = append(c.entries, int64(a.Entries)), append(c.updated, toTimestamp(a.Updated))
	c.amount, c.expires = append(c.amount, int64(main.Amount)), append(c.expires, toTimestamp(main.Expires))
	c.others, c.nextExpiry = append(c.others, encodeOthers(a.Balances[1:])), append(c.nextExpiry, toTimestamp(a.NextExpiry()))
	c.id, c.lastRefund, c.holds = append(c.id, escape(a.Identity)), append(c.lastRefund, int64(a.LastRefund)), append(c.holds, encodeHolds(a.Holds))
}

func (c *accountColumns) queue(b *pgx.Batch) {
	if len(c.address) == 0 {
		return
	}
	b.Queue(`insert into parlay.accounts (address, currency, disabled, low, pin, entries, updated, amount, expires, others, next_expiry, id, last_refund, holds)
		select unnest($1::text[]), unnest($2::text[]), unnest($3::boolean[]), unnest($4::bigint[]), unnest($5::text[]), unnest($6::bigint[]),
			unnest($7::timestamptz[]), unnest($8::bigint[]), unnest($9::timestamptz[]), unnest($10::text[])::json, unnest($11::timestamptz[]),
			nullif(unnest($12::text[]), ''), nullif(unnest($13::bigint[]), 0), unnest($14::text[])::json
		on conflict (address) do update set
			disabled = excluded.disabled, low = excluded.low, pin = excluded.pin, entries = excluded.entries, updated = excluded.updated,
			amount = excluded.amount, expires = excluded.expires, others = excluded.others, next_expiry = excluded.next_expiry,
			last_refund = excluded.last_refund, holds = excluded.holds`,
		c.address, c.currency, c.disabled, c.low, c.pin, c.entries, c.updated, c.amount, c.expires, c.others, c.nextExpiry, c.id, c.lastRefund, c.holds)
}
