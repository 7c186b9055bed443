package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
)

// A shell runs commands against one server's data folder.
type shell struct {
	*testing.T
	server *gatewaytest.Server
}

func newShell(t *testing.T, adjust ...func(*gatewaytest.Server)) shell {
	t.Parallel()
	return shell{t, gatewaytest.Start(t, adjust...)}
}

// words splits a command as a shell would, with quotes around whole words only.
func words(command string) (args []string) {
	for _, word := range regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`).FindAllStringSubmatch(command, -1) {
		args = append(args, strings.Join(word[1:], ""))
	}
	return args
}

func (s shell) run(command string) (code int, out, problems string) {
	var stdout, stderr strings.Builder
	args := words(command)
	if !slices.Contains(args, "--data") {
		args = append(args, "--data", s.server.Settings.Data)
	}
	code = run(&terminal{ctx: s.Context(), out: &stdout, err: &stderr}, args)
	return code, stdout.String(), stderr.String()
}

// ok runs a command that must succeed, and returns what it printed.
func (s shell) ok(command string) string {
	s.Helper()
	code, out, problems := s.run(command)
	if code != 0 {
		s.Fatalf("%s: exit code %d: %s", command, code, problems)
	}
	return out
}

// squeezed has one space between columns, and TIME for the clock.
func squeezed(text string) string {
	text = regexp.MustCompile(`20\d\d-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}Z`).ReplaceAllString(text, "TIME")
	return strings.TrimSpace(regexp.MustCompile(` *\n`).ReplaceAllString(regexp.MustCompile(` +`).ReplaceAllString(text, " "), "\n"))
}

func (s shell) prints(command string, lines ...string) {
	s.Helper()
	if got, want := squeezed(s.ok(command)), strings.Join(lines, "\n"); got != want {
		s.Errorf("%s printed\n%s\nwant\n%s", command, got, want)
	}
}

func (s shell) fails(command string, code int, want string) {
	s.Helper()
	if got, _, problems := s.run(command); got != code || !strings.Contains(problems, want) {
		s.Errorf("%s: exit code %d with %q; want %d with %q", command, got, problems, code, want)
	}
}

// says checks a command's exit code and a part of what it prints, and returns its standard output.
func (s shell) says(command string, code int, want string) string {
	s.Helper()
	got, out, problems := s.run(command)
	if got != code || !strings.Contains(out+problems, want) {
		s.Errorf("%s: exit code %d with %.600s%s; want %d with %q", command, got, out, problems, code, want)
	}
	return out
}

// file writes a file, and returns its path as a word of a command.
func (s shell) file(content string) string {
	path := filepath.Join(s.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		s.Fatal(err)
	}
	return "'" + path + "'"
}

// background starts a command, and returns its lines and a way to interrupt it.
func background(t *testing.T, args ...string) (next func() string, stop func() int) {
	ctx, cancel := context.WithCancel(t.Context())
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	code := make(chan int, 1)
	go func() {
		defer w.Close()
		code <- run(&terminal{ctx: ctx, out: w, err: w}, args)
	}()
	lines := bufio.NewScanner(r)
	next = func() string {
		for lines.Scan() {
			if line := lines.Text(); line != "" && !strings.HasPrefix(line, "time=") {
				return squeezed(line)
			}
		}
		t.Fatalf("%v has ended", args)
		return ""
	}
	return next, func() int {
		cancel()
		_, _ = io.Copy(io.Discard, r)
		r.Close()
		return <-code
	}
}
