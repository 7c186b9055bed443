package postgres

import "github.com/osa-am/parlay/internal/store"

// Almost every commit updates its node's row and some mailboxes. While a snapshot is held, as by
// pg_dump, PostgreSQL keeps every old version of them, and a look-up by a fixed key would read
// them all. So the key also has a generation, which rises as the row changes. A look-up takes
// the highest, and reads only the versions of that.
//
// The row is updated, not replaced, so a node that waits for its lock follows it to the new key.
// To update it, an upsert names the generation that it has, and sets the new one.

// generationSize is the most changes that a row has in one generation. Within one, they
// leave the index alone. It is part of the schema.
const generationSize = 128

// latestGeneration ends a query for the row with an ID.
const latestGeneration = ` order by generation desc limit 1`

func nodeGeneration(batches int64) int64 { return batches / generationSize }

func mailboxGeneration(box store.Mailbox) int64 {
	return int64((box.Posted + box.Acknowledged) / generationSize)
}
