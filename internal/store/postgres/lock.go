package postgres

import (
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// Every batch takes its locks in this order, each kind sorted, so none deadlock:
//
//  1. the gate, one lock for the whole database. It is shared, except by an exclusive
//     batch, which then needs no other lock;
//  2. advisory locks for rows, which often do not exist;
//  3. the rows of accounts, then those of mailboxes, then those of references;
//  4. advisory locks for the accounts and mailboxes that turned out not to exist.

// maxAdvisory is how many advisory locks a batch takes in one step. One that needs
// more becomes exclusive, because PostgreSQL has room for only some thousands in all.
const maxAdvisory = 256

const lockKeys = `select count(pg_advisory_xact_lock(key)) from unnest($1::bigint[]) key`

func sortedSet[T int64 | types.Address | store.MailboxID](values []T) []T {
	slices.Sort(values)
	return slices.Compact(values)
}

func lockSet(batch []store.Command) *store.LockSet {
	set := new(store.LockSet)
	for _, command := range batch {
		command.Locks(set)
	}
	set.Accounts, set.Mailboxes = sortedSet(set.Accounts), sortedSet(set.Mailboxes)
	slices.SortFunc(set.References, compareKeys)
	set.References = slices.Compact(set.References)
	return set
}

// lock begins the transaction, and locks and reads what the batch declares. To save
// a round trip, it assumes that the catalog is unchanged, and checks afterwards.
func (t *tx) lock(set *store.LockSet, batch []store.Command) error {
	var rowKeys []int64
	for _, id := range set.Rows {
		rowKeys = append(rowKeys, rowKey(id))
	}
	rowKeys = sortedSet(rowKeys)
	t.exclusive = t.exclusive || set.Everything || len(rowKeys) > maxAdvisory

	var b pgx.Batch
	t.queueBegin(&b)
	changes := t.catalog.queueRead(&b)
	if !t.exclusive && len(rowKeys) > 0 {
		b.Queue(lockKeys, rowKeys)
	}
	t.queueRows(&b, set.Rows)
	t.queueAccounts(&b, set.Accounts, !t.exclusive)
	t.queueMailboxes(&b, set.Mailboxes, !t.exclusive)
	t.queueReferences(&b, set.References, !t.exclusive)
	if err := t.send(t.ctx, &b); err != nil {
		return err
	}
	changed, err := t.catchUp(*changes)
	switch {
	case err != nil || t.exclusive:
		return err
	case changed && !covers(set, lockSet(batch)):
		return errLocksChanged
	}
	return t.lockAbsent(set)
}

func (t *tx) queueBegin(b *pgx.Batch) {
	gate := `pg_advisory_xact_lock_shared(` + gateLock + `)`
	if t.exclusive {
		gate = `pg_advisory_xact_lock(` + gateLock + `)`
	}
	b.Queue(`begin isolation level read committed`)
	b.Queue(beginWriting+`, `+gate, t.node)
	b.Queue(selectVersion).QueryRow(checkVersion)
}

// covers reports whether locked has all that wanted has.
func covers(locked, wanted *store.LockSet) bool {
	return !wanted.Everything && containsAll(locked.Rows, wanted.Rows) && containsAll(locked.References, wanted.References) &&
		containsAll(locked.Accounts, wanted.Accounts) && containsAll(locked.Mailboxes, wanted.Mailboxes)
}

func containsAll[T comparable](all, some []T) bool {
	set := make(map[T]bool, len(all))
	for _, v := range all {
		set[v] = true
	}
	return !slices.ContainsFunc(some, func(v T) bool { return !set[v] })
}

// lockAbsent keeps other nodes from creating what the batch has not found.
func (t *tx) lockAbsent(set *store.LockSet) error {
	var (
		keys, ids []int64
		addresses []string
	)
	for _, address := range set.Accounts {
		if !t.accounts[address].found {
			keys, addresses = append(keys, accountKey(address)), append(addresses, escape(address))
		}
	}
	for _, id := range set.Mailboxes {
		if t.mailboxes[id].Posted == 0 {
			keys, ids = append(keys, mailboxKey(id)), append(ids, int64(id))
		}
	}
	switch {
	case len(keys) == 0:
		return nil
	case len(keys) > maxAdvisory:
		return errNeedsExclusive
	}
	var (
		b        pgx.Batch
		appeared bool
	)
	b.Queue(lockKeys, sortedSet(keys))
	b.Queue(`select exists (select from parlay.accounts where address = any($1)) or exists (select from parlay.mailboxes where id = any($2))`,
		addresses, ids).QueryRow(func(row pgx.Row) error { return row.Scan(&appeared) })
	if err := t.send(t.ctx, &b); err != nil || !appeared {
		return err
	}
	return errLocksChanged
}
