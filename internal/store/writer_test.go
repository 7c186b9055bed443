package store_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// gated is a store whose commits end when, and how, the test says.
type gated struct {
	store.Store
	batches []int
	results chan error
}

func (*gated) Start(context.Context, store.Observer) error { return nil }

func (g *gated) Apply(_ context.Context, batch []store.Command) ([]store.Mailbox, error) {
	g.batches = append(g.batches, len(batch))
	return nil, <-g.results
}

type job struct {
	store.Command
	results *[]error
}

func (j job) Done(err error) { *j.results = append(*j.results, err) }

func start(t *testing.T) (*gated, *store.Writer) {
	g := &gated{results: make(chan error)}
	w, err := store.NewWriter(t.Context(), g, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return g, w
}

func TestWhatQueuesDuringACommitSharesTheNext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, w := start(t)
		var results []error
		for range 4 {
			w.Submit(job{results: &results})
			synctest.Wait()
		}
		if len(results) != 0 {
			t.Error("a job was done before its commit")
		}
		g.results <- nil
		g.results <- nil
		if err := w.Close(t.Context()); err != nil || !slices.Equal(g.batches, []int{1, 3}) || len(results) != 4 {
			t.Errorf("batches %v, results %v, %v", g.batches, results, err)
		}
	})
}

func TestAFloodSharesItsBatchesWithOtherApplications(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, w := start(t)
		var flooded, lone []error
		flood := func() { w.SubmitFor("flood", slices.Repeat([]store.Job{job{results: &flooded}}, 300)...) }
		commit := func(batches int) {
			for range batches {
				g.results <- nil
				synctest.Wait()
			}
		}
		flood()
		synctest.Wait()
		flood()
		w.SubmitFor("lone", job{results: &lone})
		commit(2)
		if len(lone) != 1 {
			t.Errorf("the lone job is still waiting, after %d of the flood", len(flooded))
		}
		commit(2)
		// Once it is alone again, its batches are whole.
		time.Sleep(time.Minute)
		flood()
		commit(1)
		if err := w.Close(t.Context()); err != nil || !slices.Equal(g.batches, []int{300, 128 + 1, 128, 44, 300}) {
			t.Errorf("batches %v, %v", g.batches, err)
		}
	})
}

func TestAFailedCommitIsUnknownAndFinal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, w := start(t)
		var results []error
		broken := errors.New("input/output error")
		for _, result := range []error{store.ErrUnavailable, broken} {
			w.Submit(job{results: &results})
			g.results <- result
		}
		<-w.Stopped()
		w.Submit(job{results: &results})
		for i, want := range []error{store.ErrUnavailable, store.ErrOutcomeUnknown, store.ErrUnavailable} {
			if !errors.Is(results[i], want) {
				t.Errorf("job %d ended with %v, want %v", i, results[i], want)
			}
		}
		if err := w.Close(t.Context()); !errors.Is(err, broken) || len(g.batches) != 2 {
			t.Errorf("closed with %v after %d batches", err, len(g.batches))
		}
	})
}

func TestAStalledBatchHasOnlyItsOwnJobsWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, w := start(t)
		var running, others, stalls []error
		w.WatchForStalls(time.Minute, func(err error) { stalls = append(stalls, err) })
		w.Submit(job{results: &running})
		time.Sleep(time.Minute - 1)
		w.Submit(job{results: &others})
		synctest.Wait()
		if len(others)+len(stalls) > 0 {
			t.Errorf("before the time was up, jobs ended with %v and stalls were %v", others, stalls)
		}
		// This takes the writer's lock, which orders the reads above before the timer's writes.
		w.Submit()
		time.Sleep(time.Hour)
		synctest.Wait()
		w.Submit(job{results: &others})
		if len(running) != 0 || len(stalls) != 1 || len(others) != 2 || !errors.Is(others[0], store.ErrUnavailable) || !errors.Is(others[1], store.ErrUnavailable) {
			t.Errorf("the batch ended with %v, other jobs with %v, and stalls were %v", running, others, stalls)
		}

		g.results <- nil
		synctest.Wait()
		w.Submit(job{results: &running})
		g.results <- nil
		if err := w.Close(t.Context()); err != nil || !slices.Equal(running, []error{nil, nil}) || !slices.Equal(g.batches, []int{1, 1}) {
			t.Errorf("batches %v, results %v, %v", g.batches, running, err)
		}
	})
}
