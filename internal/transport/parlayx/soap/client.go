package soap

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"
)

const (
	postTimeout = 15 * time.Second
	maxAnswer   = 64 << 10
	answerDepth = 32
)

// A DialFunc opens a connection, as net.Dialer's DialContext does.
type DialFunc func(ctx context.Context, network, address string) (net.Conn, error)

// A Client posts SOAP 1.1 messages. It connects only through its DialFunc: it uses no proxy,
// follows no redirect and shares no connection with another Client.
type Client struct{ http http.Client }

// NewClient returns a client that keeps idle connections for a short while.
func NewClient(dial DialFunc) *Client {
	return &Client{http.Client{
		Timeout:       postTimeout,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			DialContext:            dial,
			DisableCompression:     true,
			IdleConnTimeout:        4 * time.Second, // below the 5 s after which Apache and Node hang up
			MaxIdleConnsPerHost:    16,
			MaxResponseHeaderBytes: maxAnswer,
			TLSHandshakeTimeout:    postTimeout,
		},
	}}
}

// Close closes the idle connections.
func (c *Client) Close() { c.http.CloseIdleConnections() }

// Post delivers an envelope. Any 2xx answer that is not a fault accepts it, even an empty one.
// key is sent as the Idempotency-Key, and is the same for each attempt at one message.
func (c *Client) Post(ctx context.Context, endpoint, key string, envelope []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, endpoint, bytes.NewReader(envelope))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", V11.contentType())
	request.Header.Set("Idempotency-Key", key)
	request.Header["SOAPAction"] = []string{`""`} // some servers know no other letter case
	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()

	// The status decides when the body is cut short or is not SOAP.
	body, _ := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	_, charset := contentType(response.Header.Get("Content-Type"))
	answer, _ := Parse(body, charset, answerDepth)
	if reason, isFault := answer.FaultReason(); isFault {
		return fmt.Errorf("the endpoint answered with the fault %.200q", reason)
	}
	if response.StatusCode/100 != 2 {
		return fmt.Errorf("the endpoint answered with HTTP status %d", response.StatusCode)
	}
	return nil
}
