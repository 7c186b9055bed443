package store

// Unobserved is the [Observer] of a store that serves nobody, such as one that is
// being verified or copied.
type Unobserved struct{}

// Mirror does nothing.
func (Unobserved) Mirror(RowID, []byte) error { return nil }

// Posted does nothing.
func (Unobserved) Posted(MailboxID, uint64) {}
