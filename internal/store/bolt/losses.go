package bolt

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An AccountLoss says what damage has done to one account.
type AccountLoss struct {
	Address     types.Address `json:"address"`
	LostEntries uint64        `json:"lost_entries"`
	// Outcome says, for people, what salvage makes of the account.
	Outcome string `json:"outcome"`
}

// A trail follows one account through the records that are left.
type trail struct {
	address types.Address
	// entries is how many it is known to have had so far, and latest where the last one
	// that is left is. after is the balance which that leaves.
	entries, latest uint64
	after           ledger.Balance
	currency        string
	// described says that the account itself, and not only entries, has been seen.
	described bool
	// stored is how many entries it has in the state file.
	stored uint64
	// lost counts its entries that are gone, and unstored says that the state file lacks
	// the result of one.
	lost     uint64
	unstored bool
	// doubt is the number of its latest entry that is gone, or is a refund in a commit that
	// a gap may have cut.
	doubt uint64
}

// losses are the gaps of a survey, account by account.
type losses struct {
	*survey
	trails map[ledger.AccountID]*trail
	// bridges says, by the position of a lost entry, where its account's history goes on.
	bridges map[uint64]uint64
	// droppedMessages is counted by replayInto.
	droppedMessages uint64
}

func (s *survey) findLosses() (*losses, error) {
	l := &losses{survey: s, trails: make(map[ledger.AccountID]*trail), bridges: make(map[uint64]uint64)}
	l.eachStored(func(a *ledger.Account, _ *slot) {
		t := l.trail(a.ID(), a.Address)
		t.described, t.stored = true, a.Entries
	})
	beforeGap := make(map[time.Time]bool)
	for _, gap := range s.gaps {
		beforeGap[gap.After] = true
	}
	for b := range s.blocks {
		if !b.isFill() {
			cut := beforeGap[b.committed.UTC()]
			b.eachRecord(func(record string, position uint64) { l.follow(record, position, cut) })
		}
	}
	l.eachStored(func(a *ledger.Account, s *slot) { l.reach(l.trails[a.ID()], a.Entries, &s.heads) })
	return l, cmp.Or(s.failure, s.ctx.Err())
}

func (l *losses) eachStored(visit func(*ledger.Account, *slot)) {
	for address, value := range l.state.values(accountsBucket, &l.failure) {
		if !isVacant(value) {
			d := decoder{rest: string(value)}
			s := d.slot()
			visit(new(d.account(types.Address(address))), &s)
		}
	}
}

func (l *losses) trail(id ledger.AccountID, address types.Address) *trail {
	t := l.trails[id]
	if t == nil {
		t = new(trail)
		l.trails[id] = t
	}
	t.address = address
	return t
}

// follow adds a record to its account's trail. cut says that the end of its commit may be lost.
func (l *losses) follow(record string, position uint64, cut bool) {
	d := decoder{rest: record}
	switch kind := d.uint(); kind {
	case entryRecord, oldEntryRecord:
		e := d.entry(kind)
		t := l.trail(e.id, e.Address)
		l.reach(t, e.Number-1, &e.previous)
		t.entries, t.latest, t.after, t.currency = e.Number, position, e.After, e.Currency
		if cut && e.Kind == types.KindRefund {
			t.doubt = e.Number
		}
	case accountRecord:
		a := d.account(types.Address(d.text()))
		l.describe(&a, new(links))
	case moveRecord:
		_, to, s := d.text(), types.Address(d.text()), d.slot()
		l.describe(new(d.account(to)), &s.heads)
	}
}

func (l *losses) describe(a *ledger.Account, heads *links) {
	t := l.trail(a.ID(), a.Address)
	t.described = true
	l.reach(t, a.Entries, heads)
}

// reach notes that an account had a number of entries, and that heads led to the latest.
func (l *losses) reach(t *trail, entries uint64, heads *links) {
	for level, head := range heads {
		// The trail is at the entry before a lost one only until it meets a later one.
		if _, known := l.bridges[head]; !known && inGap(l.gaps, head) {
			l.bridges[head] = 0
			if level == 0 && t.latest < head {
				l.bridges[head] = t.latest
			}
		}
	}
	if entries <= t.entries {
		return
	}
	trimmed := t.latest == 0 && l.start > firstPosition && !inGap(l.gaps, heads[0])
	if !trimmed {
		t.lost += entries - t.entries
		t.doubt = entries
	}
	t.unstored = t.unstored || entries > t.stored && (!trimmed || l.checkpoint < l.start)
	t.entries = entries
}

// accounts lists the accounts that are known to be touched, and counts their lost entries.
func (l *losses) accounts() (accounts []AccountLoss, total store.Salvaged) {
	for _, t := range l.trails {
		total.LostEntries += t.lost
		if outcome := t.outcome(); outcome != "" {
			accounts = append(accounts, AccountLoss{Address: t.address, LostEntries: t.lost, Outcome: outcome})
		}
	}
	slices.SortFunc(accounts, func(a, b AccountLoss) int { return cmp.Compare(a.Address, b.Address) })
	return accounts, total
}

func (t *trail) outcome() string {
	latest := fmt.Sprintf("its latest entry leaves %s in the balance %s", t.after.Amount, t.after.Type)
	switch {
	case !t.described && t.currency == "":
		return "is left out, because its currency is lost; " + latest
	case !t.described:
		return "is opened again from its entries, disabled and with no PIN; " + latest
	case t.unstored:
		return "gets the balances that its latest records give, and loses its open holds"
	case t.lost > 0:
		return "keeps its balances"
	}
	return ""
}
