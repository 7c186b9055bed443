package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// TestTheReadmesCurlIsTrue runs that line.
func TestTheDemoPrintsTheReadmesCurl(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	(&serveCommand{Demo: true}).welcome(&terminal{out: &out}, gatewaytest.Start(t).Gateway, "")
	printed := regexp.MustCompile(`curl .*`).FindString(out.String())
	printed = regexp.MustCompile(`127\.0\.0\.1:\d+`).ReplaceAllString(printed, "127.0.0.1:8640")
	readme, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	if printed == "" || !strings.Contains(regexp.MustCompile(`\\\s+`).ReplaceAllString(string(readme), ""), printed) {
		t.Errorf("the README lacks %q", printed)
	}
}

func TestTheWelcomeSuggestsTheServersCurrency(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	new(serveCommand).welcome(&terminal{out: &out}, gatewaytest.Start(t).Gateway, "GBP")
	if !strings.Contains(out.String(), "account add +447700900001 10.00 GBP") {
		t.Error(out.String())
	}
}
