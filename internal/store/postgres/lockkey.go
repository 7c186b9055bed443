package postgres

import (
	"hash/fnv"
	"strconv"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// The keys of advisory locks are part of the schema. Locks with two keys start with
// "parl" in ASCII. Those with one are hashes, nodes and leases.
const (
	lockClass  = "1885434476"
	gateLock   = lockClass + ", 0"
	schemaLock = lockClass + ", 1"
	trimLock   = lockClass + ", 2"
	foldLock   = lockClass + ", 3"
	// presenceLock is shared by the lease connections of all nodes, so that they can be counted.
	presenceLock = lockClass + ", 100"
)

func rowKey(id store.RowID) int64            { return lockKey("row "+id.Table, id.Key) }
func accountKey(address types.Address) int64 { return lockKey("account", string(address)) }
func mailboxKey(id store.MailboxID) int64 {
	return lockKey("mailbox", strconv.FormatUint(uint64(id), 10))
}

func lockKey(kind, name string) int64 {
	h := fnv.New64a()
	h.Write([]byte(kind + "\x00" + name))
	return int64(h.Sum64())
}
