package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/transport/admin"
	"github.com/osa-am/parlay/types"
)

// Account n is +999, which is no country's code, and then n in nine digits.
const prefix, maxAccounts = "+999", 100_000_000

func address(n int) string {
	digits := []byte(prefix + "000000000")
	for i := len(digits) - 1; n > 0; i, n = i-1, n/10 {
		digits[i] += byte(n % 10)
	}
	return string(digits)
}

// missing stands for the balance of an account that does not exist.
const missing types.Amount = -1

// balances reads the run's accounts.
func (r *run) balances(ctx context.Context, stage string) ([]types.Amount, error) {
	balances := slices.Repeat([]types.Amount{missing}, r.Accounts)
	last := "tel:" + address(r.Accounts-1)
	for after := "tel:" + prefix + "0"; after != "" && after < last; {
		page, err := retry(ctx, func() (admin.AccountPage, error) {
			return admin.Get[admin.AccountPage](ctx, r.Admin, "/accounts?after="+url.QueryEscape(after))
		})
		if err != nil {
			return nil, err
		}
		for _, a := range page.Accounts {
			n, err := strconv.Atoi(strings.TrimPrefix(a.Address.Short(), prefix))
			if err != nil || n < 0 || n >= r.Accounts || a.Address.Short() != address(n) {
				continue
			}
			if a.Currency != currency {
				return nil, fmt.Errorf("%s is in %s, so it is not the benchmark's to use", a.Address.Short(), a.Currency)
			}
			balances[n] = a.Balances[0].Amount
			r.Progress(stage, n, r.Accounts)
		}
		after = string(page.Next)
	}
	return balances, nil
}

// retry calls try until the server answers or outageLimit has passed. try must be safe to repeat.
func retry[T any](ctx context.Context, try func() (T, error)) (T, error) {
	for deadline := time.Now().Add(outageLimit); ; {
		v, err := try()
		_, unreachable := errors.AsType[*url.Error](err)
		unreachable = unreachable || errors.Is(err, types.ErrUnavailable) || errors.Is(err, io.ErrUnexpectedEOF)
		if _, broken := errors.AsType[*net.OpError](err); !unreachable && !broken || time.Now().After(deadline) {
			return v, err
		}
		select {
		case <-time.After(100 * time.Millisecond):
		case <-ctx.Done():
			return v, err
		}
	}
}

// openAccounts opens the accounts that no earlier run has opened, and returns all balances.
func (r *run) openAccounts(ctx context.Context) ([]types.Amount, error) {
	// The first request is not retried, so a wrong address fails at once.
	if _, err := admin.Get[admin.AccountPage](ctx, r.Admin, "/accounts?limit=1"); err != nil {
		return nil, err
	}
	balances, err := r.balances(ctx, "Reading accounts")
	if err != nil {
		return nil, err
	}
	var batch admin.Import[admin.ImportedAccount]
	for n := range balances {
		if balances[n] == missing {
			balances[n] = openingBalance
			batch.Items = append(batch.Items, admin.ImportedAccount{
				Address: types.Address("tel:" + address(n)), Currency: currency, Balances: []admin.Balance{{Amount: openingBalance}},
			})
		}
		if len(batch.Items) == 1000 || len(batch.Items) > 0 && n == len(balances)-1 {
			r.Progress("Opening accounts", n, r.Accounts)
			if err := r.importAccounts(ctx, batch); err != nil {
				return nil, err
			}
			batch.Items = nil
		}
	}
	return balances, nil
}

func (r *run) importAccounts(ctx context.Context, batch admin.Import[admin.ImportedAccount]) error {
	outcomes, err := retry(ctx, func() ([]operator.Imported, error) {
		return admin.Send[[]operator.Imported](ctx, r.Admin, http.MethodPost, "/import/accounts", batch)
	})
	for i, outcome := range outcomes {
		if outcome.Refusal != "" {
			return fmt.Errorf("opening %s: %s", batch.Items[i].Address.Short(), outcome.Refusal)
		}
	}
	return err
}

// audit checks that each of the last so many accounts has moved by what was acknowledged.
func (r *run) audit(ctx context.Context, before []types.Amount, accounts int) error {
	after, err := r.balances(ctx, "Auditing")
	if err != nil {
		return err
	}
	var wrong []error
	for n := len(after) - accounts; n < len(after); n++ {
		if want := before[n] + types.Amount(r.moved[n].Load()); after[n] != want && len(wrong) < 10 {
			wrong = append(wrong, fmt.Errorf("%s holds %s and should hold %s", address(n), after[n], want))
		}
	}
	return errors.Join(wrong...)
}
