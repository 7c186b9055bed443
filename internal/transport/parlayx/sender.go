package parlayx

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A sender posts each reportNotification to its subscriber as a Parlay X notification.
// The service's dispatcher keeps the order and retries.
type sender struct {
	framework *fw.Framework
	clients   netguard.HTTPClients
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
	client := s.clients.For(netguard.Rule{Caller: to.From, Hosts: a.CallbackHosts})
	return soap.Post(ctx, client, string(endpoint), key, envelope)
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
