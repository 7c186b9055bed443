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
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

const maxClients = 1024

// A sender posts each reportNotification to its subscriber as a Parlay X notification.
// The service's dispatcher keeps the order and retries.
type sender struct {
	framework *fw.Framework
	guard     netguard.Guard

	mu sync.Mutex // guards clients
	// clients has a connection pool for each callback rule. A shared pool would let an
	// application reuse a connection to a host that its own rule forbids.
	clients map[string]*soap.Client
}

func (s *sender) deliver(ctx context.Context, manager *catalog.ManagerSpec, endpoint op.Ref, callback op.Callback) error {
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
	a, err := s.framework.Application(ctx, manager.Application)
	if err != nil {
		return err
	}
	return s.client(netguard.Rule{Caller: to.From, Hosts: a.CallbackHosts}).Post(ctx, string(endpoint), key, envelope)
}

// notification returns the envelope of an event, and its Idempotency-Key. The standard's
// messages have no ID, so the key is how a subscriber recognises a repeat.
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

func (s *sender) client(rule netguard.Rule) *soap.Client {
	key := fmt.Sprint(rule.Caller, rule.Hosts)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.clients[key] != nil {
		return s.clients[key]
	}
	if len(s.clients) >= maxClients {
		clear(s.clients) // their idle connections time out
	}
	s.clients[key] = soap.NewClient(func(ctx context.Context, _, address string) (net.Conn, error) {
		host, port, _ := net.SplitHostPort(address)
		number, err := strconv.ParseUint(port, 10, 16)
		if err != nil {
			return nil, fmt.Errorf("%q has no port", address)
		}
		return s.guard.Connect(ctx, rule, host, uint16(number))
	})
	return s.clients[key]
}

func (s *sender) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, client := range s.clients {
		client.Close()
	}
}
