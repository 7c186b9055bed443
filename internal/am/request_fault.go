package am

import (
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// injectFault replaces the operation if a test wants the call to fail or to raise.
func (r *request) injectFault() {
	config, method := &r.service.config, r.call.Method()
	if config.Inject != nil && method.Asynchronous() {
		if err := config.Inject(r.call); err != nil {
			r.replaceOperation(err)
		}
	}
	if config.InjectException != nil {
		if exception := config.InjectException(method); exception != nil {
			r.replaceOperation(injectedException{exception})
		}
	}
}

// replaceOperation drops the reference too, so that even a repeat fails.
func (r *request) replaceOperation(err error) {
	r.command.Operation = injected{r.command.Operation.Method(), err}
	r.command.Reference = Reference{}
}

// An injectedException is raised as it is.
type injectedException struct{ *types.Exception }

// injected is the operation of a call that a test has made fail.
type injected struct {
	method op.Method
	err    error
}

func (i injected) Method() op.Method            { return i.method }
func (injected) Locks(*Service, *store.LockSet) {}
func (i injected) Apply(*Tx) error              { return i.err }
