package am_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/delivery"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// hangFor is how long a sender waits for an endpoint that hangs.
const hangFor = 15 * time.Second

// A crowd is a service with many subscribers, on synctest's clock. An endpoint behaves as
// its reference says.
type crowd struct {
	*testing.T
	service *am.Service
	// idle is the number of goroutines without any delivery.
	idle int

	mu sync.Mutex // guards the rest
	// taken counts the callbacks of each manager that have succeeded, and stumbled those that have not.
	taken, stumbled map[string]int
	revived         bool
}

func startCrowd(t *testing.T) *crowd {
	c := &crowd{T: t, taken: map[string]int{}, stumbled: map[string]int{}}
	st, err := bolt.Open(context.Background(), t.TempDir(), bolt.Options{})
	c.must(err)
	t.Cleanup(func() { c.must(st.Close()) })
	c.service, err = am.New(t.Context(), st, am.Config{})
	c.must(err)
	t.Cleanup(func() { c.must(c.service.Close(context.Background())) })
	c.service.Dispatcher().Register("test", c.send)
	synctest.Wait()
	c.idle = runtime.NumGoroutine()
	return c
}

func (c *crowd) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *crowd) send(ctx context.Context, m *catalog.ManagerSpec, to op.Ref, _ op.Callback) error {
	c.mu.Lock()
	works := c.revived || to == "works" || to == "fails once" && c.stumbled[m.Name] > 0
	if works {
		c.taken[m.Name]++
	} else {
		c.stumbled[m.Name]++
	}
	c.mu.Unlock()
	if works {
		return nil
	}
	if to == "hangs" {
		ctx, cancel := context.WithTimeout(ctx, hangFor)
		defer cancel()
		<-ctx.Done()
	}
	return errors.New("it " + string(to))
}

func (c *crowd) revive() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.revived = true
}

// subscribe adds managers, named after their endpoint, with notifications waiting in all lanes.
// It returns the last one.
func (c *crowd) subscribe(application string, endpoint op.Ref, managers, events int) store.MailboxID {
	last, err := store.Do(c.Context(), c.service.Writer(), nil, func(tx store.Tx) (store.MailboxID, error) {
		c.service.Catalog().SetAgreement(tx, application, new(types.Agreement))
		var id store.MailboxID
		for i := range managers {
			m, _, err := c.service.Catalog().AddManager(tx, catalog.ManagerSpec{Application: application, Transport: "test", Name: fmt.Sprint(application, endpoint, i)})
			if err != nil {
				return 0, err
			}
			m.Update(tx, func(row *catalog.ManagerRow) { row.Callbacks = []op.Ref{endpoint} })
			report := &op.ReportNotification{AssignmentID: m.AddNotification(tx, catalog.NotificationRow{})}
			for n := range events {
				w := pack.Writer{Form: pack.Compact}
				(&delivery.Message{Message: op.Message{Result: report}, Lane: uint8(n)}).Encode(&w)
				tx.Post(m.ID, 0, w.Bytes())
			}
			id = m.ID
		}
		return id, nil
	})
	c.must(err)
	synctest.Wait()
	return last
}

// expectTaken checks the callbacks that have succeeded for the managers whose names start so.
func (c *crowd) expectTaken(prefix string, want int) {
	c.Helper()
	synctest.Wait()
	c.mu.Lock()
	defer c.mu.Unlock()
	got := 0
	for name, n := range c.taken {
		if strings.HasPrefix(name, prefix) {
			got += n
		}
	}
	if got != want {
		c.Errorf("the managers %q took %d callbacks, want %d", prefix, got, want)
	}
}

func (c *crowd) expectGoroutines(atMost int) {
	c.Helper()
	synctest.Wait()
	const others = 10 // the count is the whole process's, and includes goroutines that are exiting
	if n := runtime.NumGoroutine() - c.idle; n > atMost+others {
		c.Errorf("delivery has %d goroutines, want at most %d", n, atMost)
	}
}

// These tests count goroutines, so they do not run in parallel with others.

func TestWaitingMessagesHaveNoGoroutines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := startCrowd(t)
		dead := c.subscribe("shop", "refuses", 1000, 50)
		began := time.Now()
		time.Sleep(300 * time.Millisecond)
		c.expectGoroutines(0)
		if got := c.service.Dispatcher().Status(dead); !got.FailingSince.Equal(began) || got.LastError != "it refuses" {
			t.Errorf("the status is %+v", got)
		}

		c.revive()
		time.Sleep(time.Second)
		c.expectTaken("", 1000*50)
		if got := c.service.Dispatcher().Status(dead); got != (delivery.Status{LastError: "it refuses"}) {
			t.Errorf("after the outage the status is %+v", got)
		}
	})
}

func TestEndpointsThatHangDelayNoOther(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := startCrowd(t)
		c.subscribe("shop", "hangs", 1000, 20)
		c.expectGoroutines(1000 + 256)
		// The clock stands still, so these have waited for nothing.
		c.subscribe("shop", "works", 10, 20)
		c.expectTaken("shopworks", 200)

		// One application cannot use up another's room, however many of its endpoints hang.
		c.subscribe("flood", "hangs", 3000, 2)
		c.expectGoroutines(2048 + 512)
		c.subscribe("bank", "works", 10, 20)
		c.expectTaken("bankworks", 200)

		// Once they are known to be dead they get fewer, and one failure does not queue behind them.
		time.Sleep(10 * time.Minute)
		c.expectGoroutines(256)
		c.subscribe("flood", "fails once", 1, 1)
		time.Sleep(100 * time.Millisecond)
		c.expectTaken("floodfails once", 1)
	})
}

// PostgreSQL rolls a batch back when its commit fails, and the dispatcher then hears that a
// manager has gone and come again.
func TestDeliveryFollowsAManagerWhoseRemovalWasRolledBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := startCrowd(t)
		id := c.subscribe("shop", "hangs", 1, 1)
		synctest.Wait()
		change := func(apply func(store.Tx, *catalog.Manager)) {
			_, err := store.Do(t.Context(), c.service.Writer(), nil, func(tx store.Tx) (struct{}, error) {
				apply(tx, c.service.Catalog().Manager(id))
				return struct{}{}, nil
			})
			c.must(err)
			synctest.Wait()
		}
		change(func(_ store.Tx, m *catalog.Manager) {
			c.service.Dispatcher().Changed(&catalog.Manager{ID: id})
			c.service.Dispatcher().Changed(m)
		})
		change(func(tx store.Tx, m *catalog.Manager) {
			m.Update(tx, func(row *catalog.ManagerRow) { row.Callbacks = []op.Ref{"works"} })
		})
		time.Sleep(10 * hangFor)
		c.expectTaken("shop", 1)
		c.mu.Lock()
		defer c.mu.Unlock()
		if tries := c.stumbled["shophangs0"]; tries > 2 {
			t.Errorf("the old object was tried %d times, and so also after it was replaced", tries)
		}
	})
}
