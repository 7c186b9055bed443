// Package wake tells a goroutine that it has work, without blocking the sender.
package wake

// Up wakes the goroutine that receives from c, which must have a buffer of one. If that
// goroutine is busy, its next receive returns at once, however often Up was called.
func Up(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
