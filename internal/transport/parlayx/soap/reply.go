package soap

import "time"

const (
	securityNamespace = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"
	utilityNamespace  = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd"

	timestampLifetime = 5 * time.Minute
)

// NewReply starts the answer to a request and opens its Body. It has the headers without which
// the client would reject it: RelatesTo and Action for one that uses WS-Addressing, and a
// wsu:Timestamp for one that sent its own, as .NET does.
func NewReply(request Message, now func() time.Time, action func() string) *Writer {
	id := request.Header("MessageID")
	addressed := id != nil && isAddressing(id)
	stamped := request.Header("Security").Child("Timestamp") != nil
	if !addressed && !stamped {
		return NewWriter(request.Version)
	}
	w := newEnvelope(request.Version)
	if addressed {
		w.OpenIn("soap:Header", "wsa", id.Space)
		w.Leaf("wsa:Action", action())
		w.Leaf("wsa:RelatesTo", id.Text())
	} else {
		w.Open("soap:Header")
	}
	if stamped {
		w.timestamp(now())
	}
	w.Close()
	w.Open("soap:Body")
	return w
}

func (w *Writer) timestamp(created time.Time) {
	w.OpenIn("wsse:Security", "wsse", securityNamespace)
	w.OpenIn("wsu:Timestamp", "wsu", utilityNamespace)
	w.Leaf("wsu:Created", DateTime(created))
	w.Leaf("wsu:Expires", DateTime(created.Add(timestampLifetime)))
	w.Close()
	w.Close()
}

// DateTime formats an xsd:dateTime, in UTC and to the millisecond.
func DateTime(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }
