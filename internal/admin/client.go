package admin

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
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
		return nil, fmt.Errorf("%s answered %s; is that the server's admin address?", request.URL.Host, response.Status)
	}
	return nil, problem
}

// Get reads a path.
func Get[Out any](ctx context.Context, c *Client, path string) (Out, error) {
	return receive[Out](c.Open(ctx, http.MethodGet, path, nil))
}

// Send makes a request with a JSON body.
func Send[Out, In any](ctx context.Context, c *Client, method, path string, in In) (out Out, err error) {
	body, err := json.Marshal(in)
	if err != nil {
		return out, err
	}
	return receive[Out](c.Open(ctx, method, path, bytes.NewReader(body)))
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
