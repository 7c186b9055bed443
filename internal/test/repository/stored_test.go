package repository

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const (
	storedRows   = "testdata/stored.txt"
	ownPackages  = "github.com/osa-am/parlay/"
	storePackage = ownPackages + "internal/store"
)

// A fixture has only the members that its rows happen to use. This covers all the others.
func TestStoredRowsKeepTheirMembers(t *testing.T) {
	t.Parallel()
	var found []string
	for _, p := range storingPackages(t) {
		for _, name := range p.Scope().Names() {
			if table, ok := p.Scope().Lookup(name).(*types.Const); ok {
				found = append(found, tableMembers(table)...)
			}
		}
	}
	listed := strings.Split(strings.TrimSpace(read(t, storedRows)), "\n")
	for _, line := range listed {
		if !slices.Contains(found, line) {
			t.Errorf("stores have this, so it must be read as it was written:\n%s", line)
		}
	}
	for _, line := range found {
		if !slices.Contains(listed, line) {
			t.Errorf("this is new; to store it for good, add it to %s:\n%s", storedRows, line)
		}
	}
}

// storingPackages type-checks package store and those of the server that import it.
// A compiled package would not show its unexported tables.
func storingPackages(t *testing.T) (checked []*types.Package) {
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles,Imports", ownPackages+"scf").Output()
	if err != nil {
		t.Fatal(err)
	}
	positions, exports := token.NewFileSet(), make(map[string]string)
	config := types.Config{IgnoreFuncBodies: true, Importer: importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})}
	// A package is listed after all that it imports.
	for in := json.NewDecoder(bytes.NewReader(listed)); in.More(); {
		var p struct {
			ImportPath, Dir, Export string
			GoFiles, Imports        []string
		}
		if err := in.Decode(&p); err != nil {
			t.Fatal(err)
		}
		exports[p.ImportPath] = p.Export
		if p.ImportPath != storePackage && !slices.Contains(p.Imports, storePackage) {
			continue
		}
		var files []*ast.File
		for _, name := range p.GoFiles {
			file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
		whole, err := config.Check(p.ImportPath, positions, files, nil)
		if err != nil {
			t.Fatal(err)
		}
		checked = append(checked, whole)
	}
	return checked
}

// tableMembers describes the rows of a store.Table or a store.Expiring, and of no other constant.
func tableMembers(table *types.Const) []string {
	named, ok := table.Type().(*types.Named)
	if !ok || named.Obj().Pkg().Path() != storePackage || named.TypeArgs().Len() != 1 {
		return nil
	}
	path := table.Val().ExactString()
	if named.Obj().Name() == "Expiring" {
		path += ".value"
	}
	return members(path, named.TypeArgs().At(0))
}

// members returns a line for each value in the JSON of a type, and for each constant that it can be.
func members(path string, of types.Type) (lines []string) {
	if encodesItself(of) {
		return []string{path + " " + types.TypeString(types.Unalias(of), (*types.Package).Name)}
	}
	switch u := of.Underlying().(type) {
	case *types.Pointer:
		return members(path, u.Elem())
	case *types.Slice:
		return members(path+"[]", u.Elem())
	case *types.Map:
		return members(fmt.Sprintf("%s[%s]", path, u.Key().Underlying()), u.Elem())
	case *types.Struct:
		for i := range u.NumFields() {
			field := u.Field(i)
			name, _, _ := strings.Cut(reflect.StructTag(u.Tag(i)).Get("json"), ",")
			switch {
			case field.Embedded() && name == "":
				lines = append(lines, members(path, field.Type())...)
			case field.Exported() && name != "-":
				lines = append(lines, members(path+"."+cmp.Or(name, field.Name()), field.Type())...)
			}
		}
		return lines
	}
	return append([]string{path + " " + of.Underlying().String()}, constants(path, of)...)
}

func encodesItself(of types.Type) bool {
	methods := types.NewMethodSet(types.NewPointer(of))
	return methods.Lookup(nil, "MarshalJSON") != nil || methods.Lookup(nil, "MarshalText") != nil
}

func constants(path string, of types.Type) (lines []string) {
	named, ok := types.Unalias(of).(*types.Named)
	if !ok || !strings.HasPrefix(named.Obj().Pkg().Path(), ownPackages) {
		return nil
	}
	scope := named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		if c, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(c.Type(), of) {
			lines = append(lines, path+" = "+c.Val().ExactString())
		}
	}
	return lines
}
