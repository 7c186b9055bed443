package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestThePaymentsPageIsTrue(t *testing.T) {
	s := newShell(t)
	page, err := os.ReadFile("../../docs/payments.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?m)^\\$ parlay (.*)\n((?:[^$`].*\n)*)").FindAllStringSubmatch(string(page), -1)
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, example := range examples {
		command, output := example[1], strings.TrimSpace(example[2])
		if got := strings.TrimSpace(s.ok(command)); output != "" && got != output {
			t.Errorf("%s printed\n%s\nand the page has\n%s", command, got, output)
		}
	}
}
