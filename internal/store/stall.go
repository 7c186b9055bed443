package store

import "time"

// WatchForStalls makes the writer refuse jobs, queued and new, while a batch has been running
// for longer than after; 0 is never. It calls onStall with the refusal when that begins.
//
// The jobs of the batch itself go on waiting, because their outcome is not known.
func (w *Writer) WatchForStalls(after time.Duration, onStall func(error)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.stallAfter, w.onStall = after, onStall
}

// watchBatch watches a batch until stop is called.
func (w *Writer) watchBatch() (stop func()) {
	w.mu.Lock()
	after, onStall := w.stallAfter, w.onStall
	w.mu.Unlock()
	if after == 0 {
		return func() {}
	}
	refused := make(chan struct{})
	timer := time.AfterFunc(after, func() {
		defer close(refused)
		w.mu.Lock()
		queued := w.queue.takeAll()
		w.stalled = true
		w.mu.Unlock()
		finish(queued, errStalled)
		onStall(errStalled)
	})
	return func() {
		if timer.Stop() {
			return
		}
		// No later job may run before the earlier ones know of their refusal.
		<-refused
		w.mu.Lock()
		defer w.mu.Unlock()
		w.stalled = false
	}
}
