package store

import "context"

// A Replier is an [Observer] whose node replies to a call before the message that
// answers it may be pushed. A store that several nodes share asks it on behalf of
// the node that has claimed the mailbox.
type Replier interface {
	// Replied returns nil once this node has sent the replies that have to precede a
	// mailbox's messages, up to the sequence number through.
	Replied(ctx context.Context, id MailboxID, through uint64) error
}
