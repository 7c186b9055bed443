package scf

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/frontend"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/op"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// referenceTable remembers the credits that were made. It is keyed by the application,
// a space and the reference code, and holds a fingerprint of what was asked.
const referenceTable store.Expiring[string] = "references"

// fingerprintLength is in Base64 digits, which makes 132 bits.
const fingerprintLength = 22

// once runs a credit, unless its reference code shows that it is a retry. The code is
// stored in the same commit as the credit; that of a refused one stays free. content is
// what makes two requests the same, and rows are those that credit uses.
func (f *frontEnd) once(ctx context.Context, u frontend.User, code string, content []string, rows []store.RowID, credit func(*caller, *ledger.Account) error) error {
	if f.s.checkText(code) != nil || code == "" && !f.RepeatsReferences {
		return frontend.ErrBadReference.Errorf("it must have 1 to %d bytes", f.s.config.Limits.Text)
	}
	key := f.Application + " " + code
	// It is keyed, because the content may hold a voucher's PIN.
	fingerprint := f.s.hashPIN(string(u.Address), strings.Join(content, "\x00"))[:fingerprintLength]
	if !f.RepeatsReferences {
		rows = append(rows, referenceTable.Row(key))
	}
	return f.do(ctx, op.MethodUpdateBalanceReq, f.touching(u, rows...), func(c *caller) error {
		a, err := f.open(c, u)
		if err != nil {
			return err
		}
		if f.RepeatsReferences {
			return credit(c, &a)
		}
		switch earlier, used := referenceTable.Get(c.tx, key, c.now); {
		case used && earlier == fingerprint:
			return nil
		case used:
			return frontend.ErrBadReference.Errorf("the code was used for a different request; send a new one")
		}
		if err = credit(c, &a); err == nil {
			referenceTable.Put(c.tx, key, fingerprint, c.now.Add(f.ReferenceLifetime))
		}
		return err
	})
}

func (f *frontEnd) Recharge(ctx context.Context, u frontend.User, r frontend.Recharge) error {
	if err := ledger.CheckAmount(r.Amount); err != nil {
		return err
	}
	content := []string{"recharge", strings.ToLower(cmp.Or(r.BalanceType, types.MainBalance)), r.Amount.String(), strconv.Itoa(int(r.Days))}
	return f.once(ctx, u, r.Reference, content, nil, func(c *caller, a *ledger.Account) error {
		return c.credit(a, &ledger.Update{
			Kind: types.KindCredit, Type: r.BalanceType, Amount: r.Amount, Currency: a.Currency, Days: r.Days,
			Cause: ledger.Cause{Application: c.name, Reference: r.Reference},
		})
	})
}

// credit records an update, whose balance type may be spelt in any way.
func (c *caller) credit(a *ledger.Account, update *ledger.Update) (err error) {
	if update.Type, err = c.config.Policy.BalanceType(a, update.Type); err != nil {
		return err
	}
	e, err := c.config.Policy.Update(a, update, c.now)
	if err == nil {
		c.record(c.tx, a, &e)
	}
	return err
}
