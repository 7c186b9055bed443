package am_test

import (
	"strconv"
	"testing"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

func TestAllFiveEvents(t *testing.T) {
	f := start(t)
	f.ok(everyEvent(poor))
	other := f.under("other", types.Agreement{})
	for _, call := range []op.Call{debit(poor, 150), debit(poor, 1), debit(poor, 1), credit(poor, 2, 0), debit(poor, 100)} {
		other.ok(call)
	}
	other.Call(debit(poor, 1))
	f.amend(poor, operator.Amendment{Disabled: new(true)})
	f.expect(
		"CHARGING 1.00", "CHARGING 0.99", "ACCOUNT_LOW 0.99", "CHARGING 0.98", "RECHARGING 1.00",
		"CHARGING 0.00", "ACCOUNT_LOW 0.00", "ACCOUNT_ZERO 0.00", "ACCOUNT_DISABLED 0.00",
	)
	other.expect()
}

func TestAnAccountsOwnThreshold(t *testing.T) {
	f := start(t)
	f.ok(create("*", low))
	f.amend(rich, operator.Amendment{Low: new(100 * types.Unit)})
	f.amend(poor, operator.Amendment{Low: new(types.Amount(0))})
	f.ok(debit(rich, 1))
	f.ok(debit(poor, 250))
	f.expect("ACCOUNT_LOW 99.99")
}

func TestTheOutcomeComesBeforeItsEvents(t *testing.T) {
	f := start(t)
	f.ok(everyEvent(rich))
	f.Send(debit(rich, 1))
	equal(f, []op.Method{f.Next().Result.Method(), f.Next().Result.Method()}, []op.Method{op.MethodUpdateBalanceRes, op.MethodReportNotification})
}

func TestRangesAndBalanceTypes(t *testing.T) {
	f := start(t)
	id := func(addresses ...string) int32 {
		return f.ok(&op.CreateNotification{ChargingEventCriteria: criteria(addresses, recharging, stopped)}).ID
	}
	overlapping, tooShort, exact := id("+44770090*", "+4477009000??", rich), id("+4477009000?"), id("+44770090000?")
	sms, every := id(rich+"/sms"), id(rich+"/*")
	f.restart()
	f.ok(credit(rich, 1, 0))
	equal(f, f.assignments(), []int32{overlapping, exact, every})
	f.ok(credit(rich+"/SMS", 1, 0))
	equal(f, f.assignments(), []int32{sms, every})
	f.ok(&op.DestroyNotification{AssignmentID: tooShort})
	f.ok(&op.DestroyNotification{AssignmentID: overlapping})
	f.amend(rich, operator.Amendment{Disabled: new(true)})
	equal(f, f.assignments(), []int32{exact, sms, every})
}

func TestEqualCriteriaShareAnIDAndStackCallbacks(t *testing.T) {
	f := start(t)
	first := f.ok(&op.CreateNotification{AppAccountManager: "2", ChargingEventCriteria: criteria([]string{rich, poor}, charging, low)})
	second := f.ok(&op.CreateNotification{AppAccountManager: "3", ChargingEventCriteria: criteria([]string{"447700900002", rich, rich}, low, charging)})
	equal(f, second.ID, first.ID)
	f.ok(debit(rich, 1))
	told := f.Notifications()
	equal(f, len(told), 1)
	equal(f, told[0].Refs, []op.Ref{"3", "2", "1"})

	other := f.ok(create(rich, charging)).ID
	f.raises(&op.ChangeNotification{AssignmentID: other, EventCriteria: criteria([]string{poor, rich}, charging, low)}, types.P_INVALID_CRITERIA)
	f.ok(&op.ChangeNotification{AssignmentID: other, EventCriteria: criteria([]string{rich}, charging)})
}

func TestCallbackStackIsNewestFirst(t *testing.T) {
	f := start(t)
	for _, ref := range []op.Ref{"2", "3", "2"} {
		f.ok(&op.SetCallback{AppInterface: ref})
	}
	equal(f, f.ok(debit(rich, 1)).Refs, []op.Ref{"2", "3", "1"})
	for n := range 20 {
		f.ok(&op.SetCallback{AppInterface: op.Ref(strconv.Itoa(100 + n))})
	}
	refs := f.ok(query(rich)).Refs
	equal(f, []op.Ref{refs[0], refs[len(refs)-1]}, []op.Ref{"119", "104"})
}

func TestCriteriaThatAreRefused(t *testing.T) {
	f := start(t)
	id := f.ok(create(poor, zero)).ID
	for want, given := range map[types.ExceptionName][]types.TpChargingEventCriteria{
		types.P_INVALID_CRITERIA:   {criteria(nil, charging), criteria([]string{rich})},
		types.P_INVALID_EVENT_TYPE: {criteria([]string{rich}, 5), criteria([]string{rich}, charging, -1)},
		types.P_INVALID_ADDRESS:    {criteria([]string{"+44*77"}, charging)},
		types.P_UNKNOWN_SUBSCRIBER: {criteria([]string{rich, nobody}, charging), criteria([]string{"+44*/Data"}, charging)},
	} {
		for _, c := range given {
			f.raises(&op.CreateNotification{ChargingEventCriteria: c}, want)
			f.raises(&op.ChangeNotification{AssignmentID: id, EventCriteria: c}, want)
		}
	}
	equal(f, f.ok(new(op.GetNotification)).Criteria, []types.TpChargingEventCriteriaResult{{ChargingEventCriteria: criteria([]string{poor}, zero), AssignmentID: id}})

	other := open(t, f.server, f.config)
	other.raises(&op.DestroyNotification{AssignmentID: id}, types.P_INVALID_ASSIGNMENT_ID)
	other.raises(&op.ChangeNotification{AssignmentID: id, EventCriteria: criteria([]string{rich}, low)}, types.P_INVALID_ASSIGNMENT_ID)
}

func TestNetworkNotifications(t *testing.T) {
	f := start(t)
	first := f.provide("demo", "+44770090*", charging)
	second := f.provide("demo", rich, charging, zero)
	id := f.ok(&op.EnableNotifications{AppAccountManager: "2"}).ID
	equal(f, f.ok(&op.EnableNotifications{AppAccountManager: "3"}).ID, id)
	stranger := f.under("stranger", types.Agreement{})
	stranger.ok(new(op.EnableNotifications))

	stranger.ok(debit(rich, 1))
	told := f.Notifications()
	equal(f, len(told), 1)
	equal(f, told[0].Refs, []op.Ref{"3", "2", "1"})
	stranger.expect()

	f.restart()
	equal(f, len(f.ok(new(op.GetNotification)).Criteria), 0)
	f.raises(&op.DestroyNotification{AssignmentID: id}, types.P_INVALID_ASSIGNMENT_ID)
	f.raises(&op.ChangeNotification{AssignmentID: id, EventCriteria: criteria([]string{rich}, low)}, types.P_INVALID_ASSIGNMENT_ID)
	f.raises(create("+4477*", charging, low), types.P_INVALID_CRITERIA)
	f.ok(create("+4477*", low))
	f.ok(create(rich+"/SMS", charging))

	for _, p := range []catalog.Provision{first, second} {
		f.must(f.server.Operator.Withdraw(t.Context(), p.ID))
	}
	f.ok(debit(rich, 1))
	f.expect()
}

func TestWatchedAddressesAreLimited(t *testing.T) {
	f := start(t, func(s *gatewaytest.Server) { s.Settings.Limits.WatchedAddresses = 2 })
	id := f.ok(&op.CreateNotification{ChargingEventCriteria: criteria([]string{rich, poor}, charging)}).ID
	other := open(t, f.server, f.config)
	other.refuses(create(rich, low), "chargingEventCriteria", types.ErrTooMany)
	f.ok(&op.DestroyNotification{AssignmentID: id})
	other.ok(create(rich, low))
}
