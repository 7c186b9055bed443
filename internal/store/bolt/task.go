package bolt

// A task is work in the background. It is started, and its result collected, under
// Store.mu. The zero task is idle.
type task struct{ result chan error }

// start needs an idle task.
func (t *task) start(work func() error) {
	result := make(chan error, 1)
	t.result = result
	go func() { result <- guard(work) }()
}

func (t *task) idle() bool { return t.result == nil }

// finished reports whether there is a result to collect.
func (t *task) finished() bool { return len(t.result) > 0 }

// await collects the result, if the task is not idle, and leaves it idle.
func (t *task) await() error {
	if t.idle() {
		return nil
	}
	defer func() { t.result = nil }()
	return <-t.result
}
