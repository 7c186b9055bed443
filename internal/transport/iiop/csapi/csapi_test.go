package csapi

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/fw"
	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
	"github.com/osa-am/parlay/internal/transport/iiop/orb"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/op/optest"
	"github.com/osa-am/parlay/types"
)

func sampleRef() op.Ref {
	return cdr.IOR{TypeID: fw.IpAppAccountManagerType, Profiles: []cdr.Tagged{{Data: []byte("abc")}}}.Ref()
}

func TestExactBytes(t *testing.T) {
	var e cdr.Encoder
	WriteCall(&e, &op.UpdateBalanceReq{
		User: types.TpAddress{Plan: types.P_ADDRESS_PLAN_E164, AddrString: "+44"}, Debit: true,
		Amount: types.TpBalanceInfo{Currency: "EUR", ValuePartA: 1, ValuePartB: -1, Exponent: 2}, Period: 30,
	})
	const empty = "\x00\x00\x00\x01\x00"
	const want = "\x00\x00\x00\x05" + "\x00\x00\x00\x04+44\x00" + empty + "\x00\x00\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00" + empty +
		"\x01\x00\x00" +
		"\x00\x00\x00\x04EUR\x00" + "\x00\x00\x00\x01" + "\xff\xff\xff\xff" + "\x00\x00\x00\x02" + empty + "\x00\x00\x00" +
		"\x00\x00\x00\x1e"
	if string(e.Buf) != want {
		t.Errorf("got  %q\nwant %q", e.Buf, want)
	}
}

func roundTrip[T interface{ Method() op.Method }](t *testing.T, want T, write func(*cdr.Encoder, T), read func(*cdr.Decoder, op.Method) T) {
	t.Helper()
	for _, little := range []bool{false, true} {
		e := cdr.Encoder{Little: little}
		write(&e, want)
		d := cdr.NewDecoder(e.Buf, 0, little, nil)
		if diff := cmp.Diff(want, read(&d, want.Method())); diff != "" || d.Err() != nil {
			t.Errorf("%v: %v\n%s", want.Method(), d.Err(), diff)
		}
		if len(e.Buf) > 0 {
			d = cdr.NewDecoder(e.Buf[:len(e.Buf)-1], 0, little, nil)
			read(&d, want.Method())
			if d.Err() == nil {
				t.Errorf("%v is read without its last byte", want.Method())
			}
		}
	}
}

func TestEveryOperationRoundTrips(t *testing.T) {
	for _, c := range optest.Calls(sampleRef()) {
		roundTrip(t, c, WriteCall, readCall)
	}
	for _, c := range optest.Callbacks() {
		roundTrip(t, c, WriteCallback, readCallback)
	}
}

func TestOnlyDeclaredExceptionsAreRaised(t *testing.T) {
	unknown := &types.Exception{Name: types.P_UNKNOWN_SUBSCRIBER, ExtraInformation: "who?"}
	for method, want := range map[op.Method]*types.Exception{
		op.MethodQueryBalanceReq: unknown,
		op.MethodGetNotification: {Name: types.TpCommonExceptions, Type: types.P_TASK_REFUSED, ExtraInformation: "P_UNKNOWN_SUBSCRIBER: who?"},
	} {
		user, _ := errors.AsType[*orb.UserException](raiseIf(unknown, method.Raises))
		user.Members = cdr.Open(cdr.Encapsulate(user.Write))
		if got, _ := errors.AsType[*types.Exception](caught(user)); got == nil || *got != *want {
			t.Errorf("%v: got %v, want %v", method, got, want)
		}
	}
	if err := raise(unknown); !errors.Is(err, orb.Unknown) {
		t.Errorf("with nothing declared: %v", err)
	}
}

// Whatever is read as an operation survives being written again.
func FuzzCDR(f *testing.F) {
	for _, c := range optest.Calls(sampleRef()) {
		f.Add(byte(c.Method()), cdr.Encapsulate(func(e *cdr.Encoder) { WriteCall(e, c) }))
	}
	for _, c := range optest.Callbacks() {
		f.Add(byte(c.Method()), cdr.Encapsulate(func(e *cdr.Encoder) { WriteCallback(e, c) }))
	}
	f.Fuzz(func(t *testing.T, method byte, input []byte) {
		d := cdr.Open(input)
		if c := readCall(d, op.Method(method)); c != nil && d.Err() == nil {
			roundTrip(t, c, WriteCall, readCall)
		}
		if c := readCallback(d, op.Method(method)); c != nil && d.Err() == nil {
			roundTrip(t, c, WriteCallback, readCallback)
		}
	})
}
