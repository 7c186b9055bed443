package bolt

import (
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// warmAhead is how many commands are warmed at a time.
const warmAhead = 32

// A warmer brings accounts into the processor's cache before their commands run.
// Finding one account waits for memory twice in a row. Tight loops over many accounts
// let the processor wait for all of them at once.
type warmer struct {
	footprint store.LockSet
	hashes    []uint64
	cells     []cell
	// sum keeps the compiler from dropping the reads.
	sum uint64
}

func (w *warmer) warm(batch []store.Command, live, frozen *table) {
	f := &w.footprint
	*f = store.LockSet{Accounts: f.Accounts[:0], Mailboxes: f.Mailboxes[:0], Rows: f.Rows[:0], AccountsOnly: true}
	for _, command := range batch {
		command.Locks(f)
	}
	w.warmTable(frozen, w.warmTable(live, f.Accounts))
}

// warmTable returns the addresses that t lacks, in the room of the given ones.
func (w *warmer) warmTable(t *table, addresses []types.Address) []types.Address {
	if t.count == 0 {
		return addresses
	}
	hashes, cells, missing := w.hashes[:0], w.cells[:0], addresses[:0]
	for _, address := range addresses {
		hashes = append(hashes, t.hash(string(address)))
	}
	sum, mask := w.sum, uint64(len(t.slots)-1)
	for _, hash := range hashes {
		sum += t.slots[hash&mask]
	}
	for n, hash := range hashes {
		i := hash
		for t.slots[i&mask] != 0 && t.slots[i&mask]>>32 != hash {
			i++
		}
		if slot := t.slots[i&mask]; slot != 0 {
			cells = append(cells, cell(slot))
		} else {
			missing = append(missing, addresses[n])
		}
	}
	for _, c := range cells {
		const usualSize = 80
		b := t.from(c)
		sum += uint64(b[0]) + uint64(b[min(len(b), usualSize)-1])
	}
	w.hashes, w.cells, w.sum = hashes, cells, sum
	return missing
}
