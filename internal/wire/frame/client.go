package frame

import (
	"fmt"
	"slices"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// WriteOpen writes ["open", {token, ack, client, attempt}], without what is zero.
func WriteOpen(w *pack.Writer, o op.Open) {
	begin(w, kindOpen, 1)
	numbers := slices.DeleteFunc(openNumbers(&o), func(n namedNumber) bool { return *n.value == 0 })
	w.Map(len(numbers) + min(len(o.Token), 1))
	if o.Token != "" {
		w.String("token")
		w.String(o.Token)
	}
	for _, n := range numbers {
		w.String(n.key)
		w.Uint(*n.value)
	}
}

func openNumbers(o *op.Open) []namedNumber {
	return []namedNumber{{"ack", &o.Ack}, {"client", &o.Client}, {"attempt", &o.Attempt}}
}

// WriteCall writes ["call", number, method, arguments].
func WriteCall(w *pack.Writer, number uint64, call op.Call) {
	begin(w, kindCall, 3)
	w.Uint(number)
	w.String(call.Method().String())
	w.Call(call)
}

// WriteAck writes ["ack", sequence].
func WriteAck(w *pack.Writer, seq uint64) {
	begin(w, kindAck, 1)
	w.Uint(seq)
}

// WriteEnd writes ["end"].
func WriteEnd(w *pack.Writer) { begin(w, kindEnd, 0) }

// FromClient is one message of a client.
type FromClient struct {
	Open     *op.Open
	Requests []op.Request
	Ack      uint64
	End      bool

	// blankToken says that Open has the key "token", with nil or an empty string.
	blankToken bool
}

// Read replaces m with the values in r. A call that is well formed but cannot be
// made becomes an invalid request. Anything else that is wrong fails the whole
// message with [types.ErrProtocol].
func (m *FromClient) Read(r *pack.Reader, nesting int) error {
	*m = FromClient{Requests: m.Requests[:0]}
	for start := 0; start == 0 || r.More(); start = r.Offset() {
		m.readValue(r, start == 0, nesting)
		if r.Err() != nil {
			return types.ErrProtocol.Errorf("the value at byte %d is malformed: %v", start, r.Err())
		}
	}
	if m.blankToken && slices.ContainsFunc(m.Requests, changesAnAccount) {
		// The client meant to resume, and a new session would apply its resent calls again.
		return types.ErrProtocol.Errorf("open.token is nil or empty, and changes follow; resume with the session's token, or leave the key out for a new session")
	}
	return nil
}

func changesAnAccount(r op.Request) bool {
	return r.Call != nil && r.Call.Method().Writes() && r.Call.Method().Asynchronous()
}

func (m *FromClient) readValue(r *pack.Reader, first bool, nesting int) {
	start := r.Offset()
	fields := r.Array() - 1
	if fields < 0 || m.End {
		r.Fail(fmt.Errorf("it is empty or follows %q", kindEnd))
	}
	switch kind := r.Name(); {
	case string(kind) == kindCall && fields == 3:
		request := readCall(r, nesting)
		request.Size = r.Offset() - start
		m.Requests = append(m.Requests, request)
	case string(kind) == kindAck && fields == 1:
		m.Ack = max(m.Ack, r.Uint64())
	case string(kind) == kindOpen && fields == 1 && first:
		m.readOpen(r)
	case string(kind) == kindEnd && fields == 0:
		m.End = true
	default:
		r.Fail(fmt.Errorf("%.32q with %d fields is not expected here", kind, fields))
	}
}

func (m *FromClient) readOpen(r *pack.Reader) {
	m.Open = new(op.Open)
	numbers := openNumbers(m.Open)
	for range r.Map() {
		key := string(r.Name())
		number := slices.IndexFunc(numbers, func(n namedNumber) bool { return n.key == key })
		switch {
		case key == "token":
			if !r.Nil() {
				m.Open.Token = r.Str()
			}
			m.blankToken = m.Open.Token == ""
		case number < 0:
			// A misspelt token would open a new session, and apply resent calls again.
			r.Fail(fmt.Errorf("%q has no key %.32q; its keys are token, ack, client and attempt", kindOpen, key))
			return
		case !r.Nil():
			*numbers[number].value = r.Uint64()
		}
		if r.Err() != nil {
			r.Within(kindOpen + "." + key)
			return
		}
	}
}

func readCall(r *pack.Reader, nesting int) op.Request {
	number := r.Int64()
	if number < 1 {
		r.Fail(fmt.Errorf("the call number %d is not above 0", number))
	}
	request, name := op.Request{Number: uint64(number)}, r.Name()
	if r.Err() != nil {
		return request
	}
	arguments := r.Offset()
	if method, known := op.Lookup(string(name)); known && method.IsCall() {
		request.Call = r.Call(method)
		if r.Err() == nil {
			return request
		}
		request.Call, request.Invalid = nil, invalid(types.P_TASK_REFUSED, types.ErrInvalidArgument, r.Err().Error())
	} else {
		request.Invalid = invalid(types.P_METHOD_NOT_SUPPORTED, types.ErrNotSupported, fmt.Sprintf("the server has no method %.64q", name))
	}
	r.Rewind(arguments)
	r.Skip(nesting - 1)
	return request
}

func invalid(kind types.ExceptionType, reason types.Reason, text string) *types.Exception {
	return &types.Exception{Name: types.TpCommonExceptions, Type: kind, ExtraInformation: text, Reason: reason}
}
