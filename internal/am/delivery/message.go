package delivery

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// A Message is an [op.Message] as a mailbox stores it.
type Message struct {
	op.Message
	// Lane is the same for all notifications about one account.
	Lane uint8
	// History, if set, stands for a result that has yet to be read.
	History *HistoryRequest
}

// A HistoryRequest is an accepted retrieveTransactionHistoryReq. Its entries are
// read when it is delivered, which keeps long reads off the writer and large
// results out of the mailbox. Through pins them to the moment of the call.
type HistoryRequest struct {
	Address  types.Address
	Currency string
	// BalanceType is empty for all of them.
	BalanceType string
	Through     uint64
	From, To    time.Time
	// Full is the account, if the entries are to show all that is known of them. It is not
	// stored, as a session's queries never are.
	Full *ledger.Account
	// Identity is the account's, which may have another address by the time of delivery.
	Identity ledger.AccountID
}

// lanes is how many of one manager's notifications are pushed at a time.
const lanes = 16

// LaneOf returns the lane of an account's notifications. Each lane is pushed in order.
func LaneOf(address types.Address) uint8 {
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
	identityPart  = 5 // the identity of a history's account, if it has one
	updatePart    = 6 // the paymentRes of a debit or a credit, in the short form of payment.go
)

// Encode writes m as it is stored.
func (m *Message) Encode(w *pack.Writer) {
	w.Uint(m.Call)
	w.Int(int64(m.ID))
	w.Uint(uint64(m.Lane))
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
	if m.Result != nil && !m.encodeUpdate(w) {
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
	if h := m.History; h != nil {
		w.Uint(historyPart)
		w.String(string(h.Address))
		w.String(h.Currency)
		w.String(h.BalanceType)
		w.Uint(h.Through)
		w.Int(h.From.UnixMilli())
		w.Int(h.To.UnixMilli())
		if h.Identity != "" {
			w.Uint(identityPart)
			w.String(string(h.Identity))
		}
	}
}

// decode replaces m, and reuses the room of its references and its result. With packed,
// the result of a change or an event is not decoded.
func (m *Message) decode(r *pack.Reader, packed bool) error {
	spare := m.Result
	*m = Message{Message: op.Message{Call: r.Uint64(), ID: r.Int32(), Refs: m.Refs[:0]}}
	m.Lane = uint8(r.Uint64() % lanes)
	for range r.Array() {
		m.Refs = append(m.Refs, r.StoredRef())
	}
	for r.More() {
		switch part := r.Uint64(); part {
		case exceptionPart:
			m.Exception = &types.Exception{
				Name: types.ExceptionName(r.Str()), Type: types.ExceptionType(r.Int32()), ExtraInformation: r.Str(), Reason: types.Reason(r.Str()),
			}
		case resultPart:
			method := op.Method(r.Uint64())
			if packed {
				m.Result = packedResult(method, r.Rest(), spare)
			} else {
				m.Result = r.Callback(method, spare)
			}
		case updatePart:
			m.decodeUpdate(r, spare)
		case failurePart:
			m.Failure, m.Reason, m.Explanation = r.Callback(op.Method(r.Uint64()), nil), types.Reason(r.Str()), r.Str()
		case historyPart:
			m.History = &HistoryRequest{
				Address: types.Address(r.Str()), Currency: r.Str(), BalanceType: r.Str(), Through: r.Uint64(), From: time.UnixMilli(r.Int64()), To: time.UnixMilli(r.Int64()),
			}
		case identityPart:
			m.History = cmp.Or(m.History, new(HistoryRequest))
			m.History.Identity = ledger.AccountID(r.Str())
		default:
			r.Fail(fmt.Errorf("unknown part %d", part))
		}
	}
	return r.Err()
}

// packedResult copies arguments, into spare if that is packed too. They are the rest of a
// message, because only a query can have a Failure after its Result, and sessions keep none.
func packedResult(method op.Method, arguments []byte, spare op.Callback) *op.Packed {
	result, ok := spare.(*op.Packed)
	if !ok {
		result = new(op.Packed)
	}
	result.Of = method
	result.Arguments = append(result.Arguments[:0], arguments...)
	return result
}

// A Fetch is a run of messages out of a mailbox. It can be used again.
type Fetch struct {
	// Packed allows results to be [op.Packed]. It is only for the mailbox of a session.
	Packed   bool
	reader   pack.Reader
	Messages []Message
}

const (
	// FetchMessages is the most that one fetch should ask for.
	FetchMessages = 512
	// A fetch stops after the message that takes it past fetchBytes.
	fetchBytes = 256 << 10
)

// Read replaces Messages with up to limit of those whose sequence numbers are above after
// and at most through.
func (f *Fetch) Read(ctx context.Context, s store.Store, id store.MailboxID, after, through uint64, limit int) error {
	var (
		size    int
		problem error
	)
	f.reader.Form, f.Messages = pack.Compact, f.Messages[:0]
	err := s.Messages(ctx, id, after, through, func(seq uint64, body []byte) bool {
		if len(f.Messages) == cap(f.Messages) {
			f.Messages = append(f.Messages, Message{})[:len(f.Messages)]
		}
		f.Messages = f.Messages[:len(f.Messages)+1]
		m := &f.Messages[len(f.Messages)-1]
		f.reader.Reset(body)
		if err := m.decode(&f.reader, f.Packed); err != nil {
			problem = fmt.Errorf("decoding message %d of mailbox %d: %w", seq, id, err)
		}
		m.Sequence, size = seq, size+len(body)
		return problem == nil && size < fetchBytes && len(f.Messages) < limit
	})
	f.reader.Reset(nil)
	if err == nil {
		err = problem
	}
	return err
}
