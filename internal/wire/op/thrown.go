package op

import "errors"

// ErrThrown means that a callback arrived and its handler raised an exception. The
// next object is tried, but the callback is not made again later: that would
// repeat what the handler did before it threw, and for ever if it always throws.
var ErrThrown = errors.New("the application's handler threw")
