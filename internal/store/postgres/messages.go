package postgres

import (
	"context"
	"encoding/binary"

	"github.com/jackc/pgx/v5"

	"github.com/osa-am/parlay/internal/store"
)

// readRuns is how many rows of messages are read at a time.
const readRuns = 32

// A run is messages that follow each other, up to the sequence number last.
type run struct {
	last   uint64
	bodies [][]byte
}

func (r run) first() uint64 { return r.last + 1 - uint64(len(r.bodies)) }

// visit visits those above after and up to through, and reports whether to go on.
func (r run) visit(after, through uint64, visit func(uint64, []byte) bool) bool {
	for seq := max(after+1, r.first()); seq <= min(through, r.last); seq++ {
		if !visit(seq, r.bodies[seq-r.first()]) {
			return false
		}
	}
	return r.last < through
}

// A storedRun is a row of messages.
type storedRun struct {
	last, acknowledged uint64
	// replier is 0 unless that node may still be running.
	replier int64
	encoded []byte
}

func readRun(row pgx.CollectableRow) (r storedRun, err error) {
	err = row.Scan(&r.last, &r.acknowledged, &r.replier, &r.encoded)
	return r, err
}

func (r *storedRun) decode() (decoded run, ok bool) {
	for rest := r.encoded; len(rest) > 0; {
		size, n := binary.Uvarint(rest)
		if n <= 0 || size > uint64(len(rest)-n) {
			return decoded, false
		}
		decoded.bodies, rest = append(decoded.bodies, rest[n:][:size]), rest[n:][size:]
	}
	decoded.last = r.last
	return decoded, uint64(len(decoded.bodies)) <= r.last
}

// Messages implements [store.Store]. The owner of a claim always asks the database,
// because the owner before it may have acknowledged what this node remembers.
func (s *Store) Messages(ctx context.Context, id store.MailboxID, after, through uint64, visit func(uint64, []byte) bool) error {
	claimed := s.claims.has(id)
	if r := s.cache.get(id); !claimed && r.first() <= after+1 && through <= r.last {
		r.visit(after, through, visit)
		return nil
	}
	for after < through {
		runs, err := query(ctx, s, readRun, `with box as (select acknowledged from parlay.mailboxes where id = $1`+latestGeneration+`)
			select last, (table box), coalesce((select id from parlay.nodes where id = replier`+latestGeneration+`), 0), bodies
			from parlay.messages where mailbox = $1 and last > greatest($2, (table box)) order by last limit $3`,
			int64(id), clampBigint(after), min(readRuns, through-after))
		if err == nil && claimed {
			err = s.awaitReplies(ctx, id, through, runs)
		}
		if err != nil {
			return err
		}
		for _, stored := range runs {
			r, ok := stored.decode()
			if !ok {
				return damaged("the messages up to %d of mailbox %d cannot be read", stored.last, id)
			}
			if !r.visit(max(after, stored.acknowledged), through, visit) {
				return nil
			}
			after = r.last
		}
		if len(runs) < readRuns {
			break
		}
	}
	return nil
}
