package postgres

import (
	"cmp"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// importPage is how many records are read, and about how many are sent, at a time.
const importPage = 4096

// An importer copies a store in one transaction, which it sends in parts to bound memory.
type importer struct {
	*tx
	from     Source
	progress func(accounts int64)
	buffered int
	// ids has the accounts whose ID is not their address.
	ids map[types.Address]ledger.AccountID
}

func (m *importer) begin() error {
	trimmed, err := m.from.Trimmed(m.ctx)
	if err == nil {
		err = m.lock(new(store.LockSet), nil)
	}
	if err != nil {
		return err
	}
	var used bool
	m.roundTrip(func(b *pgx.Batch) {
		b.Queue(`set local idle_in_transaction_session_timeout = 0`)
		b.Queue(`update parlay.meta set trimmed = $1`, trimmed)
		b.Queue(selectUsed).QueryRow(func(row pgx.Row) error { return row.Scan(&used) })
	})
	if used {
		return ErrNotEmpty
	}
	return m.err
}

// added counts buffered records, and sends them once there are enough.
func (m *importer) added(n int) error {
	m.buffered += n
	if m.buffered >= importPage {
		m.roundTrip(m.queueWrites)
		m.buffered = 0
		clear(m.rows)
		for _, box := range m.mailboxes {
			box.bodies = nil
		}
	}
	return m.err
}

// accountPage is the command that reads the accounts after an address.
type accountPage struct {
	after    types.Address
	accounts []ledger.Account
}

func (*accountPage) Locks(set *store.LockSet) { set.Everything = true }

func (p *accountPage) Run(tx store.Tx) {
	p.accounts = nil
	for _, address := range tx.Addresses(p.after, importPage) {
		a, _ := tx.Account(address)
		p.accounts = append(p.accounts, a)
	}
}

func (m *importer) eachAccount(visit func(*ledger.Account) error) error {
	for page := new(accountPage); ; page.after = page.accounts[len(page.accounts)-1].Address {
		if _, err := m.from.Apply(m.ctx, []store.Command{page}); err != nil || len(page.accounts) == 0 {
			return err
		}
		for i := range page.accounts {
			if err := visit(&page.accounts[i]); err != nil {
				return err
			}
		}
	}
}

func (m *importer) findIDs() error {
	return m.eachAccount(func(a *ledger.Account) error {
		if a.Identity != "" {
			m.ids[a.Address] = a.Identity
		}
		return nil
	})
}

// sourceID returns the ID of an account of the store that is copied.
func (m *importer) sourceID(address types.Address) ledger.AccountID {
	return cmp.Or(m.ids[address], ledger.AccountID(address))
}

func (m *importer) copyAccounts() error {
	var copied int64
	return m.eachAccount(func(a *ledger.Account) error {
		if err := m.copyAccount(a); err != nil {
			return err
		}
		copied++
		m.progress(copied)
		return nil
	})
}

func (m *importer) copyAccount(a *ledger.Account) error {
	m.save(new(account), a)
	for q := (store.HistoryQuery{Address: a.Address, Through: a.Entries, Limit: importPage}); ; {
		entries, err := m.from.History(m.ctx, q)
		if err != nil {
			return err
		}
		for i := range entries {
			m.unsent.entries.add(a.ID(), &entries[i], m.sourceID(entries[i].Related.Address))
		}
		if err := m.added(1 + len(entries)); err != nil || len(entries) < q.Limit {
			return err
		}
		q.Through = entries[0].Number - 1
	}
}

func (m *importer) copyTotals() error {
	totals, err := m.from.Totals(m.ctx, store.Span{})
	m.unsent.totals = totals
	return cmp.Or(err, m.added(len(totals)))
}

func (m *importer) copyReferences() error {
	return m.from.EachReference(func(key store.ReferenceKey, r store.Reference) error {
		m.saveReference(&reference{key: key}, r, m.sourceID(r.Address))
		return m.added(1)
	})
}

func (m *importer) copyRows() error {
	return m.from.EachRow(func(id store.RowID, value []byte) error {
		m.Put(id, value)
		return m.added(1)
	})
}

func (m *importer) copyMail() error {
	boxes, err := m.from.Mailboxes()
	for i := 0; i < len(boxes) && err == nil; i++ {
		err = m.copyMailbox(boxes[i])
	}
	return err
}

func (m *importer) copyMailbox(want store.Mailbox) error {
	emptied := want
	emptied.Posted = want.Acknowledged
	box := &mailbox{Mailbox: emptied, sent: emptied}
	m.mailboxes[want.ID] = box
	m.markUnsent(box)
	err := m.from.Messages(m.ctx, want.ID, want.Acknowledged, want.Posted, func(_ uint64, body []byte) bool {
		m.Post(want.ID, 0, body)
		return m.added(1+len(body)>>10) == nil
	})
	switch {
	case err != nil:
		return err
	case m.err == nil && box.Mailbox != want:
		return damaged("mailbox %d lacks %d of its messages", want.ID, want.Posted-box.Posted)
	}
	return m.added(1)
}
