package model

import (
	"slices"

	"github.com/osa-am/parlay/internal/transport/ws/wstest"
	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// A session is a client that holds all that it hears against the model. The model takes
// a call when its answer comes. That is the order in which the service ran them, even
// after a resend, as long as only one session has calls in flight.
type session struct {
	*run
	subscriber
	name  int
	token string
	// conn is nil while there is none, and position is the latest sequence number on it.
	conn     *wstest.Conn
	position uint64
	// heard has every kept message by its sequence number, less 1.
	heard        []string
	acknowledged uint64

	lastCall uint64
	// burst has the latest calls, and unanswered those of them that still wait.
	burst, unanswered []op.Request
	// resumed says that the burst has been sent more than once.
	resumed bool
}

// connect resumes from a random point, as a client does that has lost its latest work.
func (s *session) connect() {
	s.acknowledged += s.timing.Uint64N(uint64(len(s.heard)) - s.acknowledged + 1)
	conn := wstest.Connect(s.t, s.server.Config())
	s.must(conn.TryOpen(s.token, s.acknowledged))
	s.disconnect()
	s.conn, s.token, s.position = conn, conn.Opened.Token, s.acknowledged
}

func (s *session) disconnect() {
	if s.conn != nil {
		_ = s.conn.Close() // it may have been cut already
		s.conn = nil
	}
}

func (s *session) send(calls ...op.Call) {
	if s.conn == nil {
		s.connect()
	}
	s.burst, s.resumed = nil, false
	for _, call := range calls {
		s.lastCall++
		s.burst = append(s.burst, op.Request{Number: s.lastCall, Call: call})
	}
	s.unanswered = slices.Clone(s.burst)
	s.acknowledged += s.timing.Uint64N(s.position - s.acknowledged + 1)
	s.write(s.burst)
}

func (s *session) write(requests []op.Request) {
	s.conn.Write(func(w *pack.Writer) {
		frame.WriteAck(w, s.acknowledged)
		for _, r := range requests {
			frame.WriteCall(w, r.Number, r.Call)
		}
	})
}

// resend connects again, and sends what is unanswered. With all it adds the writes of
// the burst that have had their answer.
func (s *session) resend(all bool) {
	s.connect()
	again := slices.DeleteFunc(slices.Clone(s.burst), func(r op.Request) bool {
		return s.waiting(r.Number) < 0 && (!all || !r.Call.Method().Writes())
	})
	s.resumed = true
	s.write(again)
}

func (s *session) waiting(number uint64) int {
	return slices.IndexFunc(s.unanswered, func(r op.Request) bool { return r.Number == number })
}

// await listens until no more than so many calls are unanswered.
func (s *session) await(left int) {
	for len(s.unanswered) > left {
		m := s.conn.Next()
		if report, ok := m.Result.(*op.ReportNotification); ok {
			if l, line := describeReport(report); s.isNew(&m, line) {
				s.checkReport(l, line)
			}
		} else if line := describe(&m); s.isNew(&m, line) {
			s.checkAnswer(&m, line)
		}
	}
}

// isNew checks that kept messages have no gaps, and that a repeated one is the same.
func (s *session) isNew(m *op.Message, line string) bool {
	if m.Sequence == 0 {
		return true
	}
	s.position++
	if m.Sequence != s.position {
		s.failf("session %d got message %d in place of %d: %s", s.name, m.Sequence, s.position, line)
	}
	if m.Sequence > uint64(len(s.heard)) {
		s.heard = append(s.heard, line)
		return true
	}
	if first := s.heard[m.Sequence-1]; line != first {
		s.failf("session %d got message %d again\n     as %s\n  after %s", s.name, m.Sequence, line, first)
	}
	s.counts["repeated message"]++
	return false
}

func (s *session) checkReport(l lane, line string) {
	due := s.due[l]
	if len(due) == 0 || due[0] != line {
		s.failf("session %d, notification %v\n  got %s\n  due %q", s.name, l, line, due[:min(len(due), 3)])
	}
	s.due[l] = due[1:]
	if len(due) == 1 {
		delete(s.due, l)
	}
	s.counts["notification"]++
}

func (s *session) checkAnswer(m *op.Message, line string) {
	i := s.waiting(m.Call)
	if i < 0 {
		if line != raised(types.ErrAlreadyAnswered) {
			s.failf("session %d got a second answer to call %d: %s", s.name, m.Call, line)
		}
		s.counts["already answered"]++
		return
	}
	call := s.unanswered[i].Call
	// A query that is asked again comes after the writes that were applied meanwhile.
	for _, earlier := range s.unanswered[:i] {
		if !s.resumed || earlier.Call.Method().Writes() || !call.Method().Writes() {
			s.failf("session %d got the answer to call %d before that to call %d", s.name, m.Call, earlier.Number)
		}
	}
	s.unanswered = slices.Delete(s.unanswered, i, i+1)
	if want := s.book.answer(&s.subscriber, call, m); line != want {
		s.failf("session %d, call %d: %s %+v\n   got %s\n  want %s", s.name, m.Call, call.Method(), call, line, want)
	}
	if created, ok := m.Result.(*op.CreateVoucherRes); ok {
		s.draw.vouchers = append(s.draw.vouchers, created.VoucherID)
	}
	if payment, ok := m.Result.(*op.PaymentRes); ok && payment.Repeated {
		s.counts["repeated payment"]++
	}
	s.counts["call"]++
}

// settle makes calls that change nothing. All that is due must come before their answers.
func (s *session) settle(queries ...op.Call) {
	s.send(append(queries, new(op.GetNotification))...)
	s.await(0)
	if len(s.due) > 0 {
		s.failf("session %d was never told of %v", s.name, s.due)
	}
}
