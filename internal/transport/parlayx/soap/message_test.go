package soap

import (
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func envelope(body string) string { return withHeaders("", body) }

func withHeaders(headers, body string) string {
	return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header>` + headers +
		`</s:Header><s:Body>` + body + `</s:Body></s:Envelope>`
}

func declared(label string) string { return `<?xml version="1.0" encoding="` + label + `"?>` }

func encoded(e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

var cafe = envelope(`<op><v>café</v></op>`)

// spellings all say "café".
var spellings = map[string]struct{ document, charset string }{
	"plain":                   {cafe, ""},
	"byte-order mark":         {"\ufeff" + declared("utf-8") + cafe, "ISO-8859-1"},
	"blank line first":        {"\r\n  " + declared("UTF-8") + "\n" + cafe + "\r\n", ""},
	"string terminator":       {cafe + "\n\x00", ""},
	"XML 1.1":                 {`<?xml version='1.1' standalone='yes'?>` + cafe, ""},
	"declared Latin-1":        {encoded(charmap.ISO8859_1, `<?xml version='1.0' encoding = 'ISO-8859-1' ?>`+cafe), ""},
	"Latin-1 by HTTP":         {encoded(charmap.ISO8859_1, cafe), "latin1"},
	"HTTP wrongly says UTF-8": {encoded(charmap.Windows1252, declared("windows-1252")+cafe), "utf-8"},
	"HTTP wrongly says Latin": {declared("UTF-8") + cafe, "ISO-8859-1"},
	"wrongly declared UTF-8":  {encoded(charmap.ISO8859_1, declared("UTF-8")+cafe), "ISO-8859-1"},
	"wrongly declared UTF-16": {declared("utf-16") + cafe, ""},
	"code page 850":           {encoded(charmap.CodePage850, declared("IBM850")+cafe), ""},
	"GBK":                     {encoded(simplifiedchinese.GBK, declared("GB2312")+cafe), ""},
	"UTF-16 little-endian":    {encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), declared("UTF-16")+cafe), "utf-16"},
	"UTF-16 big-endian":       {encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), declared("ISO-8859-1")+cafe), ""},
	"UTF-16 without a mark":   {encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), cafe), ""},
	"UTF-32":                  {encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), cafe), ""},
	"references":              {envelope(`<op><v>&#99;af&#xE9;</v></op>`), ""},
	"CDATA and comments":      {envelope(`<!-- a --><op><v><![CDATA[ca]]><!-- b -->fé</v><?pi?></op>`), ""},
	"indented":                {envelope("\n <op>\n  <v>\n   café\n  </v>\n </op>\n"), ""},
	"qualified and typed":     {envelope(`<a:op xmlns:a="urn:a"><V xmlns="urn:b" xmlns:nil="1" xsi:type="xsd:string" xsi:nil="false">café</V></a:op>`), ""},
	"default namespace":       {`<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope"><Body><op><v>café</v></op></Body></Envelope>`, ""},
}

func TestParseReadsEverySpelling(t *testing.T) {
	for name, tc := range spellings {
		m, err := Parse([]byte(tc.document), tc.charset, 32)
		if got := m.Payload.Child("v").Text(); err != nil || got != "café" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func nested(depth int) string {
	return envelope(strings.Repeat("<a>", depth-2) + strings.Repeat("</a>", depth-2))
}

var refusals = map[string]struct{ document, want string }{
	"DOCTYPE":          {`<!DOCTYPE a [<!ENTITY e "x">]>` + cafe, "DOCTYPE"},
	"entity":           {envelope(`<op>&e;</op>`), "entity"},
	"too deep":         {nested(33), "nested more than 32"},
	"deep header":      {withHeaders(strings.Repeat("<a>", 100_000), ""), "nested more than 32"},
	"too wide":         {envelope("<op>" + strings.Repeat("<a/>", 5000) + "</op>"), "more than 4096 elements"},
	"cut short":        {cafe[:len(cafe)-5], "unexpected EOF"},
	"crossed tags":     {envelope(`<a><b></a></b>`), "closed by"},
	"two operations":   {envelope(`<a/><b/>`), "holds 2"},
	"two bodies":       {envelope(`<a/></s:Body><s:Body><b/>`), "holds 2"},
	"two envelopes":    {cafe + cafe, "more than one root"},
	"no operation":     {envelope(""), "holds 0"},
	"no envelope":      {`<getBalance/>`, "not Envelope"},
	"JSON":             {`{"amount": 1}`, "text outside"},
	"blank":            {" \n", "no XML element"},
	"unnamed encoding": {encoded(charmap.ISO8859_1, cafe), "not UTF-8"},
	"unknown encoding": {declared("klingon") + cafe, `"klingon" is unknown`},
	"broken GBK":       {declared("GBK") + envelope("<a>\x81</a>"), "not valid GBK"},
	"control":          {envelope("<a>\x01</a>"), "illegal character"},
}

func TestParseRefuses(t *testing.T) {
	for name, tc := range refusals {
		if _, err := Parse([]byte(tc.document), "", 32); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("%s: got %v, want %q", name, err, tc.want)
		}
	}
	if _, err := Parse([]byte(nested(32)), "", 32); err != nil {
		t.Errorf("at the depth limit: %v", err)
	}
	if _, err := Parse([]byte(`<Envelope xmlns="urn:x"><Body><a/></Body></Envelope>`), "", 32); !errors.Is(err, ErrVersion) {
		t.Errorf("in a foreign envelope: %v", err)
	}
}

func TestNotUnderstood(t *testing.T) {
	for header, refused := range map[string]bool{
		`<Security s:mustUnderstand="1"/>`:                                                             false,
		`<To xmlns="http://www.w3.org/2005/08/addressing" s:mustUnderstand="1"/>`:                      false,
		`<Action xmlns="http://schemas.microsoft.com/ws/2005/05/addressing/none" mustUnderstand="1"/>`: false,
		`<Trace/>`:                                          false,
		`<Trace s:mustUnderstand="0"/>`:                     false,
		`<Trace s:mustUnderstand="true"/>`:                  true,
		`<Trace s:mustUnderstand="1" s:actor="urn:proxy"/>`: false,
		`<Trace s:mustUnderstand="1" s:actor="http://schemas.xmlsoap.org/soap/actor/next"/>`: true,
	} {
		m, err := Parse([]byte(withHeaders(header, "<op/>")), "", 32)
		if err != nil || (m.NotUnderstood("Security") != nil) != refused {
			t.Errorf("%s: error %v, want refused = %v", header, err, refused)
		}
	}
}

// FuzzParse checks that whatever is read can be written, and then reads the same.
func FuzzParse(f *testing.F) {
	for _, tc := range spellings {
		f.Add([]byte(tc.document), tc.charset)
	}
	for _, tc := range refusals {
		f.Add([]byte(tc.document[:min(len(tc.document), 500)]), "")
	}
	f.Fuzz(func(t *testing.T, document []byte, charset string) {
		m, err := Parse(document, charset, 32)
		if err != nil {
			return
		}
		text := m.Payload.RawText() + m.Payload.Child("v").RawText()
		w := NewReply(m, time.Now, func() string { return "urn:action" })
		w.Leaf("echo", text)
		again, err := Parse(w.Finish(), "", 32)
		if err != nil || again.Payload.RawText() != text || again.Version != m.Version {
			t.Errorf("wrote %q, read %q, %v", text, again.Payload.RawText(), err)
		}
	})
}
