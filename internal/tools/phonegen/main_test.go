package main

import (
	"bytes"
	"os"
	"testing"
)

func TestTheGeneratedPlansAreCurrent(t *testing.T) {
	want, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../../phone/plans.gen.go")
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("plans.gen.go is stale (%v): run go generate ./internal/phone", err)
	}
}
