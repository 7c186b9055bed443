package am

import (
	"context"
	"strings"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
)

// A format-1 store kept references as rows. Those still count until they lapse, and nothing
// writes new ones. They do not name the entries that they made.
const (
	// legacyCodes has Parlay X's reference codes, keyed by the application, a space and the
	// code. A value is a fingerprint of the content, followed by one of the PIN.
	legacyCodes store.Expiring[string] = "references"
	// legacyForms has the keys of the console's forms.
	legacyForms store.Expiring[bool] = "interventions"
)

// findLegacyReferences notes who has such rows, so that nobody else pays for looking.
func (s *Service) findLegacyReferences(ctx context.Context) error {
	_, err := store.Do(ctx, s.writer, LockNothing, func(tx store.Tx) (struct{}, error) {
		s.legacyReferences = map[string]bool{ledger.Operator: len(tx.Scan(string(legacyForms), "", "", 1)) > 0}
		for after := ""; ; {
			rows := tx.Scan(string(legacyCodes), "", after, 1)
			if len(rows) == 0 {
				return struct{}{}, nil
			}
			application, _, _ := strings.Cut(rows[0].Key, " ")
			s.legacyReferences[application] = true
			after = application + "!" // which sorts just after the space
		}
	})
	return err
}

func (tx *Tx) hasLegacyReference(name referenceName) bool {
	if !tx.service.legacyReferences[name.Application] {
		return false
	}
	_, found := legacyCodes.Get(tx.batch, name.Application+" "+name.Code, tx.Now)
	return found
}

// compareWithLegacy says whether a command's reference is in those rows, and whether the
// command is then a retry.
func (tx *Tx) compareWithLegacy(name referenceName, asked *content, user EndUser) (_ Retry, used bool) {
	if !tx.service.legacyReferences[name.Application] {
		return NoRetry, false
	}
	if _, found := legacyForms.Get(tx.batch, name.Code, tx.Now); found && name.Application == ledger.Operator {
		return RetryWithSamePIN, true
	}
	key := name.Application + " " + name.Code
	stored, found := legacyCodes.Get(tx.batch, key, tx.Now)
	if !found {
		return NoRetry, false
	}
	hash := func(subject, text string) string {
		const length = 22 // in Base64 digits
		sum := tx.service.HashPIN(subject, text)
		return sum[:min(len(sum), length)]
	}
	sum := fingerprint{content: hash(string(asked.address), strings.Join(asked.terms, "\x00"))}
	if user != nil {
		sum.pin = hash(key, user.PIN())
	}
	return sum.compare(stored), true
}
