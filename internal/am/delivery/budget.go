package delivery

import "container/list"

// The budgets bound the dispatcher's goroutines. Work is divided among them by what is known
// of its manager, so that endpoints which hang cannot use up the room of those that answer.
const (
	// storeBudget is for claiming, reading and acknowledging mailboxes.
	storeBudget = iota
	// firstBudget is for the callback of a healthy manager that has no other in progress.
	firstBudget
	// extraBudget is for its further callbacks at the same time.
	extraBudget
	// failingBudget is for managers whose latest callback has failed, and deadBudget for those
	// that have been failing for deadAfter. So a brief failure does not queue behind dead ones.
	failingBudget
	deadBudget

	budgetCount
)

func newBudgets() [budgetCount]budget {
	return [...]budget{storeBudget: {free: 256}, firstBudget: {free: 2048}, extraBudget: {free: 512}, failingBudget: {free: 256}, deadBudget: {free: 256}}
}

// A budget is a number of goroutines, with the queue for them. An application gets one only
// while it uses fewer than are free. So it can take half, two can take a third each, and
// there is room left for the next.
type budget struct {
	free int
	// waiting counts the tickets in the queue.
	waiting int
	// shares has the applications that use goroutines or wait for one.
	shares map[string]*share
}

type share struct {
	used    int
	waiting list.List // of *ticket
}

// A ticket is a place in the queue of at most one budget.
type ticket struct {
	application string
	// start is called when the ticket gets a goroutine, and returns what that is to run.
	start func() (work func())

	budget *budget
	place  *list.Element
}

// queueIn moves the ticket to the end of a budget's queue, unless it is in that queue already.
// With nil it only leaves its queue.
func (t *ticket) queueIn(b *budget) {
	if t.budget == b {
		return
	}
	if t.budget != nil {
		t.budget.shares[t.application].waiting.Remove(t.place)
		t.budget.waiting--
		t.budget.forgetIfIdle(t.application)
	}
	t.budget = b
	if b == nil {
		return
	}
	if b.shares == nil {
		b.shares = make(map[string]*share)
	}
	if b.shares[t.application] == nil {
		b.shares[t.application] = new(share)
	}
	t.place = b.shares[t.application].waiting.PushBack(t)
	b.waiting++
}

// take gives a goroutine to the first ticket of the application that uses the fewest. It
// returns nil if no ticket can have one.
func (b *budget) take() *ticket {
	if b.waiting == 0 {
		return nil
	}
	var least *share
	for _, s := range b.shares {
		if s.waiting.Len() > 0 && (least == nil || s.used < least.used) {
			least = s
		}
	}
	if least.used >= b.free {
		return nil
	}
	least.used++
	b.free--
	t := least.waiting.Front().Value.(*ticket)
	t.queueIn(nil)
	return t
}

// giveBack undoes take.
func (b *budget) giveBack(application string) {
	b.shares[application].used--
	b.free++
	b.forgetIfIdle(application)
}

func (b *budget) forgetIfIdle(application string) {
	if s := b.shares[application]; s.used == 0 && s.waiting.Len() == 0 {
		delete(b.shares, application)
	}
}

// startWork starts a goroutine for each ticket that can have one. d.mu is locked.
func (d *Dispatcher) startWork() {
	// Starting work can queue a ticket in any budget.
	for started := true; started && d.running(); {
		started = false
		for i := range d.budgets {
			b := &d.budgets[i]
			t := b.take()
			if t == nil {
				continue
			}
			started = true
			work := t.start()
			d.workers.Go(func() {
				work()
				d.mu.Lock()
				defer d.mu.Unlock()
				b.giveBack(t.application)
				d.startWork()
			})
		}
	}
}
