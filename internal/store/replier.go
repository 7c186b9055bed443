package store

import "context"

// A Replier is an [Observer] that knows which calls its node has replied to. A callback
// must not overtake the reply to its call, but on a shared store one node may take the
// call while another sends the callback. The store then asks the first node's Replier.
type Replier interface {
	// Replied returns nil once this node has sent the replies that have to precede a
	// mailbox's messages, up to the sequence number through.
	Replied(ctx context.Context, id MailboxID, through uint64) error
}
