package parlayx_test

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/transport/parlayx"
)

func reply(payload string) string {
	return `<?xml version="1.0" encoding="UTF-8"?><soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>` +
		payload + "</soap:Body></soap:Envelope>\n"
}

func TestRepliesAreExactAndInTheCallersNamespace(t *testing.T) {
	_, c := start(t)
	c.path = "/parlayx/3/AccountManagementNotificationManager"
	for spaces, common := range map[string]string{"v2_2/local": "v2_1", "v2_1/local": "v2_1", "v3_1/local": "v3_1", "v3_0/local": "v3_1", "v4_0/local": "v4_0"} {
		c.spaces = spaces
		_, header, got := c.send(http.MethodPost, c.envelope("getBalance", "endUserIdentifier", ann))
		c.is(header.Get("Content-Type"), "text/xml; charset=utf-8")
		c.is(got, reply(`<local:getBalanceResponse xmlns:local="`+schema+spaces+`">`+
			`<local:result><balanceType>main</balanceType><amount>100.00</amount></local:result></local:getBalanceResponse>`))

		_, _, got = c.send(http.MethodPost, c.envelope("voucherUpdate", "endUserIdentifier", ann, "referenceCode", "r", "voucherIdentifier", "%1<b>&"))
		c.is(got, reply(`<soap:Fault><faultcode>soap:Client</faultcode><faultstring>SVC0251: Voucher %1&lt;b&gt;&amp; is not valid.</faultstring>`+
			`<detail><common:ServiceException xmlns:common="http://www.csapi.org/schema/parlayx/common/`+common+`"><messageId>SVC0251</messageId>`+
			`<text>Voucher %1 is not valid.</text><variables>%1&lt;b&gt;&amp;</variables></common:ServiceException></detail></soap:Fault>`))
	}
}

func TestSpellingsOfARequest(t *testing.T) {
	_, c := start(t)
	user := elements("endUserIdentifier", ann)
	for _, tc := range []struct{ headers, body, want string }{
		{"", `<getBalance>` + user + `</getBalance>`, "main 100.00"},
		{"", `<a:GetBalanceRequest xmlns:a="` + schema + `v2_2"><EndUserIdentifier>447700900001</EndUserIdentifier></a:GetBalanceRequest>`, "main 100.00"},
		{"", `<getBalance><x><y/></x><endUserPin xsi:nil="true"/>` + user + `</getBalance>`, "main 100.00"},
		{`<Security s:mustUnderstand="1"><Timestamp/></Security>`, `<getBalance>` + user + `</getBalance>`, "main 100.00"},
		{`<Transaction s:mustUnderstand="1"/>`, `<getBalance>` + user + `</getBalance>`, "SVC0002 Header"},
		{"", `<getBalance/>`, "SVC0002 endUserIdentifier"},
		{"", `<chargeAmount/>`, "SVC0002 Body"},
		{"", `<getBalance xmlns="urn:bank">` + user + `</getBalance>`, "SVC0002 Body"},
		{"", `<endNotification xmlns="` + schema + `v2_2/local"/>`, "SVC0002 Body"},
		{"", `<getBalance>` + strings.Repeat("<a>", 40), "SVC0002 Envelope"},
		{"", `<getBalance>` + user + `</getBalance>` + strings.Repeat(" ", 1<<20), "SVC0002 Envelope"},
	} {
		if got := c.post(parlayx.Envelope(tc.headers, tc.body)); got != tc.want {
			t.Errorf("%s %.200s: got %q, want %q", tc.headers, tc.body, got, tc.want)
		}
	}
	c.is(c.post("<!DOCTYPE x>"+c.envelope("getBalance", "endUserIdentifier", ann)), "SVC0002 Envelope")
}

func TestSOAP12IsAnsweredInKind(t *testing.T) {
	_, c := start(t)
	const v12 = "http://www.w3.org/2003/05/soap-envelope"
	for user, want := range map[string]string{ann: "main 100.00", bob: "SVC0250"} {
		request := strings.Replace(c.envelope("getBalance", "endUserIdentifier", user), "http://schemas.xmlsoap.org/soap/envelope/", v12, 1)
		_, header, body := c.send(http.MethodPost, request)
		if summary(body) != want || !strings.Contains(body, v12) || header.Get("Content-Type") != "application/soap+xml; charset=utf-8" {
			t.Errorf("got %s as %s", body, header.Get("Content-Type"))
		}
	}
}

func TestFormsOfHTTP(t *testing.T) {
	_, c := start(t)
	body := c.envelope("getBalance", "endUserIdentifier", ann)
	auth := "Authorization: Basic " + base64.StdEncoding.EncodeToString([]byte("demo:demo-secret")) + "\r\n"
	sized := fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body)
	for name, request := range map[string]string{
		"HTTP/1.0":     "HTTP/1.0\r\n" + auth + sized,
		"100-continue": "HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nSOAPAction: wrong\r\n" + auth + sized,
		"chunked":      "HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n" + auth + fmt.Sprintf("\r\n%x\r\n%s\r\n0\r\n\r\n", len(body), body),
	} {
		conn := must(net.Dial("tcp", strings.TrimPrefix(c.base, "http://")))
		defer conn.Close()
		must(io.WriteString(conn, "POST "+c.path+"/ "+request))
		_ = conn.(*net.TCPConn).CloseWrite() // as netcat does
		answers := bufio.NewReader(conn)
		for status := http.StatusContinue; status == http.StatusContinue; {
			response, err := http.ReadResponse(answers, nil)
			if err != nil {
				t.Fatal(name, err)
			}
			got := summary(string(must(io.ReadAll(response.Body))))
			response.Body.Close()
			status = response.StatusCode
			if status != http.StatusContinue && (got != "main 100.00" || response.ContentLength <= 0) {
				t.Errorf("%s: got %d %s", name, status, got)
			}
		}
	}
}

func TestWSDLNamesItsOwnEndpoint(t *testing.T) {
	_, c := start(t, func(s *gatewaytest.Server) {
		s.Settings.ParlayX.Paths = map[string]string{"/old/services/AM": "2.2/AccountManagement", "/": "3/AccountManagement"}
	})
	for path, imported := range map[string]string{
		"/parlayx/2.2/AccountManagement":                    "/parlayx/2.2/AccountManagement_interface.wsdl",
		"/parlayx/4.0/AccountManagementNotificationManager": "/parlayx/4.0/AccountManagementNotificationManager_interface.wsdl",
		"/old/services/AM":                                  "/parlayx/2.2/AccountManagement_interface.wsdl",
		"/":                                                 "/parlayx/3/AccountManagement_interface.wsdl",
	} {
		c.path = path
		c.is(c.call("getBalance", ann), "main 100.00")
		c.path = path + "?WSDL"
		_, _, wsdl := c.send(http.MethodGet, "")
		if !strings.Contains(wsdl, `<soap:address location="`+c.base+path+`"/>`) || !strings.Contains(wsdl, `location="`+c.base+imported+`"`) {
			t.Errorf("%s serves %s", path, wsdl)
		}
	}
	for path, want := range map[string]int{
		"/parlayx/3/types.xsd": 200, "/parlayx/3/AccountManagementNotification?wsdl": 200, "/parlayx/3/AccountManagementNotification.wsdl": 200,
		"/parlayx/2.2/AccountManagementNotificationManager?wsdl": 404, "/parlayx/3": 404, "/old/services/AM/more": 404,
	} {
		c.path = path
		if status, _, _ := c.send(http.MethodGet, ""); status != want {
			t.Errorf("%s: got %d, want %d", path, status, want)
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, settings := range map[string]gateway.ParlayXSettings{
		"parlayx.currency":     {Currency: "euro"},
		"is not an endpoint":   {Paths: map[string]string{"/am": "2.1/AccountManagement"}},
		`"/{am}" is not a`:     {Paths: map[string]string{"/{am}": "3/AccountManagement"}},
		`"/a/../b" is not a`:   {Paths: map[string]string{"/a/../b": "3/AccountManagement"}},
		"uses /osa for someth": {Paths: map[string]string{"/osa": "3/AccountManagement"}},
	} {
		all := gateway.Settings{Data: t.TempDir(), Listen: "127.0.0.1:0", Admin: "127.0.0.1:0", IIOP: "off", ParlayX: settings}
		g, err := gateway.Start(t.Context(), all, gateway.Options{})
		if err == nil {
			_ = g.Shutdown(t.Context())
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
