package parlaytest

import (
	"fmt"
	"os"
)

// A scope stands in for a [testing.TB], so that a gateway works in an Example too.
type scope struct{ cleanups []func() }

func (s *scope) Helper()          {}
func (s *scope) Cleanup(f func()) { s.cleanups = append(s.cleanups, f) }

func (s *scope) Errorf(format string, args ...any) { s.Fatalf(format, args...) }
func (s *scope) Fatalf(format string, args ...any) {
	panic("parlaytest: " + fmt.Sprintf(format, args...))
}

func (s *scope) TempDir() string {
	dir, err := os.MkdirTemp("", "parlaytest")
	must("making a folder", err)
	s.Cleanup(func() { must("removing its folder", os.RemoveAll(dir)) })
	return dir
}

// end runs the clean-ups, latest first, even if one panics.
func (s *scope) end() {
	for _, cleanup := range s.cleanups {
		defer cleanup()
	}
	s.cleanups = nil
}

func must(doing string, err error) {
	if err != nil {
		panic(fmt.Sprintf("parlaytest: %s: %v", doing, err))
	}
}
