package postgres

import (
	"unicode/utf8"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
)

// sameRow ends a subquery for the row that wanted names.
const sameRow = `from parlay.rows r where r.name = wanted.name and r.key = wanted.key`

// rowColumns are rows, as an array for each column.
type rowColumns struct{ names, keys, values []string }

func (c *rowColumns) add(id store.RowID) {
	c.names, c.keys = append(c.names, escape(id.Table)), append(c.keys, escape(id.Key))
}

func (t *tx) queueRows(b *pgx.Batch, ids []store.RowID) {
	if len(ids) == 0 {
		return
	}
	var wanted rowColumns
	for _, id := range ids {
		if _, known := t.rows[id]; !known {
			t.rows[id] = nil
			wanted.add(id)
		}
	}
	b.Queue(`select name, key, (select value `+sameRow+`) from unnest($1::text[], $2::text[]) wanted (name, key)`,
		wanted.names, wanted.keys,
	).Query(func(rows pgx.Rows) error {
		var (
			name, key string
			value     []byte
		)
		_, err := pgx.ForEachRow(rows, []any{&name, &key, &value}, func() error {
			t.rows[store.RowID{Table: unescape(name), Key: unescape(key)}] = value
			return nil
		})
		return err
	})
}

func (t *tx) Get(id store.RowID) []byte {
	if id.InCatalog() {
		return t.catalog.rows[id]
	}
	if _, known := t.rows[id]; !known {
		t.unlocked[id] = true
		t.roundTrip(func(b *pgx.Batch) { t.queueRows(b, []store.RowID{id}) })
	}
	return t.rows[id]
}

func (t *tx) Put(id store.RowID, value []byte) {
	t.requireLock(!id.InCatalog() && !t.unlocked[id])
	if id.InCatalog() {
		t.abort(t.catalog.put(id, value))
	} else if old, known := t.rows[id]; known && old == nil && value == nil {
		return
	}
	if t.unsent.rows == nil {
		t.unsent.rows = make(map[store.RowID]struct{})
	}
	t.rows[id], t.unsent.rows[id] = value, struct{}{}
}

func (t *tx) queueRowWrites(b *pgx.Batch) {
	var put, deleted rowColumns
	for id := range t.unsent.rows {
		if value := t.rows[id]; value == nil {
			deleted.add(id)
		} else {
			put.add(id)
			put.values = append(put.values, string(value))
		}
	}
	if len(deleted.keys) > 0 {
		b.Queue(`delete from parlay.rows where ctid = any(array(
			select (select ctid `+sameRow+`) from unnest($1::text[], $2::text[]) wanted (name, key)))`, deleted.names, deleted.keys)
	}
	if len(put.keys) > 0 {
		b.Queue(`insert into parlay.rows select unnest($1::text[]), unnest($2::text[]), unnest($3::text[])::json
			on conflict (name, key) do update set value = excluded.value`, put.names, put.keys, put.values)
	}
}

func readRow(row pgx.CollectableRow) (r store.Row, err error) {
	err = row.Scan(&r.Key, &r.Value)
	r.Key = unescape(r.Key)
	return r, err
}

func (t *tx) Scan(table, prefix, after string, limit int) []store.Row {
	const from, order = `select key, value from parlay.rows where name = $1 and key >= $2`, ` order by key limit $3`
	first := escape(prefix)
	end, bounded := pastPrefix(first)
	if after != "" {
		first = max(first, escapeAfter(after)+"\x01")
	}
	rows := scan(t, readRow, func(b *pgx.Batch) *pgx.QueuedQuery {
		if bounded {
			return b.Queue(from+` and key < $4`+order, escape(table), first, limit, end)
		}
		return b.Queue(from+order, escape(table), first, limit)
	})
	for _, row := range rows {
		id := store.RowID{Table: table, Key: row.Key}
		if _, known := t.rows[id]; !known {
			t.unlocked[id] = true
		}
	}
	return rows
}

// pastPrefix returns the least text that sorts after all with a prefix, if there is one.
func pastPrefix(prefix string) (string, bool) {
	for prefix != "" {
		last, size := utf8.DecodeLastRuneInString(prefix)
		prefix = prefix[:len(prefix)-size]
		for last++; last <= utf8.MaxRune; last++ {
			if utf8.ValidRune(last) {
				return prefix + string(last), true
			}
		}
	}
	return "", false
}
