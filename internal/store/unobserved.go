package store

// Unobserved is an [Observer] that ignores everything, for a store that is only being
// verified or copied.
type Unobserved struct{}

// Mirror does nothing.
func (Unobserved) Mirror(RowID, []byte) error { return nil }

// Posted does nothing.
func (Unobserved) Posted(MailboxID, uint64) {}
