package gateway

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/osa-am/parlay/internal/store/seal"
)

// readKey reads a key file, if the path is set. It refuses one in the data folder, because a
// copy of the folder would then contain both the secrets and their key.
func (g *Gateway) readKey(path string) (*seal.Key, error) {
	key, err := seal.ReadKey(path)
	if key != nil && inFolder(path, g.settings.Data) {
		return nil, fmt.Errorf("the key file %s is in the data folder %s, and would be copied with it; move it elsewhere", path, g.settings.Data)
	}
	return key, err
}

// inFolder reports whether a file is in a folder or below it, by whatever links they are named.
func inFolder(file, folder string) bool {
	wanted, err := os.Stat(folder)
	if err == nil {
		file, err = filepath.Abs(file)
	}
	if err == nil {
		file, err = filepath.EvalSymlinks(file)
	}
	if err != nil {
		return false
	}
	for file != filepath.Dir(file) {
		file = filepath.Dir(file)
		if info, err := os.Stat(file); err == nil && os.SameFile(info, wanted) {
			return true
		}
	}
	return false
}
