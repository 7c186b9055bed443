package parlayx

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/transport/parlayx/soap"
	"github.com/osa-am/parlay/types"
)

func parse(t testing.TB, headers, body string) soap.Message {
	t.Helper()
	m, err := soap.Parse([]byte(Envelope(headers, body)), "", 32)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Envelope wraps a message, for the tests of both packages in this folder.
func Envelope(headers, body string) string {
	return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">` +
		`<s:Header>` + headers + `</s:Header><s:Body>` + body + `</s:Body></s:Envelope>`
}

// checkParts reads each spelling of the part v, and compares it with its value or "refused".
func checkParts[T any](t *testing.T, read func(*parts) T, spellings map[string]string) {
	t.Helper()
	for spelling, want := range spellings {
		if !strings.HasPrefix(spelling, "<") {
			spelling = "<v>" + spelling + "</v>"
		}
		p := parts{of: parse(t, "", "<op>"+spelling+"</op>").Payload, maxText: 64}
		got := fmt.Sprint(read(&p))
		if p.fault != nil && p.fault.id == invalidInput && p.fault.variables[0] == "v" {
			got = "refused"
		}
		if got != want {
			t.Errorf("%s: got %q (%v), want %q", spelling, got, p.fault, want)
		}
	}
}

func TestOptionalText(t *testing.T) {
	checkParts(t, func(p *parts) string { return p.optional("v") }, map[string]string{
		`<other>x</other>`:        "",
		`<v/>`:                    "",
		`<v xsi:nil="true"/>`:     "",
		`<v>a</v><v>a</v><v/>`:    "a",
		`<v>a</v><v>b</v>`:        "refused",
		`<v href="#id0"/>`:        "refused",
		`<v><value>a</value></v>`: "refused",
		strings.Repeat("a", 64):   strings.Repeat("a", 64),
		strings.Repeat("a", 64+1): "refused",
	})
}

func TestList(t *testing.T) {
	checkParts(t, func(p *parts) []string { return p.list("v") }, map[string]string{
		`<v xsi:nil="1"/>`:                    "[]",
		`<v>a</v><x/><v/><v>b c</v>`:          "[a b c]",
		`<v><item>a</item><item>b</item></v>`: "[a b]",
		`<v><item><a/></item></v>`:            "refused",
	})
}

func TestAddress(t *testing.T) {
	const number = "tel:+447700900001"
	checkParts(t, func(p *parts) string { return string(p.address("v", types.Numbering{CountryCode: "44"})) }, map[string]string{
		"447700900001": number, "+447700900001": number, "tel:447700900001": number, "TEL:+44-7700-900001": number,
		"07700 900001": number, "tel:07700900001": number, "00447700900001": number, "tel:%2B44%207700900001": number,
		"tel:7700900001;phone-context=+44": number, "tel:+447700900001;npdi": number,
		"sip:ann%40home@Example.com;transport=tcp": "sip:ann%40home@example.com",
		"": "refused", "?": "refused", "tel:+4477009*": "refused",
	})
}

func TestAmount(t *testing.T) {
	checkParts(t, func(p *parts) string { return p.amount("v").String() }, map[string]string{
		"1E+2": "100.00", "1.0E-2": "0.01", "+5": "5.00", ".5": "0.50", "5.": "5.00", "007.1000000": "7.10", "1.2345": "1.2345",
		"0.30000000000000004": "refused", "1,50": "refused", "NaN": "refused", "1E999999999": "refused", "": "refused",
	})
}

func TestCount(t *testing.T) {
	checkParts(t, func(p *parts) int32 { return p.count("v") }, map[string]string{
		"": "0", "0": "0", "+030": "30", "30.0": "30", "2147483647": "2147483647",
		"2147483648": "refused", "4294967301": "refused", "-1": "refused", "1.5": "refused", "P30D": "refused",
	})
}

func TestDate(t *testing.T) {
	const noon = "2027-03-04T12:00:00Z"
	east := time.FixedZone("east", 2*60*60)
	checkParts(t, func(p *parts) string { return p.date("v", east).Format(time.RFC3339Nano) }, map[string]string{
		noon: noon, "2027-03-04T12:00:00.0000000Z": noon, "2027-03-04T07:00:00-05:00": noon,
		"2027-03-04T14:00:00": noon, "2027-03-04 14:00:00": noon, "2027-03-04T14:00": noon, "20270304140000": noon,
		"2027-03-04T13:00:00.000+0100": noon, "2027-03-04 13:00:00+01": noon, "2027-03-04 13:00:00 +0100": noon,
		"2027-03-03T24:00:00-12:00": noon, "2027-03-04-12:00": noon, "2027-03-04": "2027-03-03T22:00:00Z",
		"2027-03-04T12:00:00.125Z": "2027-03-04T12:00:00.125Z", "": "0001-01-01T00:00:00Z",
		"04/03/2027": "refused", "2027-02-30T00:00:00Z": "refused", "2027-03-03T24:00:00.5Z": "refused",
	})
}
