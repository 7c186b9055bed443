package bench

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/osa-am/parlay/internal/transport/iiop/iioptest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// A rendezvous brings each callback to the caller that waits for it, whichever of the
// two comes first.
type rendezvous struct {
	mu      sync.Mutex // guards waiting
	waiting map[int32]chan op.Callback
}

// meet returns the channel of a request. Each of the two parties calls it once.
func (r *rendezvous) meet(id int32) chan op.Callback {
	r.mu.Lock()
	defer r.mu.Unlock()
	c, second := r.waiting[id]
	if second {
		delete(r.waiting, id)
		return c
	}
	r.waiting[id] = make(chan op.Callback, 1)
	return r.waiting[id]
}

func (r *rendezvous) hear(_ context.Context, callback op.Callback) error {
	switch c := callback.(type) {
	case *op.UpdateBalanceRes:
		r.meet(c.RequestID) <- c
	case *op.UpdateBalanceErr:
		r.meet(c.RequestID) <- c
	}
	return nil
}

// overIIOP returns a top-up by a CORBA application, which listens on loopback.
func (r *run) overIIOP(ctx context.Context) (operation, error) {
	a, err := iioptest.Start(iioptest.Options{Server: r.IIOP, ID: r.Session.Application, Secret: r.Session.Secret})
	if err != nil {
		return nil, err
	}
	r.closers = append(r.closers, func() error { a.Close(); return nil })
	if err := a.Connect(ctx); err != nil {
		return nil, fmt.Errorf("connecting to %q over IIOP: %w", r.IIOP, err)
	}
	callbacks := &rendezvous{waiting: make(map[int32]chan op.Callback)}
	return func(ctx context.Context, _ int, address string) error {
		id, err := a.Manager.UpdateBalanceReq(ctx, types.NewTpAddress(address), false, step.Info(currency), 0)
		if err != nil {
			return err
		}
		select {
		case callback := <-callbacks.meet(id):
			if callback.Method() != op.MethodUpdateBalanceRes {
				return fmt.Errorf("the callback is %+v", callback)
			}
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}, a.Manager.SetCallback(ctx, a.Listen("callbacks", callbacks.hear))
}

const topUpEnvelope = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>` +
	`<a:balanceUpdate xmlns:a="http://www.csapi.org/schema/parlayx/account_management/v3_1/local">` +
	`<a:endUserIdentifier>tel:%s</a:endUserIdentifier><a:referenceCode>%s-%d</a:referenceCode>` +
	`<a:balanceType>main</a:balanceType><a:amount>%s</a:amount></a:balanceUpdate></s:Body></s:Envelope>`

// overSOAP returns a top-up by a Parlay X front-end. Its referenceCode makes it safe
// to send again.
func (r *run) overSOAP() (operation, error) {
	endpoint, err := url.Parse(strings.Replace(r.Session.URL, "ws", "http", 1))
	if err != nil {
		return nil, err
	}
	endpoint.Path = "/parlayx/3/AccountManagement"
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: r.Session.TLS, MaxIdleConnsPerHost: r.InFlight}}
	r.closers = append(r.closers, func() error { client.CloseIdleConnections(); return nil })
	var count atomic.Int64
	target, series := endpoint.String(), rand.Text()[:8]
	return func(ctx context.Context, _ int, address string) error {
		envelope := fmt.Sprintf(topUpEnvelope, address, series, count.Add(1), step)
		_, err := persist(ctx, func() (struct{}, error) { return struct{}{}, r.post(ctx, client, target, envelope) })
		return err
	}, nil
}

func (r *run) post(ctx context.Context, client *http.Client, target, envelope string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, target, strings.NewReader(envelope))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "text/xml; charset=utf-8")
	request.SetBasicAuth(r.Session.Application, r.Session.Secret)
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode != http.StatusOK {
		err = errors.New(string(body))
	}
	return err
}
