package parlaytest

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// An Account is an account that [Start] opens. Amounts are written like "10.50", and
// an empty one is zero.
type Account struct {
	// Address is like "+447700900001" or "sip:alice@example.com".
	Address string
	// Currency and Amount are those of the main balance.
	Currency, Amount string
	// Balances has the amounts of other balance types, such as "Voice". A type that is
	// named here can be credited on every account.
	Balances map[string]string
	// ExpireAfter is the number of days that the balances last; 0 is for ever.
	ExpireAfter int
	// Low is the amount below which a debit raises P_AM_ACCOUNT_LOW.
	Low string
	// PIN is what Parlay X asks of the account's user.
	PIN string
	// Disabled is as after [Gateway.SetDisabled].
	Disabled bool
}

func (g *Gateway) open(a Account) {
	doing := "opening " + a.Address
	amount := func(text string) types.Amount {
		n, err := types.ParseAmount(cmp.Or(text, "0"))
		must(doing, err)
		return n
	}
	opening := operator.NewAccount{
		Address: addressOf(a.Address), Currency: a.Currency, Low: new(amount(a.Low)), PIN: a.PIN, Disabled: a.Disabled,
		Balances: []ledger.Balance{{Amount: amount(a.Amount)}},
	}
	for _, name := range slices.Sorted(maps.Keys(a.Balances)) {
		opening.Balances = append(opening.Balances, ledger.Balance{Type: name, Amount: amount(a.Balances[name])})
	}
	for i := range opening.Balances {
		if a.ExpireAfter != 0 {
			opening.Balances[i].Expires = g.Now().AddDate(0, 0, a.ExpireAfter)
		}
	}
	_, err := g.server.Operator.OpenAccount(context.Background(), opening)
	must(doing, err)
}

func addressOf(text string) types.Address {
	address, err := types.ParseAddress(text, "")
	must("reading an address", err)
	return address
}

// SetDisabled disables or enables an account, as its operator would. Disabling raises
// P_AM_ACCOUNT_DISABLED.
func (g *Gateway) SetDisabled(address string, disabled bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	_, err := g.server.Operator.Amend(context.Background(), addressOf(address), operator.Amendment{Disabled: &disabled})
	must("changing "+address, err)
}

// Provision sets up a notification from the network's side, for an address or a range
// such as "+44770090*". A session from [Gateway.Dial] gets it after enableNotifications.
func (g *Gateway) Provision(addresses string, events ...types.TpChargingEventName) {
	g.ProvisionFor(g.Config.Application, addresses, events...)
}

// ProvisionFor is [Gateway.Provision] for any application that has been registered.
func (g *Gateway) ProvisionFor(application, addresses string, events ...types.TpChargingEventName) {
	r, err := types.ParseRange(addresses, "")
	must("reading a range", err)
	criteria := catalog.Criteria{Events: events, Users: []catalog.Watch{{Range: r, Type: types.AllBalances}}}
	g.mu.Lock()
	defer g.mu.Unlock()
	_, err = g.server.Operator.Provide(context.Background(), catalog.Provision{Application: application, Criteria: criteria})
	must("provisioning a notification", err)
}
