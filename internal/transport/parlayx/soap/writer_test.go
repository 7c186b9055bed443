package soap

import (
	"strings"
	"testing"
	"time"
)

func TestWriterKeepsTextAsText(t *testing.T) {
	w := NewWriter(V11)
	w.OpenIn("a:op", "a", `urn:"><x`)
	w.Leaf("v", "</v>&]]>é\r\n\x00\xff\uffff")
	want := `<?xml version="1.0" encoding="UTF-8"?>` +
		`<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>` +
		`<a:op xmlns:a="urn:&quot;&gt;&lt;x"><v>&lt;/v&gt;&amp;]]&gt;é&#13;&#10;` + "\ufffd\ufffd\ufffd" + `</v></a:op>` +
		"</soap:Body></soap:Envelope>\n"
	if got := string(w.Finish()); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestFaults(t *testing.T) {
	for version, want := range map[Version]string{
		V11: `<soap:Fault><faultcode>soap:Client</faultcode><faultstring>a&lt;b</faultstring><detail></detail></soap:Fault>`,
		V12: `<soap:Fault><soap:Code><soap:Value>soap:Sender</soap:Value></soap:Code>` +
			`<soap:Reason><soap:Text xml:lang="en">a&lt;b</soap:Text></soap:Reason><soap:Detail></soap:Detail></soap:Fault>`,
	} {
		w := NewWriter(version)
		w.OpenFault(Sender, "a<b")
		w.OpenDetail()
		got := w.Finish()
		m, err := Parse(got, "", 32)
		if reason, _ := m.FaultReason(); err != nil || reason != "a<b" || m.Version != version || !strings.Contains(string(got), want) {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	}
}

func TestReplyNamesAnAddressedRequest(t *testing.T) {
	const wsa = "http://www.w3.org/2005/08/addressing"
	request, err := Parse([]byte(withHeaders(`<MessageID xmlns="`+wsa+`">urn:uuid:1</MessageID>`, "<op/>")), "", 32)
	got := string(NewReply(request, time.Now, func() string { return "urn:done" }).Finish())
	want := `<soap:Header xmlns:wsa="` + wsa + `"><wsa:Action>urn:done</wsa:Action><wsa:RelatesTo>urn:uuid:1</wsa:RelatesTo></soap:Header><soap:Body>`
	if err != nil || !strings.Contains(got, want) {
		t.Errorf("got %s, %v", got, err)
	}
}
