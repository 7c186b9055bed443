package postgres

import (
	"cmp"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An account is what a batch knows of an address.
type account struct {
	ledger.Account
	found, locked, unsent bool
	// reissued says that the address is the ID of an account elsewhere. checked says that
	// this has been looked up, which is done only before an account is opened.
	reissued, checked bool
	// recorded are the entries that the batch has added.
	recorded []ledger.Entry
}

func (t *tx) queueAccounts(b *pgx.Batch, addresses []types.Address, lock bool) {
	if len(addresses) == 0 {
		return
	}
	keys, accounts := make([]string, len(addresses)), make([]account, len(addresses))
	for i, address := range addresses {
		keys[i], accounts[i].locked, t.accounts[address] = escape(address), lock, &accounts[i]
	}
	b.Queue(forUpdate(selectAccounts, lock), keys).Query(func(rows pgx.Rows) error {
		return readAccounts(rows, func(a ledger.Account) {
			known := t.accounts[a.Address]
			known.Account, known.found = a, true
		})
	})
}

func (t *tx) account(address types.Address) *account {
	if t.accounts[address] == nil {
		t.roundTrip(func(b *pgx.Batch) { t.queueAccounts(b, []types.Address{address}, false) })
	}
	return t.accounts[address]
}

func (t *tx) Account(address types.Address) (ledger.Account, bool) {
	known := t.account(address)
	return known.Clone(), known.found
}

func (t *tx) PutAccount(a *ledger.Account) {
	known := t.account(a.Address)
	if !known.found && !known.checked {
		t.checkAbsent()
	}
	if !known.found && known.reissued && a.Identity == "" {
		a.Identity = store.NewAccountID()
	}
	t.save(known, a)
}

// checkAbsent looks up, for all addresses that the batch has not found, whether they have
// been in use.
func (t *tx) checkAbsent() {
	var addresses []string
	for address, known := range t.accounts {
		if !known.found && !known.checked {
			known.checked = true
			addresses = append(addresses, escape(address))
		}
	}
	for _, address := range read(t, readAddress, `select id from parlay.accounts where id = any($1)`, addresses) {
		t.accounts[address].reissued = true
	}
}

func (t *tx) save(known *account, a *ledger.Account) {
	t.requireLock(known.locked)
	known.Account, known.found = a.Clone(), true
	if !known.unsent {
		known.unsent, t.unsent.accounts = true, append(t.unsent.accounts, known)
	}
}

func (t *tx) Record(a *ledger.Account, e *ledger.Entry) {
	known := t.account(a.Address)
	if !known.found || e.Number != known.Entries+1 {
		t.Fail(fmt.Errorf("entry %d is not the next one of %s", e.Number, a.Address))
	}
	a.Apply(e)
	t.save(known, a)
	known.recorded = append(known.recorded, *e)
	t.unsent.entries.add(a.ID(), e, t.idOf(e.Related.Address))
	t.unsent.total(store.TotalKeyOf(a.Currency, e)).Count(e.Amount)
}

func (t *tx) Locate(ids []ledger.AccountID) []types.Address {
	// The result has its length after a failure too.
	addresses := make([]types.Address, len(ids))
	if cmp.Or(ids...) == "" {
		return addresses
	}
	escaped := make([]string, len(ids))
	for i, id := range ids {
		escaped[i] = escape(id)
	}
	copy(addresses, scan(t, readAddress, func(b *pgx.Batch) *pgx.QueuedQuery {
		return b.Queue(`select parlay.address_of(id) from unnest($1::text[]) with ordinality wanted (id, n) order by n`, escaped)
	}))
	return addresses
}

// idOf returns the ID of the account at an address. No address gives no ID.
func (t *tx) idOf(address types.Address) ledger.AccountID {
	if address == "" {
		return ""
	}
	known := t.account(address)
	if !known.found {
		t.Fail(fmt.Errorf("there is no account %s to refer to", address))
	}
	return known.ID()
}

func (t *tx) Move(a *ledger.Account, to types.Address) {
	t.requireLock(false)
	from := a.Address
	if t.account(to).found || !t.account(from).found {
		t.Fail(fmt.Errorf("the account %s cannot move to %s", from, to))
		return
	}
	a.Identity, a.Address = a.ID(), to
	t.roundTrip(func(b *pgx.Batch) {
		t.queueWrites(b)
		b.Queue(`update parlay.accounts set address = $1, id = $2 where address = $3`, escape(to), escape(a.Identity), escape(from))
	})
	t.accounts[from] = new(account)
	t.save(t.accounts[to], a)
	// What the batch has in memory may name the old address. The database has it all by ID.
	clear(t.references)
	for _, known := range t.accounts {
		known.recorded = nil
	}
}

func (t *tx) queueAccountWrites(b *pgx.Batch) {
	var columns accountColumns
	for _, known := range t.unsent.accounts {
		known.unsent = false
		columns.add(&known.Account)
	}
	columns.queue(b)
}

func readAddress(row pgx.CollectableRow) (types.Address, error) {
	var address string
	err := row.Scan(&address)
	return types.Address(unescape(address)), err
}

func (t *tx) Addresses(after types.Address, limit int) []types.Address {
	return scan(t, readAddress, func(b *pgx.Batch) *pgx.QueuedQuery {
		return b.Queue(`select address from parlay.accounts where address > $1 order by address limit $2`, escapeAfter(after), limit)
	})
}

func (t *tx) Due(now time.Time, limit int) []types.Address {
	return scan(t, readAddress, func(b *pgx.Batch) *pgx.QueuedQuery {
		return b.Queue(`select address from parlay.accounts where next_expiry <= $1 order by next_expiry, address limit $2`, now, limit)
	})
}
