package main

import (
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	files, err := generate("../../..")
	if err != nil {
		t.Fatal(err)
	}
	root := os.DirFS("../../..")
	for name, want := range files {
		if got, err := fs.ReadFile(root, name); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is stale; run go generate ./...", name)
		}
	}
	for _, pattern := range []string{"*/*.gen.go", "internal/*/*.gen.go", "internal/*/*/*.gen.go"} {
		names, _ := fs.Glob(root, pattern)
		for _, name := range names {
			if files[name] == nil {
				t.Errorf("%s is no longer generated; remove it", name)
			}
		}
	}
}

func TestBadIDLIsRefusedWithItsLine(t *testing.T) {
	for source, want := range map[string]string{
		"module m {\nstruct S { float f; };\n};":    `a.idl:2: "float" is not a known type`,
		"interface I {\nvoid f(out long n);\n};":    `a.idl:2: found "out" where "in" belongs`,
		"struct S { long n; }":                      `a.idl:1: the file ends after "}"`,
		"valuetype V {};":                           `a.idl:1: "valuetype" starts no definition`,
		`const string S = "s";`:                     `a.idl:1: a constant must be a long`,
		`#include "b.idl"`:                          `a.idl:1: open b.idl`,
		"module m { enum E { A }; };\ntypedef E F;": `a.idl:2: "E" is not a known type`,
	} {
		_, err := parseAll(fstest.MapFS{"a.idl": {Data: []byte(source)}})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}
