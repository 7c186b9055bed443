package admin

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"strings"
	"sync/atomic"
	"time"
)

// A Client calls the API of one server.
type Client struct {
	base, token string
	http        *http.Client
}

// NewClient returns a client for a URL such as "http://127.0.0.1:8641".
func NewClient(url, token string, config *tls.Config) *Client {
	return &Client{base: strings.TrimSuffix(url, "/") + Prefix, token: token, http: &http.Client{
		Transport:     &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: config, ResponseHeaderTimeout: 2 * time.Minute, IdleConnTimeout: time.Minute, MaxIdleConnsPerHost: 64},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// An UnansweredError says that a change was asked for, and may or may not have been made.
type UnansweredError struct{ Err error }

func (e *UnansweredError) Error() string { return e.Err.Error() }
func (e *UnansweredError) Unwrap() error { return e.Err }

// Open makes a request, and returns the body of its answer. A refusal is a [*Problem].
func (c *Client) Open(ctx context.Context, method, path string, body io.Reader) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.base+path, body)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", "Bearer "+c.token)
	request.Header.Set("Content-Type", "application/json")
	response, err := c.http.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode == http.StatusOK {
		return response.Body, nil
	}
	defer response.Body.Close()
	problem := new(Problem)
	if json.NewDecoder(io.LimitReader(response.Body, maxBody)).Decode(problem) != nil || problem.Reason == "" {
		return nil, &foreignResponse{request.URL.Host, response.StatusCode}
	}
	return nil, problem
}

// A foreignResponse is an error response without a [Problem]: from a proxy, or another server.
type foreignResponse struct {
	host   string
	status int
}

func (a *foreignResponse) Error() string {
	return fmt.Sprintf("%s answered %d %s; is that the server's admin address?", a.host, a.status, http.StatusText(a.status))
}

// Get reads a path.
func Get[Out any](ctx context.Context, c *Client, path string) (Out, error) {
	return receive[Out](c.Open(ctx, http.MethodGet, path, nil))
}

// Send asks for a change, once. After any error but an [*UnansweredError], none was made.
func Send[Out, In any](ctx context.Context, c *Client, method, path string, in In) (out Out, err error) {
	body, err := json.Marshal(in)
	if err != nil {
		return out, err
	}
	var connected atomic.Bool
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { connected.Store(true) }})
	out, err = receive[Out](c.Open(ctx, method, path, bytes.NewReader(body)))
	if err != nil && connected.Load() && !refused(err) {
		err = &UnansweredError{err}
	}
	return out, err
}

// refused reports whether an error is a response that shows that nothing was changed.
func refused(err error) bool {
	if problem, ok := errors.AsType[*Problem](err); ok {
		return problem.Reason != outcomeUnknown
	}
	foreign, ok := errors.AsType[*foreignResponse](err)
	return ok && foreign.status < http.StatusInternalServerError
}

func receive[Out any](body io.ReadCloser, err error) (out Out, _ error) {
	if err != nil {
		return out, err
	}
	defer body.Close()
	if err := json.NewDecoder(body).Decode(&out); err != nil {
		return out, fmt.Errorf("reading the server's answer: %w", err)
	}
	// Reading to the end lets the connection be used again.
	_, err = io.Copy(io.Discard, body)
	return out, err
}
