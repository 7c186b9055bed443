package rest

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/netguard"
	"github.com/osa-am/parlay/internal/wire/op"
)

// maxAnswer is how much of an endpoint's answer is read, so that its connection can be used again.
const maxAnswer = 64 << 10

// An event is the body of a webhook's request, as Standard Webhooks has it.
type event struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      movement  `json:"data"`
}

// deliver posts one event to a webhook. The service's dispatcher keeps the order and retries.
func (s *Server) deliver(ctx context.Context, manager *catalog.ManagerSpec, _ op.Ref, callback op.Callback) error {
	e, err := am.ParseWebhookEvent(callback)
	if err != nil {
		return err
	}
	w, key, err := s.service.WebhookTarget(ctx, manager)
	if err != nil {
		return err
	}
	application, err := s.framework.Application(ctx, manager.Application)
	if err != nil {
		return err
	}
	// Without a line break at its end, the body survives a receiver that trims it before verifying.
	body := bytes.TrimSpace(encode(&event{eventTypes[e.Name], e.Time.UTC(), describeMovement(e.Details)}))
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, w.URL, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "parlay")
	// A receiver compares the time with its own clock, whatever a test has done to the service's.
	sign(request.Header, key, "msg_"+e.ID, time.Now(), body)

	status, err := send(s.clients.For(netguard.Rule{Caller: w.From, Hosts: application.CallbackHosts}), request)
	switch {
	case err != nil:
		return err
	case status == http.StatusGone:
		return s.service.EndWebhook(ctx, manager, "its endpoint answered with HTTP status 410")
	case status/100 != 2:
		return fmt.Errorf("the endpoint answered with HTTP status %d", status)
	}
	return nil
}

// sign sets the three headers of Standard Webhooks.
func sign(header http.Header, key []byte, id string, now time.Time, body []byte) {
	timestamp := strconv.FormatInt(now.Unix(), 10)
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(id + "." + timestamp + "."))
	mac.Write(body)
	header["webhook-id"] = []string{id}
	header["webhook-timestamp"] = []string{timestamp}
	header["webhook-signature"] = []string{"v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))}
}

// send leaves the URL out of its error, which is logged: a path or a query may hold a token.
func send(client *http.Client, request *http.Request) (status int, _ error) {
	response, err := client.Do(request)
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		return 0, withURL.Err
	}
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	_, _ = io.CopyN(io.Discard, response.Body, maxAnswer) // the status alone decides
	return response.StatusCode, nil
}
