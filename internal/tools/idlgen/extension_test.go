package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestAMethodCanBeAdded follows the recipe of CONTRIBUTING.md with testdata/sample.idl,
// and runs a program against the result.
func TestAMethodCanBeAdded(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	idl := t.TempDir()
	check(os.CopyFS(idl, os.DirFS("../../../idl")))
	before, err := generate(os.DirFS(idl))
	check(err)
	check(os.CopyFS(idl, os.DirFS("testdata")))
	after, err := generate(os.DirFS(idl))
	check(err)

	replacements := map[string]string{}
	for name, text := range after {
		if bytes.Equal(text, before[name]) {
			continue
		}
		if !strings.HasPrefix(name, "internal/wire/") && name != "types/calls.gen.go" {
			t.Errorf("an extension has changed %s, which is public or CORBA's", name)
		}
		replacement := filepath.Join(t.TempDir(), "generated.go")
		check(os.WriteFile(replacement, text, 0o600))
		replacements[filepath.Join("../../..", name)] = replacement
	}
	overlay, err := json.Marshal(struct{ Replace map[string]string }{replacements})
	check(err)
	overlayFile := filepath.Join(t.TempDir(), "overlay.json")
	check(os.WriteFile(overlayFile, overlay, 0o600))

	output, err := exec.CommandContext(t.Context(), "go", "run", "-overlay", overlayFile, "./testdata/sample").CombinedOutput()
	const want = `updateBalanceReq 29 call=true writes=true asynchronous=true standard=true
giftReq 200 call=true writes=true asynchronous=true standard=false
queryGiftsReq 201 call=true writes=false asynchronous=true standard=false
giftRes 202 call=false writes=false asynchronous=false standard=false
announced: true
in an agreement: <nil>
the call arrives: <nil> true
the callback arrives: <nil> true
`
	if diff := cmp.Diff(want, string(output)); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}
