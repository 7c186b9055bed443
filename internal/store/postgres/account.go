package postgres

import (
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// An account is what a batch knows of an address.
type account struct {
	ledger.Account
	found, locked, unsent bool
}

func cloneAccount(a *ledger.Account) ledger.Account {
	c := *a
	c.Balances = slices.Clone(a.Balances)
	if a.Low != nil {
		c.Low = new(*a.Low)
	}
	return c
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
	return cloneAccount(&known.Account), known.found
}

func (t *tx) PutAccount(a *ledger.Account) {
	known := t.accounts[a.Address]
	if known == nil {
		known = new(account)
		t.accounts[a.Address] = known
	}
	t.requireLock(known.locked)
	known.Account, known.found = cloneAccount(a), true
	if !known.unsent {
		known.unsent, t.unsent.accounts = true, append(t.unsent.accounts, known)
	}
}

func (t *tx) Record(a *ledger.Account, e *ledger.Entry) {
	if known := t.account(a.Address); !known.found || e.Number != known.Entries+1 {
		t.Fail(fmt.Errorf("entry %d is not the next one of %s", e.Number, a.Address))
	}
	a.Apply(e)
	t.PutAccount(a)
	t.unsent.entries.add(a.Address, e)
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
