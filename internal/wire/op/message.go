package op

import "github.com/osa-am/parlay/types"

// An Open asks for a session.
type Open struct {
	// Token is empty for a new session. Messages up to Ack are not delivered again.
	Token string
	Ack   uint64
	// Client is a random number that a client keeps for as long as it lives, and
	// Attempt counts its reconnections. With Attempt 0 it takes the session over. A
	// reconnection is refused once a later one, or another client, has had the session.
	Client, Attempt uint64
}

// A Request is a call with the number that its caller gave it.
type Request struct {
	Number uint64
	Call   Call
	// Invalid is set instead of Call if the call could not be read. It says why.
	Invalid *types.Exception
	// Size is the length of the call as it was sent.
	Size int
}

// A Message is what the service has to say about one call, or one notification.
type Message struct {
	// Sequence numbers the messages that are kept until they are acknowledged.
	// It is 0 for the others.
	Sequence uint64
	// Call is the number of the call that is answered, or 0 for a notification.
	Call uint64

	// Exception is what the call raised. Otherwise it returned Criteria, if that is
	// not nil; or ID, if that is not 0; or nothing.
	Exception *types.Exception
	ID        int32
	Criteria  []types.TpChargingEventCriteriaResult

	// Result is a Res or a reportNotification, and Failure an Err. A query of several
	// users can have both, and Result comes first.
	Result, Failure Callback
	// Reason and Explanation say why there is a Failure.
	Reason      types.Reason
	Explanation string
	// Refs are the objects to try the callbacks on, in order.
	Refs []Ref
}

// Refusal returns why the call was turned down in whole or part, or "".
func (m *Message) Refusal() types.Reason {
	if m.Exception != nil {
		return m.Exception.Reason
	}
	return m.Reason
}
