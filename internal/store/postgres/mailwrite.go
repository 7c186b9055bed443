package postgres

import (
	"encoding/binary"
	"slices"

	"github.com/jackc/pgx/v5"
)

// A row of messages ends after the one that passes runBytes, or at runMessages.
const runBytes, runMessages = 16 << 10, 128

// mailColumns are changes to mailboxes, as an array for each column.
type mailColumns struct {
	dropped []int64
	// These have an element for each mailbox; discarded is what it had acknowledged before,
	// and generation that of the row to update.
	id, posted, acknowledged, lastCall, discarded, generation []int64
	// These have one for each run of messages.
	mailbox, last []int64
	answers       []bool
	bodies        [][]byte
}

func (c *mailColumns) add(box *mailbox) {
	if box.dropped {
		c.dropped = append(c.dropped, int64(box.ID))
	}
	if box.Posted == 0 {
		return
	}
	c.id, c.posted, c.lastCall = append(c.id, int64(box.ID)), append(c.posted, int64(box.Posted)), append(c.lastCall, int64(box.LastCall))
	c.acknowledged, c.discarded = append(c.acknowledged, int64(box.Acknowledged)), append(c.discarded, int64(box.sent.Acknowledged))
	row := box.Mailbox
	if box.stored {
		row = box.sent
	}
	c.generation = append(c.generation, mailboxGeneration(row))
	last := box.sent.Posted
	for bodies := box.bodies[uint64(len(box.bodies))-(box.Posted-last):]; len(bodies) > 0; {
		var run []byte
		for n := 0; len(bodies) > 0 && n < runMessages && len(run) < runBytes; n++ {
			run = append(binary.AppendUvarint(run, uint64(len(bodies[0]))), bodies[0]...)
			bodies, last = bodies[1:], last+1
		}
		c.mailbox, c.last = append(c.mailbox, int64(box.ID)), append(c.last, int64(last))
		c.answers, c.bodies = append(c.answers, box.answers), append(c.bodies, run)
	}
}

func (t *tx) queueMailWrites(b *pgx.Batch) {
	var c mailColumns
	for _, box := range t.unsent.mailboxes {
		c.add(box)
		box.sent, box.stored = box.Mailbox, box.Posted > 0
		box.dropped, box.unsent = false, false
	}
	if len(c.dropped) > 0 {
		b.Queue(`delete from parlay.messages where mailbox = any($1)`, c.dropped)
		b.Queue(`delete from parlay.mailboxes where id = any($1)`, c.dropped)
	}
	if len(c.bodies) > 0 {
		b.Queue(`insert into parlay.messages select mailbox, last, case when answers then $5::bigint end, bodies
			from unnest($1::bigint[], $2::bigint[], $3::boolean[], $4::bytea[]) run (mailbox, last, answers, bodies)`,
			c.mailbox, c.last, c.answers, c.bodies, t.node)
	}
	if len(c.id) > 0 {
		b.Queue(`insert into parlay.mailboxes select unnest($1::bigint[]), unnest($2::bigint[]), unnest($3::bigint[]), unnest($4::bigint[]), unnest($5::bigint[])
			on conflict (id, generation) do update set posted = excluded.posted, acknowledged = excluded.acknowledged, last_call = excluded.last_call,
				generation = (excluded.posted + excluded.acknowledged) / $6`,
			c.id, c.posted, c.acknowledged, c.lastCall, c.generation, generationSize)
	}
	if !slices.Equal(c.discarded, c.acknowledged) {
		// The lower bound keeps the index scan from walking over dead rows that await vacuum.
		b.Queue(`delete from parlay.messages where ctid = any(array(
			select unnest(array(select ctid from parlay.messages where mailbox = id and last > discarded and last <= acknowledged))
			from unnest($1::bigint[], $2::bigint[], $3::bigint[]) box (id, discarded, acknowledged) where discarded < acknowledged))`, c.id, c.discarded, c.acknowledged)
	}
}
