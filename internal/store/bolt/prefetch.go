package bolt

import (
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// prefetchAhead is how many commands are prefetched at a time.
const prefetchAhead = 32

// A prefetcher brings accounts into the processor's cache before their commands run.
// Finding one account waits for memory twice in a row. Tight loops over many accounts
// let the processor wait for all of them at once.
type prefetcher struct {
	locks  store.LockSet
	hashes []uint64
	cells  []cell
	// sum keeps the compiler from dropping the reads.
	sum uint64
}

func (p *prefetcher) prefetch(batch []store.Command, live, frozen *hashMap) {
	locks := &p.locks
	*locks = store.LockSet{Accounts: locks.Accounts[:0], Mailboxes: locks.Mailboxes[:0], Rows: locks.Rows[:0], AccountsOnly: true}
	for _, command := range batch {
		command.Locks(locks)
	}
	p.prefetchFrom(frozen, p.prefetchFrom(live, locks.Accounts))
}

// prefetchFrom returns the addresses that m lacks, reusing the given slice.
func (p *prefetcher) prefetchFrom(m *hashMap, addresses []types.Address) []types.Address {
	if m.count == 0 {
		return addresses
	}
	hashes, cells, missing := p.hashes[:0], p.cells[:0], addresses[:0]
	for _, address := range addresses {
		hashes = append(hashes, m.hash(string(address)))
	}
	sum, mask := p.sum, uint64(len(m.slots)-1)
	for _, hash := range hashes {
		sum += m.slots[hash&mask]
	}
	for n, hash := range hashes {
		i := hash
		for m.slots[i&mask] != 0 && m.slots[i&mask]>>32 != hash {
			i++
		}
		if slot := m.slots[i&mask]; slot != 0 {
			cells = append(cells, cell(slot))
		} else {
			missing = append(missing, addresses[n])
		}
	}
	for _, c := range cells {
		const usualSize = 80
		b := m.from(c)
		sum += uint64(b[0]) + uint64(b[min(len(b), usualSize)-1])
	}
	p.hashes, p.cells, p.sum = hashes, cells, sum
	return missing
}
