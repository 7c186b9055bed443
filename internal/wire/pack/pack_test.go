package pack

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/op/optest"
	"github.com/osa-am/parlay/types"
)

func debit() *op.UpdateBalanceReq {
	return &op.UpdateBalanceReq{
		User:   types.TpAddress{Plan: types.P_ADDRESS_PLAN_E164, AddrString: "+447700900001"},
		Debit:  true,
		Amount: types.TpBalanceInfo{Currency: "EUR", ValuePartB: 1000, Exponent: 2},
	}
}

const (
	userKeys   = "\xa4Plan\x05\xaaAddrString\xad+447700900001"
	amountKeys = "\xa8Currency\xa3EUR\xaaValuePartA\x00\xaaValuePartB\xcd\x03\xe8\xa8Exponent\x02"
	sparse     = "\x94\x82" + userKeys + "\xc3\x84" + amountKeys + "\x00"
)

func reader(form Form, b string) *Reader {
	r := &Reader{Form: form}
	r.Reset([]byte(b))
	return r
}

func TestExactBytes(t *testing.T) {
	for form, want := range map[Form]string{
		Compact: "\x94\x96\x05\xad+447700900001\xa0\x00\x00\xa0\xc3\x95\xa3EUR\x00\xcd\x03\xe8\x02\xa0\x00",
		Full: "\x94\x86" + userKeys + "\xa4Name\xa0\xacPresentation\x00\xa9Screening\x00\xb0SubAddressString\xa0" +
			"\xc3\x85" + amountKeys + "\xaeAdditionalInfo\xa0\x00",
	} {
		w := Writer{Form: form}
		w.Reset([]byte("kept"))
		w.Call(debit())
		if string(w.Bytes()) != "kept"+want {
			t.Errorf("form %d: wrote %q, want %q", form, w.Bytes(), want)
		}
		r := reader(form, want)
		if diff := cmp.Diff(op.Call(debit()), r.Call(op.MethodUpdateBalanceReq)); diff != "" || r.More() {
			t.Errorf("form %d: %v\n%s", form, r.Err(), diff)
		}
	}
}

func TestOptionalMembersCanBeLeftOut(t *testing.T) {
	r := reader(Full, sparse)
	if diff := cmp.Diff(op.Call(debit()), r.Call(op.MethodUpdateBalanceReq)); diff != "" || r.More() {
		t.Errorf("%v\n%s", r.Err(), diff)
	}
}

func TestOnlyOptionalMembersCanBeNilInAnArray(t *testing.T) {
	const withNils = "\x94\x96\x05\xad+447700900001\xc0\xd4\x00\x00\xc0\xc0\xc3\x95\xa3EUR\x00\xcd\x03\xe8\x02\xc0\x00"
	r := reader(Compact, withNils)
	if diff := cmp.Diff(op.Call(debit()), r.Call(op.MethodUpdateBalanceReq)); diff != "" || r.More() {
		t.Errorf("%v\n%s", r.Err(), diff)
	}
	r = reader(Compact, strings.Replace(withNils, "\xe8\x02", "\xe8\xc0", 1))
	r.Call(op.MethodUpdateBalanceReq)
	if r.Err() == nil || r.Err().Error() != "amount.Exponent: expected an integer, found nil" {
		t.Errorf("a nil Exponent: %v", r.Err())
	}
}

func TestEveryOperationRoundTrips(t *testing.T) {
	for _, form := range []Form{Full, Compact} {
		roundTrip(t, form, optest.Calls("9223372036854775807"), (*Writer).Call, readCall)
		roundTrip(t, form, optest.Callbacks(), (*Writer).Callback, (*Reader).Callback)
	}
}

func TestOnlyAStoredReferenceCanBeAString(t *testing.T) {
	for ref, isString := range map[op.Ref]bool{"": false, "7": false, "70": false, "IOR:00": true, "0": true, "007": true, "1x": true, "-1": true} {
		w := Writer{Form: Compact}
		w.Ref(ref)
		if r := reader(Compact, string(w.Bytes())); r.StoredRef() != ref || r.Err() != nil {
			t.Errorf("%q is stored as %q: %v", ref, w.Bytes(), r.Err())
		}
		r := reader(Compact, string(w.Bytes()))
		r.Ref()
		if refused := r.Err() != nil; refused != isString {
			t.Errorf("%q from a client: %v", ref, r.Err())
		}
	}
}

func TestWordsThatLookAlikeStayApart(t *testing.T) {
	words := []string{"EUR", "EGR", "EUR", "EUUR", "EGR", "main", "main", "+447700900001", "+447700900011"}
	var w Writer
	for _, word := range words {
		w.String(word)
	}
	r := reader(Full, string(w.Bytes()))
	for _, want := range words {
		if got := r.Str(); got != want {
			t.Errorf("read %q as %q", want, got)
		}
	}
}

func TestEveryPaymentOperationRoundTrips(t *testing.T) {
	user, amount := debit().User, debit().Amount
	entry := op.TpEntry{Address: "tel:+44", BalanceType: "main", TransactionID: 2, TimeStamp: "now", Kind: "debit", Change: amount, NewExpiryDate: "then"}
	holds := []op.TpHold{{Reference: "r", Address: "tel:+44", BalanceType: "SMS", Amount: amount, Deadline: "soon"}}
	for _, form := range []Form{Full, Compact} {
		roundTrip(t, form, []op.Call{
			&op.DebitReq{User: user, Amount: amount, Period: 1, Reference: "r"},
			&op.CreditReq{User: user, Amount: amount, KeepExpiry: true, Reference: "r"},
			&op.RefundReq{User: user, TransactionID: 2, Reference: "r"},
			&op.TransferReq{From: user, Amount: amount, Reference: "r"},
			&op.PlaceHoldReq{User: user, Amount: amount, Seconds: 300, Reference: "r"},
			&op.ExtendHoldReq{Reference: "r", Amount: amount, Seconds: 60},
			&op.CaptureHoldReq{Reference: "r", Amount: amount},
			&op.ReleaseHoldReq{Reference: "r", Text: "t"},
			&op.QueryHoldsReq{User: user},
			&op.QueryReferenceReq{Reference: "r"},
		}, (*Writer).Call, readCall)
		roundTrip(t, form, []op.Callback{
			&op.PaymentRes{RequestID: 1, Entries: []op.TpEntry{entry, {}}, Holds: holds, Repeated: true},
			&op.PaymentErr{RequestID: 2, Cause: 1},
			&op.QueryHoldsRes{QueryID: 3, Holds: holds, Held: amount},
		}, (*Writer).Callback, (*Reader).Callback)
	}
}

func readCall(r *Reader, m op.Method, _ op.Call) op.Call { return r.Call(m) }

func roundTrip[T interface{ Method() op.Method }](t *testing.T, form Form, ops []T, write func(*Writer, T), read func(*Reader, op.Method, T) T) {
	t.Helper()
	var spare T // at first of another method, and then of the same
	for _, want := range ops {
		w := Writer{Form: form}
		write(&w, want)
		b := string(w.Bytes())
		r := reader(form, b)
		spare = read(r, want.Method(), spare)
		if diff := cmp.Diff(want, spare); diff != "" || r.Offset() != len(b) {
			t.Errorf("%v, form %d: %v\n%s", want.Method(), form, r.Err(), diff)
		}
		for cut := range len(b) {
			r := reader(form, b[:cut])
			read(r, want.Method(), spare)
			if r.Err() == nil {
				t.Errorf("%v, form %d: read from %d of %d bytes", want.Method(), form, cut, len(b))
			}
		}
	}
}

func TestASpareKeepsNothingOfWhatItHeld(t *testing.T) {
	spare := &op.UpdateBalanceRes{Balance: types.TpBalance{UserID: types.TpAddress{Name: "earlier"}, BalanceInfo: types.TpBalanceInfo{AdditionalInfo: "earlier"}}}
	want := &op.UpdateBalanceRes{RequestID: 1, Balance: types.TpBalance{UserID: debit().User, BalanceInfo: debit().Amount}}
	const withoutOptionalMembers = "\x92\x01\x83\xa6UserID\x82" + userKeys + "\xaaStatusCode\x00\xabBalanceInfo\x84" + amountKeys
	got := reader(Full, withoutOptionalMembers).Callback(op.MethodUpdateBalanceRes, spare)
	if diff := cmp.Diff(op.Callback(want), got); diff != "" || got != spare {
		t.Errorf("the spare was used: %t\n%s", got == spare, diff)
	}
}

func TestOtherSpellingsAreRead(t *testing.T) {
	for _, edit := range [][2]string{
		{"\x05", "\xb3P_ADDRESS_PLAN_E164"},
		{"\x05", "\xd3\x00\x00\x00\x00\x00\x00\x00\x05"},
		{"\x05", "\xcf\x00\x00\x00\x00\x00\x00\x00\x05"},
		{"\x05", "\xca\x40\xa0\x00\x00"},
		{"\x05", "\xcb\x40\x14\x00\x00\x00\x00\x00\x00"},
		{"\x94\x82", "\x94\x84\xa4Name\xc0\xa9Screening\xd4\x00\x00"},
		{"\x84" + amountKeys, "\x85" + amountKeys + "\xaeAdditionalInfo\xc0"},
		{"\x94\x82", "\xdd\x00\x00\x00\x04\xde\x00\x02"},
		{"\xa4Plan", "\xdb\x00\x00\x00\x04Plan"},
		{userKeys, "\xaaAddrString\xad+447700900001\xa4Plan\x05"},
	} {
		r := reader(Full, strings.Replace(sparse, edit[0], edit[1], 1))
		if diff := cmp.Diff(op.Call(debit()), r.Call(op.MethodUpdateBalanceReq)); diff != "" {
			t.Errorf("%q: %v\n%s", edit[1], r.Err(), diff)
		}
	}
}

func TestUnknownEnumValuesAreLeftToTheService(t *testing.T) {
	var got types.TpChargingEventCriteria
	r := reader(Compact, "\x92\x91\x4d\x90")
	r.TpChargingEventCriteria(&got)
	if r.Err() != nil || got.ChargingEvents[0] != 77 {
		t.Errorf("got %+v, %v", got, r.Err())
	}
}

func TestErrorsNamePathAndCause(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(sparse, from, to, 1) }
	const update, partB = op.MethodUpdateBalanceReq, "\xcd\x03\xe8"
	for _, c := range []struct {
		method      op.Method
		input, want string
	}{
		{update, edit(partB, "\xcf\x00\x00\x00\x01\x00\x00\x00\x05"), "amount.ValuePartB: 4294967301 does not fit a 32-bit integer"},
		{update, edit(partB, "\xcf\xff\xff\xff\xff\xff\xff\xff\xff"), "amount.ValuePartB: 18446744073709551615 does not fit"},
		{update, edit(partB, "\xc0"), "amount.ValuePartB: expected an integer, found nil"},
		{update, edit(partB, "\xca\x3f\xc0\x00\x00"), "amount.ValuePartB: expected an integer, found the float 1.5"},
		{update, edit(partB, "\xd4\x00\x00"), "amount.ValuePartB: expected an integer, found undefined"},
		{update, edit("EUR", "EU\xff"), "amount.Currency: the string is not valid UTF-8"},
		{update, edit("\xc3", "\x01"), "debit: expected a boolean, found an integer"},
		{update, edit("Plan", "plan"), `user: TpAddress has no member "plan"; its members are Plan, AddrString`},
		{update, edit("ValuePartB", "ValuePartA"), "amount: TpBalanceInfo has its member ValuePartA twice"},
		{update, edit("\xa8Exponent\x02", "\xaeAdditionalInfo\xa0"), "amount: TpBalanceInfo lacks its member Exponent"},
		{update, edit("\x05", "\xa4E164"), `user.Plan: "E164" is not a TpAddressPlan`},
		{update, edit("\x94", "\x93"), "updateBalanceReq takes 4 values (user, debit, amount, period), not 3"},
		{op.MethodQueryBalanceReq, "\x91\x92\x82" + userKeys + "\x81\xa4Plan\xc2", "users[1].Plan: expected an integer, found a boolean"},
		{op.MethodQueryBalanceReq, "\x91\xdd\xff\xff\xff\xff", "users: a length of 4294967295 is declared but only 0 bytes follow"},
		{op.MethodSetCallback, "\x91\x00", "appInterface: a reference is nil or a positive integer, not 0"},
		{op.MethodSetCallback, "\x91\xa6IOR:00", "appInterface: expected an integer, found a string"},
		{op.MethodUpdateBalanceRes, "\x90", "updateBalanceRes is not a call"},
	} {
		r := reader(Full, c.input)
		if got := r.Call(c.method); got != nil || r.Err() == nil || !strings.HasPrefix(r.Err().Error(), c.want) {
			t.Errorf("got %v and %v, want %s", got, r.Err(), c.want)
		}
	}
}

func TestIntegersAgreeWithTheLibrary(t *testing.T) {
	for shift := range 64 {
		for _, n := range []int64{1<<shift - 1, 1 << shift, -1 << shift, -1<<shift - 1} {
			var want bytes.Buffer
			if err := msgpack.NewEncoder(&want).EncodeInt(n); err != nil {
				t.Fatal(err)
			}
			var w Writer
			w.Int(n)
			w.Uint(uint64(n))
			r := reader(Full, string(w.Bytes()))
			if !bytes.HasPrefix(w.Bytes(), want.Bytes()) || r.Int64() != n || r.Uint64() != uint64(n) {
				t.Errorf("%d: wrote %x, error %v", n, w.Bytes(), r.Err())
			}
			r.Rewind(0)
			r.Int32()
			if (r.Err() == nil) != (n >= math.MinInt32 && n <= math.MaxInt32) {
				t.Errorf("%d as Int32: %v", n, r.Err())
			}
			r.Rewind(0)
			r.Uint64()
			if (r.Err() == nil) != (n >= 0) {
				t.Errorf("%d as Uint64: %v", n, r.Err())
			}
		}
	}
}

func TestOnlyWholeFloatsAreIntegers(t *testing.T) {
	for f, ok := range map[float64]bool{
		0: true, -7: true, 1 << 32: true, 1 << 53: true, -(1 << 53): true,
		0.5: false, 1<<53 + 2: false, 1e300: false, math.Inf(1): false, math.NaN(): false,
	} {
		encoded, _ := msgpack.Marshal(f)
		r := reader(Full, string(encoded))
		if got := r.Int64(); (r.Err() == nil) != ok || ok && got != int64(f) {
			t.Errorf("%v: got %d, %v", f, got, r.Err())
		}
	}
}

func TestAFloat32ThatMayHaveBeenRoundedIsNoInteger(t *testing.T) {
	for f, ok := range map[float32]bool{-7: true, 1 << 24: true, 20_000_001: false, -20_000_001: false} {
		encoded, _ := msgpack.Marshal(f)
		r := reader(Full, string(encoded))
		if got := r.Int64(); (r.Err() == nil) != ok || ok && got != int64(f) {
			t.Errorf("%v: got %d, %v", f, got, r.Err())
		}
	}
}

func TestSkip(t *testing.T) {
	for input, ok := range map[string]bool{
		"\xc0": true, "\xcb12345678": true, "\xc4\x02ab": true, "\xd5\x01ab": true, "\xc7\x01\x01a": true,
		"\x91\x81\x01\x02": true, "\x91\x91\x90": false, "\x81\x91\x90\x01": false,
		"": false, "\xc1": false, "\xcb1234567": false, "\xc6\xff\xff\xff\xff": false, "\xd5\x01a": false,
		"\x81\x01": false, "\xdf\x7f\xff\xff\xff": false, "\xa2a": false,
	} {
		r := reader(Full, input)
		r.Skip(2)
		if (r.Err() == nil) != ok || r.More() {
			t.Errorf("%q: error %v, offset %d", input, r.Err(), r.Offset())
		}
	}
}

func TestOnlyTheValueIsAllocated(t *testing.T) {
	r, w, call := reader(Full, sparse), Writer{}, debit()
	allocs := testing.AllocsPerRun(100, func() {
		w.Reset(w.Bytes()[:0])
		w.Call(call)
		r.Reset(w.Bytes())
		r.Skip(2)
		r.Rewind(0)
		r.Call(op.MethodUpdateBalanceReq)
	})
	if allocs > 2 || r.Err() != nil {
		t.Errorf("%v allocations for a struct and an address; error %v", allocs, r.Err())
	}
}

// Whatever is read as an operation is one well-formed value and survives being
// written again.
func FuzzReader(f *testing.F) {
	for _, form := range []Form{Full, Compact} {
		for _, c := range optest.Calls("1") {
			w := Writer{Form: form}
			w.Call(c)
			f.Add(byte(c.Method()), byte(form), w.Bytes())
		}
		for _, c := range optest.Callbacks() {
			w := Writer{Form: form}
			w.Callback(c)
			f.Add(byte(c.Method()), byte(form), w.Bytes())
		}
	}
	f.Fuzz(func(t *testing.T, method, form byte, input []byte) {
		r := reader(Form(form%2), string(input))
		r.Skip(32)
		end, skipErr := r.Offset(), r.Err()
		r.Rewind(0)
		if c := r.Call(op.Method(method)); c != nil {
			roundTrip(t, r.Form, []op.Call{c}, (*Writer).Call, readCall)
		} else {
			r.Rewind(0)
			r.Callback(op.Method(method), nil)
		}
		if r.Err() == nil && (skipErr != nil || end != r.Offset()) {
			t.Errorf("read to %d, but Skip got to %d with %v", r.Offset(), end, skipErr)
		}
	})
}

func BenchmarkDebit(b *testing.B) {
	for form, name := range []string{"full", "compact"} {
		w, r, call := Writer{Form: Form(form)}, Reader{Form: Form(form)}, debit()
		w.Call(call)
		b.Run("write/"+name, func(b *testing.B) {
			for b.Loop() {
				w.Reset(w.Bytes()[:0])
				w.Call(call)
			}
		})
		b.Run("read/"+name, func(b *testing.B) {
			for b.Loop() {
				r.Reset(w.Bytes())
				r.Call(op.MethodUpdateBalanceReq)
			}
		})
	}
}
