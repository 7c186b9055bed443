package soap

// A Code is a SOAP fault code: it says which side caused the fault.
type Code int

// The codes that SOAP defines.
const (
	Sender Code = iota
	Receiver
	MustUnderstand
	VersionMismatch
)

func (c Code) name(v Version) string {
	if v == V12 {
		return [...]string{"soap:Sender", "soap:Receiver", "soap:MustUnderstand", "soap:VersionMismatch"}[c]
	}
	return [...]string{"soap:Client", "soap:Server", "soap:MustUnderstand", "soap:VersionMismatch"}[c]
}

// OpenFault starts a fault and writes its code and reason.
func (w *Writer) OpenFault(code Code, reason string) {
	w.Open("soap:Fault")
	if w.version == V11 {
		w.Leaf("faultcode", code.name(V11))
		w.Leaf("faultstring", reason)
		return
	}
	w.Open("soap:Code")
	w.Leaf("soap:Value", code.name(V12))
	w.Close()
	w.raw(`<soap:Reason><soap:Text xml:lang="en">`)
	w.text(reason)
	w.raw(`</soap:Text></soap:Reason>`)
}

// OpenDetail starts the detail of the open fault.
func (w *Writer) OpenDetail() {
	if w.version == V11 {
		w.Open("detail")
	} else {
		w.Open("soap:Detail")
	}
}

// FaultReason returns the reason of a message that is a fault.
func (m Message) FaultReason() (reason string, isFault bool) {
	if !m.Payload.Is("Fault") {
		return "", false
	}
	return m.Payload.Child("faultstring").Text() + m.Payload.Child("Reason").Child("Text").Text(), true
}
