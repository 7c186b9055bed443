package frame_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

func messages() []op.Message {
	return []op.Message{
		{Sequence: 1, Call: 1},
		{Call: 2, Criteria: []types.TpChargingEventCriteriaResult{}},
		{Sequence: 2, Call: 3, Exception: &types.Exception{Name: types.TpCommonExceptions, Type: 14, ExtraInformation: "no", Reason: "why"}},
		{
			Call: 4, ID: 4, Refs: []op.Ref{"2", "1"}, Reason: "why", Explanation: "no",
			Result: &op.CreateVoucherRes{RequestID: 4}, Failure: &op.QueryBalanceErr{QueryID: 4, Cause: 2},
		},
		{Sequence: 3, Result: &op.ReportNotification{AssignmentID: 9}},
	}
}

func TestMessagesReadBack(t *testing.T) {
	var (
		w pack.Writer
		r pack.Reader
	)
	for _, m := range messages() {
		frame.WriteMessage(&w, &m)
	}
	r.Reset(w.Bytes())
	for _, want := range messages() {
		var got frame.FromServer
		if err := got.Read(&r); err != nil || !cmp.Equal(got.Message, want) {
			t.Errorf("%v: %s", err, cmp.Diff(want, got.Message))
		}
	}
}

func TestAClientIgnoresWhatALaterServerAdds(t *testing.T) {
	for _, value := range [][]any{
		{"news", 1, []any{2}},
		{"return", 0, 0, nil, 0, "extra"},
		{"opened", map[string]any{"colour": []any{"blue"}}},
	} {
		encoded, _ := msgpack.Marshal(value)
		var (
			r   pack.Reader
			got frame.FromServer
		)
		r.Reset(encoded)
		if err := got.Read(&r); err != nil || r.More() {
			t.Errorf("%v: %v", value, err)
		}
	}
}

func FuzzFromClient(f *testing.F) {
	var w pack.Writer
	frame.WriteOpen(&w, op.Open{Token: "1.A", Ack: 1, Client: 2, Attempt: 3})
	frame.WriteCall(&w, 1, &op.QueryBalanceReq{Users: []types.TpAddress{{AddrString: "1"}}})
	frame.WriteCall(&w, 2, &op.UpdateBalanceReq{Debit: true})
	frame.WriteAck(&w, 1)
	w.Form = pack.Compact
	frame.WriteCall(&w, 3, &op.UpdateBalanceReq{Debit: true})
	frame.WriteEnd(&w)
	f.Add(w.Bytes())
	f.Add([]byte("\x94\xa4call\x01\xa1x\xdd\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, message []byte) {
		for _, form := range []pack.Form{pack.Full, pack.Compact} {
			var m frame.FromClient
			r := pack.Reader{Form: form}
			r.Reset(message)
			if err := m.Read(&r, 32); err != nil {
				if !errors.Is(err, types.ErrProtocol) {
					t.Errorf("the error is %v", err)
				}
				continue
			}
			for _, request := range m.Requests {
				if (request.Call == nil) == (request.Invalid == nil) || request.Number == 0 || r.Offset() != len(message) {
					t.Errorf("read %+v from %d of %d bytes", request, r.Offset(), len(message))
				}
			}
		}
	})
}

func FuzzFromServer(f *testing.F) {
	var w pack.Writer
	frame.WriteOpened(&w, &frame.Opened{Token: "1.A", Properties: []types.TpServiceProperty{{ServicePropertyValueList: []string{"1"}}}})
	for _, m := range messages() {
		frame.WriteMessage(&w, &m)
	}
	frame.WriteError(&w, types.ErrUnavailable, "bye")
	f.Add(w.Bytes())
	f.Fuzz(func(t *testing.T, message []byte) {
		var (
			r pack.Reader
			m frame.FromServer
		)
		r.Reset(message)
		for before := 0; r.More() && m.Read(&r) == nil; before = r.Offset() {
			if r.Offset() <= before {
				t.Fatalf("stuck at byte %d", before)
			}
		}
	})
}
