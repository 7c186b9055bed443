package frame

import (
	"errors"
	"fmt"
	"strings"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// WriteOpened writes ["opened", {…}].
func WriteOpened(w *pack.Writer, o *Opened) {
	begin(w, kindOpened, 1)
	numbers := o.numbers()
	w.Map(len(numbers) + 3)
	w.String("token")
	w.String(o.Token)
	for _, n := range numbers {
		w.String(n.key)
		w.Uint(*n.value)
	}
	w.String("properties")
	w.Array(len(o.Properties))
	for i := range o.Properties {
		w.TpServiceProperty(&o.Properties[i])
	}
	w.String("interfaces")
	w.Array(len(o.Interfaces))
	for _, name := range o.Interfaces {
		w.String(name)
	}
}

type namedNumber struct {
	key   string
	value *uint64
}

func (o *Opened) numbers() []namedNumber {
	return []namedNumber{
		{"lastCall", &o.LastCall}, {"lastSequence", &o.LastSequence},
		{"maxMessage", &o.MaxMessage}, {"maxInFlight", &o.MaxInFlight}, {"pingInterval", &o.PingInterval},
	}
}

// WriteMessage writes the values of a message: its return or exception, if it answers
// a call, and then its callbacks.
func WriteMessage(w *pack.Writer, m *op.Message) {
	switch {
	case m.Exception != nil:
		begin(w, kindException, 3)
		w.Uint(m.Sequence)
		w.Uint(m.Call)
		writeException(w, m.Exception)
	case m.Call != 0:
		begin(w, kindReturn, 4)
		w.Uint(m.Sequence)
		w.Uint(m.Call)
		writeResult(w, m)
		w.Uint(count(m.Result) + count(m.Failure))
	}
	if m.Result != nil {
		writeCallback(w, m, m.Result)
		w.Nil()
	}
	if m.Failure != nil {
		writeCallback(w, m, m.Failure)
		writeCause(w, 2, m.Reason, m.Explanation)
	}
}

func count(c op.Callback) uint64 {
	if c == nil {
		return 0
	}
	return 1
}

func writeResult(w *pack.Writer, m *op.Message) {
	switch {
	case m.Criteria != nil:
		w.Array(len(m.Criteria))
		for i := range m.Criteria {
			w.TpChargingEventCriteriaResult(&m.Criteria[i])
		}
	case m.ID != 0:
		w.Int(int64(m.ID))
	default:
		w.Nil()
	}
}

func writeCallback(w *pack.Writer, m *op.Message, callback op.Callback) {
	begin(w, kindCallback, 6)
	w.Uint(m.Sequence)
	w.Uint(m.Call)
	w.Array(len(m.Refs))
	for _, ref := range m.Refs {
		w.Ref(ref)
	}
	w.String(callback.Method().String())
	if packed, ok := callback.(*op.Packed); ok {
		w.Raw(packed.Arguments)
		return
	}
	w.Callback(callback)
}

// writeCause starts a map of n keys with the two that say why.
func writeCause(w *pack.Writer, n int, reason types.Reason, text string) {
	w.Map(n)
	w.String("Reason")
	w.String(string(reason))
	w.String("ExtraInformation")
	w.String(strings.ToValidUTF8(text, "?"))
}

func writeException(w *pack.Writer, e *types.Exception) {
	writeCause(w, 4, e.Reason, e.ExtraInformation)
	w.String("Name")
	w.String(string(e.Name))
	w.String("ExceptionType")
	w.Int(int64(e.Type))
}

// WriteEnded writes ["ended"].
func WriteEnded(w *pack.Writer) { begin(w, kindEnded, 0) }

// WriteError writes ["error", {Reason, ExtraInformation}].
func WriteError(w *pack.Writer, reason types.Reason, text string) {
	begin(w, kindError, 1)
	writeCause(w, 2, reason, text)
}

// ErrEnded is how [FromServer.Read] reports ["ended"].
var ErrEnded = errors.New("the session has been ended")

// FromServer is an Opened, or a return with its callbacks, or a notification. It is empty
// for a kind of value that a later server has added.
type FromServer struct {
	Opened  *Opened
	Message op.Message
}

// laterNesting bounds what a later version may have added to a value.
const laterNesting = 64

// Read replaces m with the next values in r, and reuses the slice of its references.
// An ["error"] is returned as one that matches its reason.
func (m *FromServer) Read(r *pack.Reader) (err error) {
	*m = FromServer{Message: op.Message{Refs: m.Message.Refs[:0]}}
	for follow := uint64(1); follow > 0 && err == nil; follow-- {
		fields, read := r.Array()-1, 0
		switch string(r.Name()) {
		case kindReturn:
			read = 4
			m.Message.Sequence, m.Message.Call = r.Uint64(), r.Uint64()
			readResult(r, &m.Message)
			follow += min(r.Uint64(), 2)
		case kindCallback:
			read = 6
			m.Message.Sequence, m.Message.Call = r.Uint64(), r.Uint64()
			readCallback(r, &m.Message)
		case kindException:
			read = 3
			m.Message.Sequence, m.Message.Call = r.Uint64(), r.Uint64()
			m.Message.Exception = readException(r)
		case kindOpened:
			read = 1
			m.Opened = readOpened(r)
		case kindError:
			read = 1
			cause := readException(r)
			err = cause.Reason.Errorf("%s", cause.ExtraInformation)
		case kindEnded:
			err = ErrEnded
		}
		if fields < read {
			r.Fail(fmt.Errorf("a value has %d fields instead of %d", fields, read))
		}
		for range fields - read {
			r.Skip(laterNesting)
		}
		if r.Err() != nil {
			return types.ErrProtocol.Errorf("the server sent a malformed value: %v", r.Err())
		}
	}
	return err
}

func readOpened(r *pack.Reader) *Opened {
	o := new(Opened)
	numbers := make(map[string]*uint64)
	for _, n := range o.numbers() {
		numbers[n.key] = n.value
	}
	for range r.Map() {
		switch key := string(r.Name()); {
		case numbers[key] != nil:
			*numbers[key] = r.Uint64()
		case key == "token":
			o.Token = r.Str()
		case key == "properties":
			o.Properties = readList(r, (*pack.Reader).TpServiceProperty)
		case key == "interfaces":
			o.Interfaces = readList(r, (*pack.Reader).Text)
		default:
			r.Skip(laterNesting)
		}
	}
	return o
}

func readList[T any](r *pack.Reader, read func(*pack.Reader, *T)) []T {
	list := []T{}
	for n := r.Array(); n > 0 && r.Err() == nil; n-- {
		var v T
		read(r, &v)
		list = append(list, v)
	}
	return list
}

func readResult(r *pack.Reader, m *op.Message) {
	if r.Nil() || r.Err() != nil {
		return
	}
	at := r.Offset()
	m.ID = r.Int32()
	if r.Err() != nil {
		r.Rewind(at)
		m.Criteria = readList(r, (*pack.Reader).TpChargingEventCriteriaResult)
	}
}

func readCallback(r *pack.Reader, m *op.Message) {
	m.Refs = m.Refs[:0]
	for n := r.Array(); n > 0 && r.Err() == nil; n-- {
		m.Refs = append(m.Refs, r.Ref())
	}
	method, _ := op.Lookup(string(r.Name()))
	callback := r.Callback(method, nil)
	if r.Nil() {
		m.Result = callback
		return
	}
	cause := readException(r)
	m.Failure, m.Reason, m.Explanation = callback, cause.Reason, cause.ExtraInformation
}

func readException(r *pack.Reader) *types.Exception {
	e := new(types.Exception)
	for range r.Map() {
		switch string(r.Name()) {
		case "Name":
			e.Name = types.ExceptionName(r.Str())
		case "ExceptionType":
			e.Type = types.ExceptionType(r.Int32())
		case "ExtraInformation":
			e.ExtraInformation = r.Str()
		case "Reason":
			e.Reason = types.Reason(r.Str())
		default:
			r.Skip(laterNesting)
		}
	}
	return e
}
