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
	files, err := generate(os.DirFS("../../../idl"))
	if err != nil {
		t.Fatal(err)
	}
	root := os.DirFS("../../..")
	for name, want := range files {
		if got, err := fs.ReadFile(root, name); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is stale; run go generate ./...", name)
		}
	}
	for _, pattern := range []string{"*/*.gen.go", "internal/*/*.gen.go", "internal/*/*/*.gen.go", "internal/*/*/*/*.gen.go"} {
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
		"module m {\nstruct S { double f; };\n};":   `a.idl:2: "double" is not a known type`,
		"interface I {\nvoid f(out long n);\n};":    `a.idl:2: found "out" where "in" belongs`,
		"struct S { long n; }":                      `a.idl:1: the file ends after "}"`,
		"valuetype V {};":                           `a.idl:1: "valuetype" starts no definition`,
		`const string S = "s";`:                     `a.idl:1: a constant must be a long`,
		`#include "b.idl"`:                          `a.idl:1: open b.idl`,
		"module m { enum E { A }; };\ntypedef E F;": `a.idl:2: "E" is not a known type`,

		"// @calls\ninterface I {\nvoid f();\n};":                                  `a.idl:3: f needs a mark @number=N`,
		"// @calls\ninterface I {\nvoid f(); // @number=256\n};":                   `a.idl:3: the number of f must be from 1 to 255`,
		"// @calls\ninterface I {\nvoid f(); // @number=1\nvoid g(); // @number=1": `a.idl:4: g (number 1) clashes with f (number 1)`,
		"module m { enum E { A }; };":                                              `E: an extension can declare only`,
	} {
		_, err := generate(fstest.MapFS{"a.idl": {Data: []byte(source)}})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}
