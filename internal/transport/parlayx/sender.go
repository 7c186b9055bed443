package parlayx

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net"
	"strconv"
	"sync"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const maxClients = 1024

// A courier turns reportNotification into a call on a subscriber. The service sees to
// order and retries.
type courier struct {
	framework *fw.Framework
	guard     netguard.Guard

	mu sync.Mutex // guards clients
	// clients has one for each rule, so that no connection serves a rule that would not have opened it.
	clients map[string]*soap.Client
}

func (c *courier) deliver(ctx context.Context, manager *am.ManagerSpec, endpoint op.Ref, callback op.Callback) error {
	report, ok := callback.(*op.ReportNotification)
	if !ok {
		return fmt.Errorf("a Parlay X subscriber cannot take %s", callback.Method())
	}
	var to subscriber
	if err := json.Unmarshal([]byte(manager.Data), &to); err != nil {
		return fmt.Errorf("reading a subscription: %w", err)
	}
	envelope, key, err := to.notification(&report.ChargingEventInfo)
	if err != nil {
		return err
	}
	a, err := c.framework.Application(ctx, manager.Application)
	if err != nil {
		return err
	}
	return c.client(netguard.Rule{Caller: to.From, Hosts: a.CallbackHosts}).Post(ctx, string(endpoint), key, envelope)
}

// notification writes an event. The standard's messages have nothing by which to know a
// repeat, so key gives them that.
func (s *subscriber) notification(event *types.TpChargingEventInfo) (envelope []byte, key string, err error) {
	info := event.CurrentBalanceInfo.AdditionalInfo
	details, err := types.ParseDetails(info)
	if err != nil {
		return nil, "", err
	}
	name := "accountRecharged"
	switch event.ChargingEventName {
	case types.P_AM_CHARGING:
		name, details.Amount = "accountCharged", -details.Amount
	case types.P_AM_ACCOUNT_LOW:
		name = "accountLow"
	}
	w := soap.NewWriter(soap.V11)
	w.OpenIn("local:"+name, "local", s.Namespace)
	w.Leaf("local:correlator", s.Correlator)
	if event.ChargingEventName == types.P_AM_ACCOUNT_LOW {
		balances, err := am.ParseBalances(info)
		if err != nil {
			return nil, "", err
		}
		writeBalances(w, "local:balance", balances)
	} else {
		w.Leaf("local:amount", details.Amount.String())
		w.Leaf("local:balanceType", details.BalanceType)
	}
	identity := sha256.Sum256(fmt.Append(nil, details.User, " ", details.TransactionID, " ", name, " ", s.Correlator))
	return w.Finish(), fmt.Sprintf(`"%x"`, identity[:16]), nil
}

func (c *courier) client(rule netguard.Rule) *soap.Client {
	key := fmt.Sprint(rule.Caller, rule.Hosts)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.clients[key] != nil {
		return c.clients[key]
	}
	if len(c.clients) >= maxClients {
		clear(c.clients) // their connections close by themselves
	}
	c.clients[key] = soap.NewClient(func(ctx context.Context, _, address string) (net.Conn, error) {
		host, port, _ := net.SplitHostPort(address)
		number, err := strconv.ParseUint(port, 10, 16)
		if err != nil {
			return nil, fmt.Errorf("%q has no port", address)
		}
		return c.guard.Connect(ctx, rule, host, uint16(number))
	})
	return c.clients[key]
}

func (c *courier) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, client := range c.clients {
		client.Close()
	}
}
