package store

import (
	"slices"
	"time"
)

const (
	// maxBatch bounds the time and memory of one commit.
	maxBatch = 8192
	// fairShare is the weight that one application has in a batch while others are active.
	// It keeps batches short, so that a flood delays the others by little.
	fairShare = 128
	// activeFor is how long an application counts as active after it has submitted a job.
	activeFor = 10 * time.Second
)

// A Heavy is a job that takes as long as several ordinary ones.
type Heavy interface{ Weight() int }

// A queue has the waiting jobs, in one lane for each application. The lane "" has those of the
// server itself and of the operator, and never has to share.
type queue struct {
	// lanes are in the order in which they are served next.
	lanes []*lane
	named map[string]*lane
}

type lane struct {
	application string
	// jobs[next:] are waiting.
	jobs []Job
	next int
	// used is when the latest job was submitted.
	used time.Time
}

func (q *queue) add(application string, jobs []Job) {
	l := q.named[application]
	if l == nil {
		if q.named == nil {
			q.named = make(map[string]*lane)
		}
		l = &lane{application: application}
		q.named[application] = l
		q.lanes = append(q.lanes, l)
	}
	// Reuse the room of the jobs that have been taken, once that is the larger part.
	if l.next > len(l.jobs)/2 {
		l.jobs = slices.Delete(l.jobs, 0, l.next)
		l.next = 0
	}
	l.jobs = append(l.jobs, jobs...)
	l.used = time.Now()
}

// take appends the next batch to an empty one. The result is empty if no job is waiting.
func (q *queue) take(batch []Job) []Job {
	q.forgetIdle()
	applications := len(q.lanes)
	if q.named[""] != nil {
		applications--
	}
	for i, l := range q.lanes {
		count := len(l.jobs) - l.next
		if applications > 1 && l.application != "" {
			count = l.share()
		}
		taken := l.jobs[l.next:][:min(count, maxBatch-len(batch))]
		batch = append(batch, taken...)
		clear(taken)
		l.next += len(taken)
		if len(batch) == maxBatch {
			// The lanes that were not served come first next time.
			q.lanes = slices.Concat(q.lanes[i+1:], q.lanes[:i+1])
			break
		}
	}
	return batch
}

func (q *queue) forgetIdle() {
	now := time.Now()
	q.lanes = slices.DeleteFunc(q.lanes, func(l *lane) bool {
		idle := l.next == len(l.jobs) && now.Sub(l.used) > activeFor
		if idle {
			delete(q.named, l.application)
		}
		return idle
	})
}

// share returns how many of the waiting jobs make a fair share. That is one at least.
func (l *lane) share() int {
	count := 0
	for weight := 0; weight < fairShare && l.next+count < len(l.jobs); count++ {
		if heavy, ok := l.jobs[l.next+count].(Heavy); ok {
			weight += heavy.Weight()
		} else {
			weight++
		}
	}
	return count
}

// takeAll empties the queue.
func (q *queue) takeAll() []Job {
	var all []Job
	for _, l := range q.lanes {
		all = append(all, l.jobs[l.next:]...)
	}
	*q = queue{}
	return all
}
