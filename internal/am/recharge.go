package am

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// referenceTable remembers the credits that were made. It is keyed by the application, a
// space and the reference code. It holds a fingerprint of what was asked, followed by one
// of the user's PIN if the request had any.
const referenceTable store.Expiring[string] = "references"

// fingerprint is keyed, because a text may hold a PIN. That of no text is empty.
func (s *Service) fingerprint(subject, text string) string {
	const length = 22 // in Base64 digits, which makes 132 bits
	hash := s.hashPIN(subject, text)
	return hash[:min(len(hash), length)]
}

// once runs a credit, unless its reference code shows that it is a retry. The code is
// stored in the same commit as the credit; that of a refused one stays free. content is
// what makes two requests the same, and rows are those that credit uses.
func (f *FrontEnd) once(ctx context.Context, u EndUser, code string, content []string, rows []store.RowID, credit func(*caller, *ledger.Account) error) error {
	if f.s.checkText(code) != nil || code == "" && !f.RepeatsReferences {
		return ErrBadReference.Errorf("it must have 1 to %d bytes", f.s.config.Limits.Text)
	}
	if f.RepeatsReferences {
		return f.do(ctx, op.MethodUpdateBalanceReq, f.touching(u, rows...), func(c *caller) error {
			a, err := f.open(c, u)
			if err != nil {
				return err
			}
			return credit(c, &a)
		})
	}
	key := f.Application + " " + code
	asked := f.s.fingerprint(string(u.Address), strings.Join(content, "\x00"))
	exactly := asked + f.s.fingerprint(key, u.PIN)
	return f.do(ctx, op.MethodUpdateBalanceReq, f.touching(u, append(rows, referenceTable.Row(key))...), func(c *caller) error {
		earlier, used := referenceTable.Get(c.tx, key, c.now)
		retry := used && strings.HasPrefix(earlier, asked)
		// Refusing a retry would tell the caller that its credit failed, so what has become of
		// the account and its PIN since does not count. During a lock-out every PIN gets the
		// same answer, or retries would be a way to go on guessing.
		if retry && (earlier == exactly || u.PIN != "" && f.lockedOut(c, u.Address)) {
			return c.permit(userOf(u))
		}
		a, err := f.open(c, u)
		switch {
		case err != nil || retry:
			return err
		case used:
			return ErrBadReference.Errorf("the code was used for a different request; send a new one")
		}
		if err = credit(c, &a); err == nil {
			referenceTable.Put(c.tx, key, exactly, c.now.Add(f.ReferenceLifetime))
		}
		return err
	})
}

// A Recharge credits an amount in the account's currency.
type Recharge struct {
	Reference   string
	BalanceType string
	Amount      types.Amount
	Days        int32
}

// Recharge credits the account of a user, once for each reference code.
func (f *FrontEnd) Recharge(ctx context.Context, u EndUser, r Recharge) error {
	if err := ledger.CheckAmount(r.Amount); err != nil {
		return err
	}
	content := []string{"recharge", strings.ToLower(cmp.Or(r.BalanceType, types.MainBalance)), r.Amount.String(), strconv.Itoa(int(r.Days))}
	return f.once(ctx, u, r.Reference, content, nil, func(c *caller, a *ledger.Account) error {
		return c.applyUpdate(c.tx, a, &ledger.Update{
			Kind: types.KindCredit, Type: r.BalanceType, Amount: r.Amount, Currency: a.Currency, Days: r.Days,
			Cause: ledger.Cause{Application: c.name, Reference: r.Reference},
		}, c.now)
	})
}
