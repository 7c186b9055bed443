package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// openSeekable opens a file, or copies a pipe to a temporary file that has no name.
func openSeekable(path string) (file *os.File, size int64, err error) {
	source := os.Stdin
	if path != "-" {
		source, err = os.Open(path)
		if err != nil {
			return nil, 0, err
		}
		info, err := source.Stat()
		if err == nil && info.Mode().IsRegular() {
			return source, info.Size(), nil
		}
		defer source.Close()
		if err == nil && info.IsDir() {
			return nil, 0, fmt.Errorf("%s is a folder; name a file in it", path)
		}
	}
	file, err = os.CreateTemp("", "parlay-import-")
	if err != nil {
		return nil, 0, err
	}
	_ = os.Remove(file.Name()) // where an open file cannot be removed, the system's clean-up has it
	size, err = io.Copy(file, source)
	if err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	return file, size, nil
}

// interruptible lets Ctrl-C stop the reading of a large file.
type interruptible struct {
	ctx  context.Context
	file io.ReaderAt
}

func (i interruptible) ReadAt(p []byte, offset int64) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.file.ReadAt(p, offset)
}
