package bolt

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Salvage replaces files in steps that a crash can interrupt. It builds the new ones in
// stagingName. Renaming that to damaged-TIME/new is the decision; from then on whoever opens
// the store finishes the work, which moves each original up into damaged-TIME.
const (
	stagingName     = "salvaging"
	originalsPrefix = "damaged-"
	pendingName     = "new"
)

func errInterrupted(dir string) error {
	return fmt.Errorf(`a repair of %s was interrupted; "parlay salvage --apply" or starting the server finishes it`, dir)
}

// replaceFiles puts the staged files in place, and returns the folder with the originals.
func replaceFiles(dir string, now time.Time) (originals string, _ error) {
	originals, err := os.MkdirTemp(dir, originalsPrefix+now.UTC().Format("20060102T150405Z-"))
	if err != nil {
		return "", err
	}
	if err := os.Rename(filepath.Join(dir, stagingName), filepath.Join(originals, pendingName)); err != nil {
		return "", err
	}
	if err := errors.Join(SyncDir(originals), SyncDir(dir)); err != nil {
		return "", err
	}
	return originals, finishReplacements(dir)
}

func pendingReplacements(dir string) []string {
	pending, _ := fs.Glob(os.DirFS(dir), originalsPrefix+"*/"+pendingName) // the pattern is well-formed
	return pending
}

func finishReplacements(dir string) error {
	for _, pending := range pendingReplacements(dir) {
		if err := finishReplacement(dir, filepath.Join(dir, pending)); err != nil {
			return fmt.Errorf("replacing damaged files: %w", err)
		}
	}
	return nil
}

func finishReplacement(dir, pending string) error {
	originals := filepath.Dir(pending)
	move := func(name, from, to string) error {
		if !exists(filepath.Join(from, name)) {
			return nil
		}
		if err := os.Rename(filepath.Join(from, name), filepath.Join(to, name)); err != nil {
			return err
		}
		return errors.Join(SyncDir(to), SyncDir(from))
	}
	// A new journal has all that was left of the write-ahead file.
	for name, replaced := range map[string][]string{journalName: {walName, journalName}, stateName: {stateName}} {
		if !exists(filepath.Join(pending, name)) {
			continue
		}
		for _, original := range replaced {
			if err := move(original, dir, originals); err != nil {
				return err
			}
		}
		if err := move(name, pending, dir); err != nil {
			return err
		}
	}
	return errors.Join(os.Remove(pending), SyncDir(originals))
}
