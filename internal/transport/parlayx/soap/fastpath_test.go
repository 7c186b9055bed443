package soap

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

const usual = "<s:Envelope xmlns:s=\"http://schemas.xmlsoap.org/soap/envelope/\"\r\n xmlns='urn:a'>\r\n" +
	`<s:Header/><s:Body ><op><a xmlns="" xsi:nil="true"/><b:c xmlns:b="urn:b"> 1 > 0 </b:c ><d></d></op></s:Body></s:Envelope>`

// agrees reports whether the plain reader took the document, and checks that it was right to.
func agrees(t *testing.T, document string) (taken bool) {
	got := readPlain([]byte(document), 8)
	if got == nil {
		return false
	}
	if want, err := readXML([]byte(document), 8); !reflect.DeepEqual(got, want) {
		t.Fatalf("%q: the plain reader has %+v, and encoding/xml %+v, %v", document, got, want, err)
	}
	return true
}

func TestPlainReaderAgreesWithEncodingXML(t *testing.T) {
	if !agrees(t, usual) {
		t.Fatal("the plain reader gave up on a usual request")
	}
	pieces := append(strings.Fields(`< > / /> </ : = " ' ]]> xmlns xml: xmlns: xmlns:xsi="xmlns" s: b: a 1 - <a> </a> <a/> <xmlns/> x="1"`), "", " ", "\r", "\n")
	random, taken := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		document := usual
		for range 1 + random.IntN(3) {
			at := random.IntN(len(document))
			document = document[:at] + pieces[random.IntN(len(pieces))] + document[min(at+random.IntN(3), len(document)):]
		}
		if agrees(t, document) {
			taken++
		}
	}
	if taken < 1000 {
		t.Errorf("only %d documents were compared", taken)
	}
}

func FuzzPlainReader(f *testing.F) {
	f.Add(usual)
	f.Add(`<a b:c="d"><e/>f</a>`)
	f.Fuzz(func(t *testing.T, document string) { agrees(t, document) })
}
