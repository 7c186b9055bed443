package parlayx

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"strings"
	"time"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/frontend"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/transport/parlayx/contract"
	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
)

const (
	// callTimeout bounds the wait for a store that has stalled.
	callTimeout = 30 * time.Second
	// maxNamespace bounds what is echoed in a reply and stored with a subscription.
	maxNamespace = 256
)

// A call is the state of one SOAP request, from reading it to writing its reply.
type call struct {
	*Server
	parts
	ctx     context.Context
	from    netip.Addr
	request soap.Message

	// The reply is in the caller's version and namespace.
	version   contract.Version
	namespace string
	port      *contract.Interface
	operation *contract.Operation

	application *framework.Application
	service     *frontend.FrontEnd
}

// handlers write the results of an operation into its open response.
var handlers = map[string]func(*call, *soap.Writer) error{
	"getBalance":          (*call).getBalance,
	"getCreditExpiryDate": (*call).getCreditExpiryDate,
	"balanceUpdate":       (*call).balanceUpdate,
	"voucherUpdate":       (*call).voucherUpdate,
	"getHistory":          (*call).getHistory,
	"getBalanceTypes":     (*call).getBalanceTypes,
	"startNotification":   (*call).startNotification,
	"endNotification":     (*call).endNotification,
}

func (e *endpoint) serveCall(w http.ResponseWriter, r *http.Request) {
	// net/http cancels the request when a client closes only its sending half, although
	// that client still waits for the reply.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.Context()), callTimeout)
	defer cancel()
	c := &call{Server: e.Server, ctx: ctx, from: netguard.Source(r.RemoteAddr), version: e.version}
	reply, err := c.answer(r)
	if err == nil {
		reply.Send(w, http.StatusOK)
		return
	}
	// Java clients read a fault only with status 500, so only the Basic challenge has another.
	status := http.StatusInternalServerError
	if errors.Is(err, errNoCredentials) {
		w.Header()["WWW-Authenticate"] = []string{`Basic realm="parlay"`}
		status = http.StatusUnauthorized
	}
	reply = soap.NewReply(c.request, c.now, func() string { return "http://www.w3.org/2005/08/addressing/soap/fault" })
	c.faultFor(err).write(reply, c.version)
	reply.Send(w, status)
}

func (c *call) answer(r *http.Request) (*soap.Writer, error) {
	if err := c.read(r); err != nil {
		return nil, err
	}
	if err := c.authenticate(r); err != nil {
		return nil, err
	}
	name := c.operation.Name + "Response"
	reply := soap.NewReply(c.request, c.now, func() string { return c.version.WSDL(c.port) + "/interface/" + c.port.Name + "/" + name })
	reply.OpenIn("local:"+name, "local", c.namespace)
	return reply, handlers[c.operation.Name](c, reply)
}

func (c *call) read(r *http.Request) (err error) {
	c.request, err = soap.ReadRequest(r, c.config.Limits)
	switch {
	case errors.Is(err, soap.ErrEmpty) && r.Header.Get("Authorization") == "":
		return errNoCredentials
	case errors.Is(err, soap.ErrVersion):
		return invalidPart("Envelope", err.Error()).withCode(soap.VersionMismatch)
	case err != nil:
		return invalidPart("Envelope", fmt.Sprintf("%.200v", err))
	}
	c.parts = parts{of: c.request.Payload, maxText: c.Server.maxText}
	if err := c.findOperation(c.request.Payload); err != nil {
		return err
	}
	if h := c.request.NotUnderstood(securityHeader, huaweiHeader); h != nil {
		return invalidPart("Header", fmt.Sprintf("%.64q must be understood, and is not", h.Name)).withCode(soap.MustUnderstand)
	}
	return nil
}

// findOperation sets the operation and the version from the body. The path and SOAPAction are ignored.
func (c *call) findOperation(payload *soap.Element) error {
	c.namespace = payload.Space
	if c.namespace != "" {
		v, ok := contract.VersionOf(c.namespace)
		if !ok || len(c.namespace) > maxNamespace {
			return invalidPart("Body", fmt.Sprintf("%.200q is not a namespace of Account Management, such as %s", c.namespace, c.version.Messages(contract.Accounts)))
		}
		c.version = v
	}
	name := strings.TrimSuffix(payload.Name, "Request")
	for _, port := range [...]*contract.Interface{contract.Accounts, contract.Manager} {
		for i := range port.Operations {
			if c.version.Has(port) && strings.EqualFold(name, port.Operations[i].Name) {
				c.port, c.operation = port, &port.Operations[i]
				if c.namespace == "" {
					c.namespace = c.version.Messages(port)
				}
				return nil
			}
		}
	}
	return invalidPart("Body", fmt.Sprintf("version %s has no operation %.64q", c.version.Name, payload.Name))
}

func (c *call) authenticate(r *http.Request) error {
	a, err := c.identify(r)
	if err != nil {
		return err
	}
	c.application = a
	c.service = frontend.New(c.framework.Service(), frontend.Spec{
		Application: a.ID, VerifiesUsers: a.VerifiesUsers, RepeatsReferences: a.RepeatsReferences, Policy: c.config.Policy,
	})
	return nil
}
