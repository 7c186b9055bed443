package op

import (
	"context"
	"strings"
	"testing"

	"github.com/osa-am/parlay/types"
)

// Journals hold these numbers, so a reordered IDL must not change them.
func TestMethodNumbersArePinned(t *testing.T) {
	names := strings.Fields(`
		setCallback setCallbackWithSessionID reportNotification queryBalanceRes queryBalanceErr
		retrieveTransactionHistoryRes retrieveTransactionHistoryErr queryBalanceExpiryDateRes queryBalanceExpiryDateErr updateBalanceRes
		updateBalanceErr createVoucherRes createVoucherErr destroyVoucherRes destroyVoucherErr
		queryVoucherRes queryVoucherErr queryUserVouchersRes queryUserVouchersErr createNotification
		destroyNotification queryBalanceReq changeNotification getNotification retrieveTransactionHistoryReq
		enableNotifications disableNotifications queryBalanceExpiryDateReq updateBalanceReq createVoucherReq
		destroyVoucherReq queryVoucherReq queryUserVouchersReq paymentRes paymentErr
		queryHoldsRes debitReq creditReq refundReq transferReq
		placeHoldReq extendHoldReq captureHoldReq releaseHoldReq queryHoldsReq
		queryReferenceReq`)
	for i, name := range names {
		if m, ok := Lookup(name); !ok || m != Method(i+1) || m.String() != name {
			t.Errorf("%s is %d (%v), want %d", name, m, m, i+1)
		}
	}
	if got := Method(len(names) + 1).String(); got != "Method(47)" {
		t.Errorf("%s is not pinned", got)
	}
	if m, ok := Lookup("UpdateBalanceReq"); ok {
		t.Errorf("a Go name found %v", m)
	}
	if len(StandardCalls()) != 16 {
		t.Errorf("%d calls, want 16", len(StandardCalls()))
	}
}

func TestTraitsFollowTheDeclarations(t *testing.T) {
	for m, want := range map[Method][3]bool{ // IsCall, Writes, Asynchronous
		MethodSetCallback:        {true, true, false},
		MethodGetNotification:    {true, false, false},
		MethodQueryBalanceReq:    {true, false, true},
		MethodUpdateBalanceReq:   {true, true, true},
		MethodRefundReq:          {true, true, true},
		MethodQueryHoldsReq:      {true, false, true},
		MethodPaymentRes:         {},
		MethodUpdateBalanceRes:   {},
		MethodReportNotification: {},
		0:                        {},
		200:                      {},
	} {
		if got := [3]bool{m.IsCall(), m.Writes(), m.Asynchronous()}; got != want {
			t.Errorf("%v: got %v, want %v", m, got, want)
		}
	}
}

func TestRaises(t *testing.T) {
	if !MethodUpdateBalanceReq.Raises(types.P_UNKNOWN_SUBSCRIBER) {
		t.Error("updateBalanceReq declares P_UNKNOWN_SUBSCRIBER")
	}
	for _, m := range []Method{0, MethodCreateNotification, MethodUpdateBalanceRes, 200} {
		if m.Raises(types.P_UNAUTHORIZED_APPLICATION) {
			t.Errorf("%v does not declare P_UNAUTHORIZED_APPLICATION", m)
		}
	}
}

type voucherApp struct {
	types.IpAppAccountManager
	got DestroyVoucherErr
}

func (a *voucherApp) DestroyVoucherErr(_ context.Context, request, voucher int32, cause types.TpVoucherError) error {
	a.got = DestroyVoucherErr{request, voucher, cause}
	return nil
}

func TestInvokePassesArgumentsInOrder(t *testing.T) {
	var app voucherApp
	want := DestroyVoucherErr{RequestID: 1, VoucherID: 2, Cause: types.P_VOUCHER_SYSTEM_FAILURE}
	if err := want.Invoke(t.Context(), &app); err != nil || app.got != want {
		t.Errorf("got %+v, error %v", app.got, err)
	}
}
