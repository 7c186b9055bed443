package delivery

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// debited converts its entry from a struct of its own, so that it stops compiling when TpEntry gains a member
// which the short form would lose.
func debited() *op.PaymentRes {
	entry := op.TpEntry(struct {
		Address, BalanceType string
		TransactionID        int32
		TimeStamp, Kind      string
		Change, Balance      types.TpBalanceInfo
		NewExpiryDate        string
		RelatedID            int32
		Application          string
	}{"tel:+447700900001", "main", 2, "2026-12-20 10:00:00.123Z", "debit", types.Amount(-1000).Info("EUR"), types.Amount(999_000).Info("EUR"), "", 0, "shop"})
	return &op.PaymentRes{RequestID: 7, Entries: []op.TpEntry{entry}}
}

func encode(res *op.PaymentRes) []byte {
	w := pack.Writer{Form: pack.Compact}
	(&Message{Message: op.Message{Call: 7, ID: 7, Result: res}}).Encode(&w)
	return w.Bytes()
}

func TestTheStoredBytesOfADebit(t *testing.T) {
	const want = "\x07\x07\x00\x90\x06" + // call, ID, lane, objects, updatePart
		"\xb5" + "\xc2\xe2\xec\xd0\x87\x1a" + "\x04" + "\xf6\xd5\xa6\xae\xd2\x68" + "\xcf\x0f" + "\xb0\xf9\x79" + "EUR" +
		"\xa0\xa0\xa0\xa4shop"
	if got := string(encode(debited())); got != want {
		t.Errorf("got %q", got)
	}
}

func TestEveryPaymentResReadsBack(t *testing.T) {
	var got Message // reused, as a Fetch does
	for name, edit := range map[string]func(*op.PaymentRes, *op.TpEntry){
		"a debit":  func(*op.PaymentRes, *op.TpEntry) {},
		"a credit": func(_ *op.PaymentRes, e *op.TpEntry) { e.Kind, e.Change = "credit", types.MaxAmount.Info("EUR") },
		"a refund": func(_ *op.PaymentRes, e *op.TpEntry) {
			e.Kind, e.Change, e.RelatedID = "refund", types.Unit.Info("EUR"), 1
		},
		"a text":     func(_ *op.PaymentRes, e *op.TpEntry) { e.Change.AdditionalInfo = "café" },
		"SIP, SMS":   func(_ *op.PaymentRes, e *op.TpEntry) { e.Address, e.BalanceType = "sip:ann@example.com", "SMS" },
		"a new date": func(_ *op.PaymentRes, e *op.TpEntry) { e.NewExpiryDate = "2027-01-01 00:00:00.000Z" },
		"a repeat":   func(res *op.PaymentRes, _ *op.TpEntry) { res.Repeated = true },
		"a hold":     func(res *op.PaymentRes, _ *op.TpEntry) { res.Holds = []op.TpHold{{Reference: "r"}} },
		"two":        func(res *op.PaymentRes, e *op.TpEntry) { res.Entries = append(res.Entries, *e) },
	} {
		want := debited()
		edit(want, &want.Entries[0])
		r := pack.Reader{Form: pack.Compact}
		r.Reset(encode(want))
		err := got.decode(&r, false)
		if diff := cmp.Diff(op.Callback(want), got.Result); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}
