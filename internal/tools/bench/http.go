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
	"sync/atomic"
)

const topUpEnvelope = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>` +
	`<a:balanceUpdate xmlns:a="http://www.csapi.org/schema/parlayx/account_management/v3_1/local">` +
	`<a:endUserIdentifier>tel:%s</a:endUserIdentifier><a:referenceCode>%s-%d</a:referenceCode>` +
	`<a:balanceType>main</a:balanceType><a:amount>%s</a:amount></a:balanceUpdate></s:Body></s:Envelope>`

// overSOAP returns a top-up by a Parlay X front-end. Its referenceCode makes it safe
// to send again.
func (r *run) overSOAP() (operation, error) {
	post, err := r.poster()
	var count atomic.Int64
	series := rand.Text()[:8]
	return func(ctx context.Context, _, account int) error {
		envelope := fmt.Sprintf(topUpEnvelope, address(account), series, count.Add(1), step)
		return post(ctx, "/parlayx/3/AccountManagement", envelope, "Content-Type", "text/xml; charset=utf-8")
	}, err
}

func (r *run) overHTTP() (operation, error) {
	post, err := r.poster()
	body := fmt.Sprintf(`{"amount": "%s", "currency": "%s"}`, step, currency)
	return func(ctx context.Context, _, account int) error {
		return post(ctx, "/v1/accounts/"+address(account)+"/debits", body, "Idempotency-Key", randomUUID())
	}, err
}

// A poster sends a request with one header until it is answered, so it must be safe to repeat.
type poster func(ctx context.Context, path, body, header, value string) error

func (r *run) poster() (poster, error) {
	endpoint, err := url.Parse(strings.Replace(r.Session.URL, "ws", "http", 1))
	if err != nil {
		return nil, err
	}
	origin := endpoint.Scheme + "://" + endpoint.Host
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: r.Session.TLS, MaxIdleConnsPerHost: r.InFlight}}
	r.closers = append(r.closers, func() error { client.CloseIdleConnections(); return nil })
	return func(ctx context.Context, path, body, header, value string) error {
		_, err := retry(ctx, func() (struct{}, error) {
			request, err := http.NewRequestWithContext(ctx, http.MethodPost, origin+path, strings.NewReader(body))
			if err != nil {
				return struct{}{}, err
			}
			request.Header.Set(header, value)
			request.SetBasicAuth(r.Session.Application, r.Session.Secret)
			return struct{}{}, send(client, request)
		})
		return err
	}, nil
}

// send returns the answer's body as an error, unless the request has succeeded.
func send(client *http.Client, request *http.Request) error {
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode >= http.StatusMultipleChoices {
		err = errors.New(string(body))
	}
	return err
}
