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
	Key       string
	DryRun    bool
	Operation am.Operation
}

// Submit applies a submission. If its key has been applied in the last two days, it changes
// nothing and the result is a repeat. That has no entries if the form was edited since.
func (o Operator) Submit(ctx context.Context, s Submission) (am.Result, error) {
	reference := am.Reference{Code: s.Key, Lifetime: keyLifetime, Unlisted: true}
	result, err := o.service.Do(ctx, am.Command{Reference: reference, DryRun: s.DryRun, Operation: s.Operation})
	if errors.Is(err, types.ErrAlreadyAnswered) || errors.Is(err, types.ErrReferenceReused) {
		return am.Result{Repeat: true}, nil
	}
	return result, err
}
