//go:build interop

package cluster

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
)

// call makes a request of the HTTP API. The status is 0 if there was no whole answer.
func (n *node) call(client *http.Client, method, path, key, body string) (status int, replayed bool, answer string) {
	request, err := http.NewRequest(method, "http://"+n.listen+"/v1/"+path, strings.NewReader(body))
	must(n.t, err)
	request.SetBasicAuth(gateway.DemoApplication, gateway.DemoSecret)
	request.Header.Set("Idempotency-Key", key)
	response, err := client.Do(request)
	if err != nil {
		return 0, false, ""
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		return 0, false, ""
	}
	return response.StatusCode, response.Header.Get("Idempotent-Replayed") == "true", string(content)
}

// In each round 100 callers send one debit to two nodes, and one node is killed: in the first
// round as they start, and in the later ones after more and more answers. A webhook
// hears of each debit, under one ID.
func TestCopiesOfAnHTTPDebitChargeOnce(t *testing.T) {
	t.Parallel()
	parlay, url := build(t), pgtest.Start(t).Database(t)
	nodes := [2]*node{parlay.serve(t, url), parlay.serve(t, url)}
	client := &http.Client{Timeout: time.Minute, Transport: &http.Transport{DisableKeepAlives: true}}
	events := make(chan string, 100)
	endpoint := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		if body, err := io.ReadAll(r.Body); err == nil {
			events <- r.Header.Get("webhook-id") + string(body)
		}
	}))
	defer endpoint.Close()
	nodes[0].awaitHealth(http.StatusOK)
	if status, _, answer := nodes[0].call(client, "POST", "webhooks", "", `{"url": "`+endpoint.URL+`"}`); status != http.StatusCreated {
		t.Fatalf("adding a webhook: %s", answer)
	}

	var interrupted atomic.Int32
	for round, killAfter := range []int{0, 1, 5, 25} {
		nodes[0].awaitHealth(http.StatusOK)
		nodes[1].awaitHealth(http.StatusOK)
		var (
			callers sync.WaitGroup
			fresh   atomic.Int32
			begin   = make(chan struct{})
			answers = make(chan string, 100)
		)
		for caller := range 100 {
			callers.Go(func() {
				<-begin
				for turn := caller; t.Context().Err() == nil; turn++ {
					status, replayed, answer := nodes[turn%2].call(client, "POST", "accounts/"+rich+"/debits", fmt.Sprint("order-", round), `{"amount": "1", "currency": "EUR"}`)
					if status == 0 || status == http.StatusServiceUnavailable {
						interrupted.Add(1)
						continue
					}
					if !replayed {
						fresh.Add(1)
					}
					answers <- answer
					return
				}
			})
		}
		close(begin)
		var got []string
		for len(got) < 100 {
			if len(got) == killAfter {
				nodes[round%2].kill()
			}
			got = append(got, receive(t, answers))
		}
		callers.Wait()
		for _, answer := range got {
			if answer != got[0] || !strings.Contains(answer, fmt.Sprintf(`"balance":"%d.00"`, 99-round)) {
				t.Fatalf("round %d has the answers %s and %s", round, got[0], answer)
			}
		}
		// The one first answer may have died with its node.
		if fresh.Load() > 1 {
			t.Errorf("in round %d, %d answers are not marked as repeats", round, fresh.Load())
		}
		nodes[round%2].start()
	}
	nodes[0].awaitHealth(http.StatusOK)
	if _, _, answer := nodes[0].call(client, "GET", "accounts/"+rich, "", ""); !strings.Contains(answer, `"balance":"96.00"`) {
		t.Errorf("four debits leave %s", answer)
	}
	for heard := map[string]bool{}; len(heard) < 4; {
		event := receive(t, events)
		if !heard[event] && !strings.Contains(event, fmt.Sprintf(`"reference":"order-%d"`, len(heard))) {
			t.Fatalf("after %d events came %s", len(heard), event)
		}
		heard[event] = true
	}
	if interrupted.Load() == 0 {
		t.Error("no request met a kill")
	}
}
