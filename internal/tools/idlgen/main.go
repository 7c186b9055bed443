// Idlgen turns the files of idl/ into Go: the data and interfaces of package
// types, the operations of package op, their MessagePack and CDR codecs, and
// CORBA skeletons and stubs. Its argument is the root of the module;
// `go generate ./...` runs it.
//
// It reads the part of OMG IDL that Parlay uses and refuses the rest. It imports
// nothing that it generates, so it still runs when its output does not compile.
package main

import (
	"fmt"
	"os"
	"path/filepath"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: idlgen MODULE-ROOT")
		os.Exit(2)
	}
	if err := run(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "idlgen:", err)
		os.Exit(1)
	}
}

func run(root string) error {
	files, err := generate(root)
	if err != nil {
		return err
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(root, name), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// generate returns every generated file by its path below root.
func generate(root string) (map[string][]byte, error) {
	s, err := parseAll(os.DirFS(filepath.Join(root, "idl")))
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for name, emit := range map[string]func(*file, *spec){
		"types/enums.gen.go":                emitPublicEnums,
		"types/data.gen.go":                 emitPublicData,
		"types/exceptions.gen.go":           emitExceptions,
		"types/interfaces.gen.go":           emitInterfaces,
		"types/calls.gen.go":                emitCallNames,
		"internal/wire/op/methods.gen.go":   emitMethods,
		"internal/wire/op/calls.gen.go":     emitCalls,
		"internal/wire/op/callbacks.gen.go": emitCallbacks,
		"internal/wire/pack/reader.gen.go":  emitPackReader,
		"internal/wire/pack/writer.gen.go":  emitPackWriter,

		"internal/fw/data.gen.go":       emitFrameworkData,
		"internal/fw/interfaces.gen.go": emitFrameworkInterfaces,

		"internal/transport/iiop/csapi/ids.gen.go":        emitRepositoryIDs,
		"internal/transport/iiop/csapi/codecs.gen.go":     emitCDRCodecs,
		"internal/transport/iiop/csapi/operations.gen.go": emitCDROperations,
		"internal/transport/iiop/csapi/skeletons.gen.go":  emitSkeletons,
		"internal/transport/iiop/csapi/stubs.gen.go":      emitStubs,
	} {
		f := &file{pkg: filepath.Base(filepath.Dir(name))}
		emit(f, s)
		files[name], err = f.source()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return files, nil
}
