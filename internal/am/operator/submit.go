package operator

import (
	"context"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/types"
)

// keyLifetime is how long the key of a submission is remembered.
const keyLifetime = 48 * time.Hour

// A Submission is a change that a person asks for in a form.
type Submission struct {
	// Key is random, and the same if the form is sent again.
	Key string
	// Form has all its fields, in one spelling. Only a keyed hash of it is stored.
	Form      string
	DryRun    bool
	Operation am.Operation
}

// Submit applies a submission. If its key has been applied in the last two days, it changes
// nothing and the result is a repeat. If the form has been edited since, it fails with
// [types.ErrReferenceReused].
func (o Operator) Submit(ctx context.Context, s Submission) (am.Result, error) {
	reference := am.Reference{Code: s.Key, Lifetime: keyLifetime, Unlisted: true, Form: s.Form}
	result, err := o.service.Do(ctx, am.Command{Reference: reference, DryRun: s.DryRun, Operation: s.Operation})
	if errors.Is(err, types.ErrAlreadyAnswered) {
		return am.Result{Repeat: true}, nil
	}
	return result, err
}
