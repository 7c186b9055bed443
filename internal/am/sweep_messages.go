package am

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// Messages carry no time. Instead the sweep notes now and then how far each mailbox with a
// backlog has been posted to. When such a mark is older than Limits.MessageAge, so is every
// message that it covers. That costs a call nothing, and works for any stored message.
type backlogMark map[store.MailboxID]uint64

// markTable is keyed by the end of the period in which the mark was made.
const markTable store.Table[backlogMark] = "backlog.marks"

// markPeriods is the number of periods in Limits.MessageAge. A message lasts two more at most.
const markPeriods = 48

func markKey(t time.Time) string { return fmt.Sprintf("%015d", t.UnixMilli()) }

// markBacklog makes this period's mark, unless there is one.
func (s *Service) markBacklog(ctx context.Context, backlog []store.Mailbox) error {
	if len(backlog) == 0 {
		return nil
	}
	period := s.config.Limits.MessageAge / markPeriods
	row := markTable.Row(markKey(s.Now().Truncate(period).Add(period)))
	locks := func(set *store.LockSet) { set.Rows = append(set.Rows, row) }
	_, err := store.Do(ctx, s.writer, locks, func(tx store.Tx) (struct{}, error) {
		if tx.Get(row) == nil {
			mark := make(backlogMark, len(backlog))
			for _, box := range backlog {
				mark[box.ID] = box.Posted
			}
			markTable.Put(tx, row.Key, mark)
		}
		return struct{}{}, nil
	})
	return err
}

// sweepMessages drops the messages that have waited too long. One of them would otherwise
// keep bbolt's journal from being trimmed for ever.
func (s *Service) sweepMessages(ctx context.Context) error {
	age := s.config.Limits.MessageAge
	if s.Now().Sub(s.started) <= min(startGrace, age) {
		return nil
	}
	for {
		var key string
		mark, err := store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) (backlogMark, error) {
			oldest := tx.Scan(string(markTable), "", "", 1)
			if len(oldest) == 0 || oldest[0].Key > markKey(s.Now().Add(-age)) {
				return nil, nil
			}
			key = oldest[0].Key
			mark, _ := markTable.Get(tx, key)
			return mark, nil
		})
		if err != nil || mark == nil {
			return err
		}
		if err := s.dropMarked(ctx, key, mark); err != nil {
			return err
		}
	}
}

// dropMarked drops the messages that a mark covers, and then the mark.
func (s *Service) dropMarked(ctx context.Context, key string, mark backlogMark) error {
	for ids := range slices.Chunk(slices.Sorted(maps.Keys(mark)), sweepBatch) {
		locks := func(set *store.LockSet) {
			set.Everything = true
			set.Mailboxes = append(set.Mailboxes, ids...) // so that they are read together
		}
		_, err := store.Do(ctx, s.writer, locks, func(tx store.Tx) (struct{}, error) {
			for _, id := range ids {
				s.catalog.DropMessages(tx, id, mark[id], s.config.Limits.MessageAge)
			}
			return struct{}{}, nil
		})
		if err != nil {
			return err
		}
	}
	_, err := store.Do(ctx, s.writer, nil, func(tx store.Tx) (struct{}, error) {
		markTable.Delete(tx, key)
		return struct{}{}, nil
	})
	return err
}
