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
		_, err := retry(ctx, func() (struct{}, error) { return struct{}{}, r.post(ctx, client, target, envelope) })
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
