package delivery

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
)

// The fixtures have the other parts of a message.
func TestTheStoredBytesOfAHistoryRequest(t *testing.T) {
	const stored = "\x07\x08\x03\x90" + // call, ID, lane, objects
		"\x04\xa7tel:+44\xa3EUR\xa3SMS\x09\x01\x02" + // historyPart
		"\x05\xa3#ID" // identityPart
	want := Message{Message: op.Message{Call: 7, ID: 8}, Lane: 3, History: &HistoryRequest{
		Address: "tel:+44", Currency: "EUR", BalanceType: "SMS", Through: 9, From: time.UnixMilli(1), To: time.UnixMilli(2), Identity: "#ID",
	}}
	w, r := pack.Writer{Form: pack.Compact}, pack.Reader{Form: pack.Compact}
	want.Encode(&w)
	if got := string(w.Bytes()); got != stored {
		t.Errorf("got %q", got)
	}
	var got Message
	r.Reset([]byte(stored))
	err := got.decode(&r, false)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}
