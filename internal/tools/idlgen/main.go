// Idlgen turns the files of idl/ into Go: the data and interfaces of package
// types, the operations of package op, their MessagePack and CDR codecs, and
// CORBA skeletons and stubs. Its argument is the root of the module;
// `go generate ./...` runs it.
//
// Definitions outside the module org::csapi are extensions: they get operations and
// MessagePack codecs, and nothing public or for CORBA.
//
// It reads the part of OMG IDL that Parlay uses and refuses the rest. It imports
// nothing that it generates, so it still runs when its output does not compile.
package main

import (
	"fmt"
	"io/fs"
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
	files, err := generate(os.DirFS(filepath.Join(root, "idl")))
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

// An emitter writes one generated file.
type emitter func(*file, *spec)

// standardOnly hides the extensions from an emitter, so that they change neither the
// public Go types nor what CORBA serves.
func standardOnly(emit emitter) emitter {
	return func(f *file, s *spec) { emit(f, s.standard()) }
}

// generate returns the files that a folder of IDL gives, by their paths in the module.
func generate(idl fs.FS) (map[string][]byte, error) {
	s, err := parseAll(idl)
	if err != nil {
		return nil, err
	}
	if unsupported := s.extensions(kindEnum, kindUnion, kindException, kindConst); len(unsupported) > 0 {
		return nil, fmt.Errorf("%s: an extension can declare only structs, typedefs and interfaces", unsupported[0].name)
	}
	files := map[string][]byte{}
	for name, emit := range map[string]emitter{
		"types/enums.gen.go":      standardOnly(emitPublicEnums),
		"types/data.gen.go":       standardOnly(emitPublicData),
		"types/exceptions.gen.go": standardOnly(emitExceptions),
		"types/interfaces.gen.go": standardOnly(emitInterfaces),
		"types/calls.gen.go":      emitCallNames,

		"internal/wire/op/methods.gen.go":   emitMethods,
		"internal/wire/op/calls.gen.go":     emitCalls,
		"internal/wire/op/callbacks.gen.go": emitCallbacks,
		"internal/wire/op/data.gen.go":      emitExtensionData,
		"internal/wire/pack/reader.gen.go":  emitPackReader,
		"internal/wire/pack/writer.gen.go":  emitPackWriter,

		"internal/fw/data.gen.go":       standardOnly(emitFrameworkData),
		"internal/fw/interfaces.gen.go": standardOnly(emitFrameworkInterfaces),

		"internal/transport/iiop/csapi/ids.gen.go":        standardOnly(emitRepositoryIDs),
		"internal/transport/iiop/csapi/codecs.gen.go":     standardOnly(emitCDRCodecs),
		"internal/transport/iiop/csapi/operations.gen.go": standardOnly(emitCDROperations),
		"internal/transport/iiop/csapi/skeletons.gen.go":  standardOnly(emitSkeletons),
		"internal/transport/iiop/csapi/stubs.gen.go":      standardOnly(emitStubs),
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
