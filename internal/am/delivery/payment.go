package delivery

import (
	"cmp"
	"encoding/binary"
	"errors"
	"time"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// The outcome of an ordinary debit or credit has a short form on disk, because every
// referenced one leaves it in the journal. It takes a third of the room of a resultPart.
//
// It is a string of bytes, then the address, the balance type, the text and the application.
// The bytes are five varints and the currency: the telephone number or 0, the transaction ID,
// the time in Unix milliseconds, the change and the balance. The address is empty if there is
// a number, and the balance type if it is the main one.

func kindOf(change types.Amount) string {
	if change < 0 {
		return string(types.KindDebit)
	}
	return string(types.KindCredit)
}

// encodeUpdate writes an updatePart, and reports whether m's result fits one.
func (m *Message) encodeUpdate(w *pack.Writer) bool {
	res, ok := m.Result.(*op.PaymentRes)
	if !ok || len(res.Entries) != 1 || len(res.Holds) > 0 || res.Repeated {
		return false
	}
	e := &res.Entries[0]
	at, timeErr := types.ParseTime(e.TimeStamp, nil)
	change, changeErr := e.Change.Amount()
	balance, balanceErr := e.Balance.Amount()
	if cmp.Or(timeErr, changeErr, balanceErr) != nil || e.Kind != kindOf(change) || e.NewExpiryDate != "" {
		return false
	}
	number, address := splitTelephone(e.Address)
	numbers := make([]byte, 0, 64)
	for _, n := range [...]int64{number, int64(e.TransactionID), at.UnixMilli(), int64(change), int64(balance)} {
		numbers = binary.AppendVarint(numbers, n)
	}
	balanceType := e.BalanceType
	if balanceType == types.MainBalance {
		balanceType = ""
	}
	w.Uint(updatePart)
	w.String(string(append(numbers, e.Change.Currency...)))
	w.String(address)
	w.String(balanceType)
	w.String(e.Change.AdditionalInfo)
	w.String(e.Application)
	return true
}

// splitTelephone returns the number of a telephone address, or else the address.
func splitTelephone(address string) (number int64, other string) {
	if number := store.PackNumber(address); number != 0 {
		return int64(number), ""
	}
	return 0, address
}

// decodeUpdate reads an updatePart. It reuses spare if that is a paymentRes.
func (m *Message) decodeUpdate(r *pack.Reader, spare op.Callback) {
	var numbers [5]int64
	rest := r.Name()
	for i := range numbers {
		var size int
		numbers[i], size = binary.Varint(rest)
		if size <= 0 {
			r.Fail(errors.New("the numbers of a debit or a credit are cut short"))
			return
		}
		rest = rest[size:]
	}
	number, id, at, change, balance := numbers[0], int32(numbers[1]), time.UnixMilli(numbers[2]), types.Amount(numbers[3]), types.Amount(numbers[4])
	currency := string(rest)
	e := op.TpEntry{TransactionID: id, TimeStamp: types.FormatTime(at), Kind: kindOf(change), Change: change.Info(currency), Balance: balance.Info(currency)}
	e.Address = r.Str()
	if number != 0 {
		e.Address = store.UnpackNumber(uint64(number))
	}
	e.BalanceType = cmp.Or(r.Str(), types.MainBalance)
	e.Change.AdditionalInfo = r.Str()
	e.Application = r.Str()

	res, ok := spare.(*op.PaymentRes)
	if !ok {
		res = new(op.PaymentRes)
	}
	*res = op.PaymentRes{RequestID: m.ID, Entries: append(res.Entries[:0], e)}
	m.Result = res
}
