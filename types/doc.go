// Package types is the vocabulary of the Account Management SCF.
//
// The Tp* data, the P_* constants and the Ip* interfaces keep the standard's
// names and are generated from the IDL. They are what travels on the wire.
//
// The other types are checked forms of the same things: an [Amount] is exact
// money, an [Address] names an account however it was spelt, a [Range] is a set
// of addresses, and [Details] is what the server writes into AdditionalInfo.
//
// A method that turns a call down returns an [*Exception]. Match it with
// errors.Is against the standard's name, such as [P_UNKNOWN_SUBSCRIBER] or
// [P_TASK_REFUSED], or against a [Reason], which is more exact.
//
// # Compatibility
//
// The Tp* structs and the Ip* interfaces are the standard's, and will not gain
// members, so it is safe to implement the interfaces. Later versions may add
// fields to the other structs, so name the fields in a literal, and values to
// [Reason] and [Kind], so give a switch on them a default.
package types
