package am_test

import (
	"testing"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// debitEach is an operation on several accounts, as a package outside am could write it.
func debitEach(s *am.Service, addresses ...types.Address) am.Operation {
	return &am.Func[int]{For: op.MethodUpdateBalanceReq, Locking: s.LockAccounts(addresses...), Run: func(tx *am.Tx) (int, error) {
		for _, address := range addresses {
			debit := am.Update{User: am.User{Address: address}, Money: am.Money{Amount: 2 * types.Unit}, Debit: true}
			if err := debit.Apply(tx); err != nil {
				return 0, err
			}
		}
		return len(addresses), nil
	}}
}

func TestACommandRecordsEntriesOnSeveralAccounts(t *testing.T) {
	f := start(t)
	f.ok(everyEvent("+4477009*"))
	command := am.Command{Caller: am.Caller{Application: "demo"}, Operation: debitEach(f.server.Service, "tel:"+rich, "tel:"+poor)}
	balancesAfter := func() (balances []string) {
		result, err := f.server.Service.Do(t.Context(), command)
		f.must(err)
		for _, change := range result.Changes {
			balances = append(balances, change.Entry.Application+" "+change.Entry.After.Amount.String())
		}
		return balances
	}

	command.DryRun = true
	equal(f, balancesAfter(), []string{"demo 98.00", "demo 0.50"})
	equal(f, f.balance(rich), "100.00")
	f.expect()

	command.DryRun = false
	equal(f, balancesAfter(), []string{"demo 98.00", "demo 0.50"})
	equal(f, f.balance(rich), "98.00")
	f.expect("CHARGING 98.00", "CHARGING 0.50", "ACCOUNT_LOW 0.50")
}
