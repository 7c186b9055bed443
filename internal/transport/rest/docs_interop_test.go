//go:build interop

package rest_test

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

// blocks returns the code blocks of a language in a page of the repository.
func (c client) blocks(page, language string) (found []string) {
	content, err := os.ReadFile("../../../" + page)
	c.must(err)
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(string(content), -1) {
		found = append(found, match[1])
	}
	if len(found) == 0 {
		c.Fatalf("%s has no block of %s", page, language)
	}
	return found
}

// varying matches what differs between two runs: times, IDs and secrets.
var varying = regexp.MustCompile(`"(\d{4}-\d\d-\d\dT[\d:.]+Z|wh_\w{26}|whsec_[\w+/]{43}=)"`)

func (c client) expectOutput(got, want string) {
	c.Helper()
	if varying.ReplaceAllString(got, "") != varying.ReplaceAllString(want, "") {
		c.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// play runs each command of some blocks in a shell, and returns what the last one printed.
func (c client) play(blocks []string, endpoint string) (output string) {
	c.Helper()
	local := strings.NewReplacer("http://127.0.0.1:8640", c.url(), "http://127.0.0.1:9000", endpoint, "\\\n", "")
	for _, step := range strings.Split(local.Replace(strings.Join(blocks, "")), "$ ")[1:] {
		line, want, _ := strings.Cut(step, "\n")
		command := exec.CommandContext(c.Context(), "sh", "-c", line)
		command.Env = []string{"PATH=" + os.Getenv("PATH")} // no proxy
		got, err := command.Output()
		c.must(err)
		output = string(got)
		c.expectOutput(output, want)
	}
	return output
}

func TestTheReadmesCurlIsTrue(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.play(c.blocks("README.md", "shell"), "")
}

func TestThePageIsTrue(t *testing.T) {
	t.Parallel()
	const page = "docs/http.md"
	c := start(t)
	events := make(chan answer, 1)
	endpoint := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var body bytes.Buffer
		_, _ = body.ReadFrom(r.Body)
		events <- answer{header: r.Header, body: body.Bytes()}
	}))
	defer endpoint.Close()
	secret := answer{t: t, body: []byte(c.play(c.blocks(page, "console"), endpoint.URL))}.member("secret")

	c.post(rich+"/debits", "order-3", eur("0.10")).is(200)
	var event answer
	select {
	case event = <-events:
	case <-time.After(time.Minute):
		t.Fatal("no event came")
	}
	c.expectOutput(string(event.body)+"\n", c.blocks(page, "json")[0])

	script := c.blocks(page, "python")[0] + `
import sys
headers = dict(zip(["webhook-id", "webhook-timestamp", "webhook-signature"], sys.argv[2:]))
body = sys.stdin.buffer.read()
print(verify(sys.argv[1], headers, body), verify(sys.argv[1], headers, body + b" "))`
	h := event.header
	python := exec.CommandContext(t.Context(), "python3", "-c", script, secret, h.Get("webhook-id"), h.Get("webhook-timestamp"), h.Get("webhook-signature"))
	python.Stdin = bytes.NewReader(event.body)
	verdicts, _ := python.CombinedOutput()
	c.expectOutput(string(verdicts), "True False\n")
}
