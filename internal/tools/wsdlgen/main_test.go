package main

import (
	"io/fs"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/idl"
)

func TestCommittedFilesAreCurrent(t *testing.T) {
	dir := t.TempDir()
	if err := run([]string{dir}); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(contents(t, os.DirFS(dir)), contents(t, idl.ParlayX())); diff != "" {
		t.Errorf("idl/parlayx is stale; run go generate ./idl (-generated +committed):\n%s", diff)
	}
}

func contents(t *testing.T, folder fs.FS) map[string]string {
	names, err := fs.Glob(folder, "*/*")
	if err != nil || len(names) == 0 {
		t.Fatalf("found %d files: %v", len(names), err)
	}
	files := map[string]string{}
	for _, name := range names {
		text, err := fs.ReadFile(folder, name)
		if err != nil {
			t.Fatal(err)
		}
		files[name] = string(text)
	}
	return files
}
