package parlayx

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A subscriber is what the sender needs besides the endpoint's URL. It is stored as JSON with the subscription.
type subscriber struct {
	Correlator string     `json:"correlator"`
	Namespace  string     `json:"namespace"`
	From       netip.Addr `json:"from"`
}

// events has the values of AccountChangedEvent, in lower case.
var events = map[string]types.TpChargingEventName{
	"charge": types.P_AM_CHARGING, "recharge": types.P_AM_RECHARGING, "accountlow": types.P_AM_ACCOUNT_LOW,
}

func (c *call) startNotification(*soap.Writer) error {
	endpoint, correlator := c.reference()
	user := c.user()
	sub := frontend.Subscription{
		Correlator: correlator, Endpoint: op.Ref(endpoint), Events: c.criteria(), BalanceTypes: c.list("balanceTypes"),
	}
	if c.fault != nil {
		return c.fault
	}
	if err := c.checkEndpoint(endpoint); err != nil {
		return err
	}
	data, err := json.Marshal(subscriber{correlator, c.version.NotificationsFor(c.namespace), c.from})
	if err != nil {
		return err
	}
	sub.Data = string(data)
	err = c.service.Subscribe(c.ctx, user, sub)
	if errors.Is(err, types.ErrExists) {
		return &fault{id: duplicateCorrelator, variables: []string{correlator, "reference"}}
	}
	return err
}

// reference reads a SimpleReference. It ignores interfaceName, which has only one valid value.
func (c *call) reference() (endpoint, correlator string) {
	of := c.of.Child("reference")
	if of == nil {
		c.refuse("reference", "it is missing")
		return "", ""
	}
	members := parts{of: of, maxText: c.parts.maxText}
	endpoint = members.required("endpoint")
	correlator = members.required("correlator")
	if f := members.fault; f != nil {
		c.refuse("reference", f.variables[0]+": "+f.cause)
	}
	return endpoint, correlator
}

func (c *call) criteria() (wanted []types.TpChargingEventName) {
	for _, name := range c.list("criteria") {
		event, known := events[strings.ToLower(name)]
		if !known {
			c.refuse("criteria", fmt.Sprintf("%.40q is not Charge, Recharge or AccountLow", name))
		}
		wanted = append(wanted, event)
	}
	return wanted
}

func (c *call) checkEndpoint(endpoint string) error {
	err := c.config.Guard.CheckURL(c.ctx, netguard.Rule{Caller: c.from, Hosts: c.application.CallbackHosts}, endpoint)
	if errors.Is(err, types.ErrInvalidArgument) {
		return invalidPart("reference", "endpoint: "+err.Error())
	}
	return err
}

func (c *call) endNotification(*soap.Writer) error {
	correlator := c.required("correlator")
	if c.fault != nil {
		return c.fault
	}
	return c.service.Unsubscribe(c.ctx, correlator)
}
