package am_test

import (
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

// atNewYear starts the clock at midnight, UTC, on 1 January 2040.
func atNewYear(s *gatewaytest.Server) {
	s.Skip(time.Date(2040, 1, 1, 0, 0, 0, 0, time.UTC).Sub(s.Now()))
}

func historyErr(status types.TpTransactionHistoryStatus) func(int32) op.Callback {
	return func(id int32) op.Callback {
		return &op.RetrieveTransactionHistoryErr{RetrievalID: id, TransactionHistoryError: status}
	}
}

func TestHistoryInterval(t *testing.T) {
	f := start(t, atNewYear, func(s *gatewaytest.Server) { s.Settings.Accounts.TimeZone = "Europe/Berlin" })
	for hundredths := range int32(3) {
		f.server.Skip(time.Hour)
		f.ok(debit(rich, hundredths+1))
	}
	equal(f, f.entries(history(rich, "2040-01-01 01:00Z", "2040-01-01 02:00Z")), []string{"debit -0.01", "debit -0.02"})
	equal(f, f.entries(history(rich, "2040-01-01 01:00:00.001Z", "2040-01-01 02:59:59.999Z")), []string{"debit -0.02"})
	equal(f, f.entries(history(rich, "2040-01-01 04:00", "2040-01-01 04:00:00")), []string{"debit -0.03"})
	equal(f, f.entries(history(rich, "0001-01-01 00:00Z", "0001-01-01 00:00Z")), nil)

	f.fails(history(rich, "2040-01-02 00:00", "2040-01-01 00:00"), types.ErrInvalidInterval, historyErr(types.P_AM_TRANSACTION_INVALID_INTERVAL))
	f.raises(history(rich, "yesterday", "2040-01-01 00:00"), types.P_INVALID_TIME_AND_DATE_FORMAT)
	f.raises(history(rich, "2040-01-01 00:00", "2040-02-30 00:00"), types.P_INVALID_TIME_AND_DATE_FORMAT)
	f.raises(wholeHistory(nobody), types.P_UNKNOWN_SUBSCRIBER)
}

func TestHistoryIsNeverCut(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.HistoryEntries = 2 })
	f.ok(credit(rich+"/SMS", 1, 0))
	equal(f, len(f.entries(wholeHistory(rich))), 2)
	for range 5 {
		f.ok(debit(rich, 1))
	}
	m := f.fails(wholeHistory(rich), types.ErrTooMany, historyErr(types.P_AM_TRANSACTION_PROCESSING_ERROR))
	equal(f, m.Result, nil)
	equal(f, f.entries(wholeHistory(rich+"/SMS")), []string{"credit 0.01"})
}

func TestHistoryIsThatOfTheMomentOfTheCall(t *testing.T) {
	f := start(t)
	f.Send(debit(rich, 1), wholeHistory(rich), debit(rich, 2))
	f.Next()
	equal(f, len(f.Next().Result.(*op.RetrieveTransactionHistoryRes).TransactionHistory), 2)
}
