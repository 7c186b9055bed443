package postgres

import (
	"bytes"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
)

// keptVersions is how far a node can fall behind and still catch up by the changes.
const keptVersions = 1000

// The catalog is a copy of the rows that the observer mirrors. Only exclusive batches
// change them, so they are current for a batch that has the gate and has caught up.
//
// The copy is needed to tell the observer of each difference after a rollback or a
// reload, deleted rows included.
type catalog struct {
	observer store.Observer
	// rows is nil until they have been loaded.
	rows    map[store.RowID][]byte
	version int64
	// undo has the values that the running batch has replaced.
	undo []catalogRow
}

type catalogRow struct {
	version int64
	id      store.RowID
	value   []byte
}

func (c *catalog) mirror(id store.RowID, value []byte) error {
	c.rows[id] = value
	if value == nil {
		delete(c.rows, id)
	}
	if err := c.observer.Mirror(id, value); err != nil {
		return fatalError{err}
	}
	return nil
}

func (c *catalog) put(id store.RowID, value []byte) error {
	c.undo = append(c.undo, catalogRow{id: id, value: c.rows[id]})
	return c.mirror(id, value)
}

func (c *catalog) commit() {
	if len(c.undo) > 0 {
		c.version, c.undo = c.version+1, nil
	}
}

func (c *catalog) rollBack() error {
	undo := c.undo
	c.undo = nil
	for _, row := range slices.Backward(undo) {
		if err := c.mirror(row.id, row.value); err != nil {
			return err
		}
	}
	return nil
}

// queueChanges tells other nodes which rows the running batch has written.
func (c *catalog) queueChanges(b *pgx.Batch) {
	if len(c.undo) == 0 {
		return
	}
	var ids rowColumns
	for _, row := range c.undo {
		ids.add(row.id)
	}
	b.Queue(`insert into parlay.catalog_changes select distinct $1::bigint, * from unnest($2::text[], $3::text[])`, c.version+1, ids.names, ids.keys)
	b.Queue(`delete from parlay.catalog_changes where version = $1`, c.version+1-keptVersions)
}

// queueRead asks for the rows that have changed since the mirrored version.
func (c *catalog) queueRead(b *pgx.Batch) *[]catalogRow {
	return queueCatalogRows(b, `select version, name, key, (select value `+sameRow+`)
		from parlay.catalog_changes wanted where version > $1 order by version`, c.version)
}

func queueCatalogRows(b *pgx.Batch, query string, parameters ...any) *[]catalogRow {
	found := new([]catalogRow)
	b.Queue(query, parameters...).Query(func(rows pgx.Rows) (err error) {
		*found, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (r catalogRow, err error) {
			err = row.Scan(&r.version, &r.id.Table, &r.id.Key, &r.value)
			r.id = store.RowID{Table: unescape(r.id.Table), Key: unescape(r.id.Key)}
			return r, err
		})
		return err
	})
	return found
}

// catchUp mirrors the changes of other nodes, and reports whether there were any.
func (t *tx) catchUp(changes []catalogRow) (changed bool, err error) {
	c := &t.catalog
	version := c.version
	if len(changes) > 0 {
		version = changes[len(changes)-1].version
	}
	if c.rows == nil || len(changes) > 0 && changes[0].version != c.version+1 {
		changes, err = t.wholeCatalog()
		if err != nil {
			return false, err
		}
	}
	for _, row := range changes {
		if !bytes.Equal(row.value, c.rows[row.id]) {
			if err := c.mirror(row.id, row.value); err != nil {
				return false, err
			}
		}
	}
	c.version = version
	return len(changes) > 0, nil
}

// wholeCatalog returns every row, and a deletion for each mirrored one that has gone.
func (t *tx) wholeCatalog() ([]catalogRow, error) {
	var b pgx.Batch
	end, _ := pastPrefix(store.CatalogPrefix)
	read := queueCatalogRows(&b, `select 0::bigint, name, key, value from parlay.rows where name >= $1 and name < $2`, store.CatalogPrefix, end)
	if err := t.send(t.ctx, &b); err != nil {
		return nil, err
	}
	if t.catalog.rows == nil {
		t.catalog.rows = make(map[store.RowID][]byte, len(*read))
	}
	present := make(map[store.RowID]bool, len(*read))
	for _, row := range *read {
		present[row.id] = true
	}
	var gone []catalogRow
	for id := range t.catalog.rows {
		if !present[id] {
			gone = append(gone, catalogRow{id: id})
		}
	}
	return append(gone, *read...), nil
}
