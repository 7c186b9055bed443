package am

import (
	"context"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// A message is an [op.Message] as a mailbox holds it.
type message struct {
	op.Message
	// lane is the same for all notifications about one account.
	lane    uint8
	history *historyRequest
}

// lanes is how many of one manager's notifications are pushed at a time.
const lanes = 16

func laneOf(address types.Address) uint8 {
	var sum uint8
	for _, c := range []byte(address) {
		sum = sum*31 + c
	}
	return sum % lanes
}

// On disk a message is a row of MessagePack values, with structs as arrays: call,
// ID, lane, the array of references, then any of these parts after its tag.
const (
	exceptionPart = 1 // name, type, extra information, reason
	resultPart    = 2 // method, arguments
	failurePart   = 3 // method, arguments, reason, explanation
	historyPart   = 4 // address, currency, balance type, through, from and to in Unix milliseconds
)

func (m *message) encode(w *pack.Writer) {
	w.Uint(m.Call)
	w.Int(int64(m.ID))
	w.Uint(uint64(m.lane))
	w.Array(len(m.Refs))
	for _, ref := range m.Refs {
		w.Ref(ref)
	}
	if e := m.Exception; e != nil {
		w.Uint(exceptionPart)
		w.String(string(e.Name))
		w.Int(int64(e.Type))
		w.String(e.ExtraInformation)
		w.String(string(e.Reason))
	}
	if m.Result != nil {
		w.Uint(resultPart)
		w.Uint(uint64(m.Result.Method()))
		w.Callback(m.Result)
	}
	if m.Failure != nil {
		w.Uint(failurePart)
		w.Uint(uint64(m.Failure.Method()))
		w.Callback(m.Failure)
		w.String(string(m.Reason))
		w.String(m.Explanation)
	}
	if h := m.history; h != nil {
		w.Uint(historyPart)
		w.String(string(h.address))
		w.String(h.currency)
		w.String(h.balanceType)
		w.Uint(h.through)
		w.Int(h.from.UnixMilli())
		w.Int(h.to.UnixMilli())
	}
}

// decode replaces m, and reuses the room of its references and its result.
func (m *message) decode(r *pack.Reader) error {
	spare := m.Result
	*m = message{Message: op.Message{Call: r.Uint64(), ID: r.Int32(), Refs: m.Refs[:0]}}
	m.lane = uint8(r.Uint64() % lanes)
	for range r.Array() {
		m.Refs = append(m.Refs, r.Ref())
	}
	for r.More() {
		switch part := r.Uint64(); part {
		case exceptionPart:
			m.Exception = &types.Exception{
				Name: types.ExceptionName(r.Str()), Type: types.ExceptionType(r.Int32()), ExtraInformation: r.Str(), Reason: types.Reason(r.Str()),
			}
		case resultPart:
			m.Result = r.Callback(op.Method(r.Uint64()), spare)
		case failurePart:
			m.Failure, m.Reason, m.Explanation = r.Callback(op.Method(r.Uint64()), nil), types.Reason(r.Str()), r.Str()
		case historyPart:
			m.history = &historyRequest{types.Address(r.Str()), r.Str(), r.Str(), r.Uint64(), time.UnixMilli(r.Int64()), time.UnixMilli(r.Int64())}
		default:
			r.Fail(fmt.Errorf("unknown part %d", part))
		}
	}
	return r.Err()
}

// postMessage puts a message into a manager's mailbox, and returns its sequence number.
func (s *Service) postMessage(tx store.Tx, to *manager, m *message) uint64 {
	s.encoder.Reset(s.encoder.Bytes()[:0])
	m.encode(&s.encoder)
	box := tx.Post(to.id, m.Call, s.encoder.Bytes())
	if box.Waiting() == uint64(s.config.Limits.Backlog)+1 {
		s.post.nudgeSweep()
	}
	return box.Posted
}

// A fetch is a run of messages out of a mailbox. It can be used again.
type fetch struct {
	reader   pack.Reader
	messages []message
}

// What one fetch holds at most; it stops after the message that passes fetchBytes.
const fetchMessages, fetchBytes = 512, 256 << 10

func (f *fetch) read(ctx context.Context, s store.Store, id store.MailboxID, after, through uint64, limit int) error {
	var (
		size    int
		problem error
	)
	f.reader.Form, f.messages = pack.Compact, f.messages[:0]
	err := s.Messages(ctx, id, after, through, func(seq uint64, body []byte) bool {
		if len(f.messages) == cap(f.messages) {
			f.messages = append(f.messages, message{})[:len(f.messages)]
		}
		f.messages = f.messages[:len(f.messages)+1]
		m := &f.messages[len(f.messages)-1]
		f.reader.Reset(body)
		if err := m.decode(&f.reader); err != nil {
			problem = fmt.Errorf("decoding message %d of mailbox %d: %w", seq, id, err)
		}
		m.Sequence, size = seq, size+len(body)
		return problem == nil && size < fetchBytes && len(f.messages) < limit
	})
	f.reader.Reset(nil)
	if err == nil {
		err = problem
	}
	return err
}
