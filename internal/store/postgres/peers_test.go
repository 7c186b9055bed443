package postgres

import (
	"encoding/json"
	"testing"

	"github.com/osa-am/parlay/internal/store"
)

// Nodes of all releases that have one schema version run side by side. If this fails,
// they would no longer keep each other out, or hear each other.
func TestWhatNodesAgreeOn(t *testing.T) {
	q := &question{Node: 1, Mailbox: 2, Through: 3}
	said, _ := json.Marshal(signal{From: 4, Posted: map[store.MailboxID]uint64{5: 6}, Ask: q, Answer: q})
	for _, text := range [][2]string{
		{channel, "parlay"}, {gateLock, "1885434476, 0"}, {schemaLock, "1885434476, 1"}, {trimLock, "1885434476, 2"}, {presenceLock, "1885434476, 100"},
		{string(said), `{"from":4,"posted":{"5":6},"ask":{"node":1,"mailbox":2,"through":3},"answer":{"node":1,"mailbox":2,"through":3}}`},
	} {
		if text[0] != text[1] {
			t.Errorf("got %s, want %s", text[0], text[1])
		}
	}
	got := [...]int64{rowKey(store.RowID{Table: "logins", Key: "a"}), accountKey("tel:+447700900001"), mailboxKey(7)}
	if want := [...]int64{-8609664254521010620, 121456433500261338, -4340632529272551950}; got != want {
		t.Errorf("the keys of locks are %d, want %d", got, want)
	}
}
