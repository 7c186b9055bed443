package repository

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/gateway"
)

// A desk runs commands with a data folder of its own and no fixed ports.
type desk struct {
	*testing.T
	dir, data string
	env       []string
	// server is the one that was started last.
	server *exec.Cmd
}

func newDesk(t *testing.T, dir string) *desk {
	const anywhere = "127.0.0.1:0"
	d := &desk{T: t, dir: dir, data: t.TempDir()}
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "PARLAY_") {
			d.env = append(d.env, variable)
		}
	}
	d.env = append(d.env, "PARLAY_DATA="+d.data, "PARLAY_LISTEN="+anywhere, "PARLAY_ADMIN="+anywhere, "PARLAY_IIOP="+anywhere)
	return d
}

func (d *desk) command(words ...string) *exec.Cmd {
	c := exec.CommandContext(d.Context(), words[0], words[1:]...)
	c.Dir, c.Env = d.dir, d.env
	return c
}

// run returns what a command that must succeed has printed.
func (d *desk) run(words ...string) string {
	d.Helper()
	var problems strings.Builder
	c := d.command(words...)
	c.Stderr = &problems
	out, err := c.Output()
	if err != nil {
		d.Fatalf("%v: %v\n%s", words, err, &problems)
	}
	return string(out)
}

// start starts a server, which ends with the test, and waits until it is ready.
func (d *desk) start(words ...string) {
	d.Helper()
	var log strings.Builder
	server := d.command(words...)
	d.server, server.Stderr = server, &log
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = server.Wait() }) // the test's context has killed it
	for lines := bufio.NewScanner(out); !strings.Contains(lines.Text(), "is ready"); {
		if !lines.Scan() {
			err := server.Wait()
			d.Fatalf("%v: %v\n%s", words, err, &log)
		}
	}
}

// serve starts a server on the desk's data folder, and returns its URL.
func (d *desk) serve(words ...string) string {
	d.Helper()
	d.start(words...)
	local, err := gateway.ReadLocal(d.data)
	if err != nil {
		d.Fatal(err)
	}
	return local.URL
}

func readmeBlock(t *testing.T, language string) string {
	blocks := matches("(?s)```"+language+"\n(.*?)```", read(t, "../../../README.md"))
	if len(blocks) != 1 {
		t.Fatalf("the README has %d blocks of %s", len(blocks), language)
	}
	return blocks[0]
}

// writeExample writes the README's program, for a server at url.
func writeExample(t *testing.T, dir, url string) string {
	path := filepath.Join(dir, "main.go")
	if err := os.WriteFile(path, []byte(strings.Replace(readmeBlock(t, "go"), "ws://127.0.0.1:8640/osa", url, 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheReadmeIsTrue(t *testing.T) {
	t.Parallel()
	const goRun = "go run ./cmd/parlay"
	d, binary := newDesk(t, "../../.."), filepath.Join(t.TempDir(), "parlay.exe")
	// Killing "go run" would leave the server behind.
	d.run("go", "build", "-ldflags=-s", "-o", binary, "./cmd/parlay")
	url := d.serve(append([]string{binary}, strings.Fields(strings.TrimPrefix(readmeBlock(t, "sh"), goRun))...)...)
	for _, step := range strings.Split(readmeBlock(t, "console"), "$ ")[1:] {
		command, want, _ := strings.Cut(step, "\n")
		if got, _ := d.command(strings.Fields(command)...).CombinedOutput(); string(got) != want {
			t.Errorf("%s printed %q, want %q", command, got, want)
		}
	}
	want := matches(`fmt.Println\(.*// (.*)`, readmeBlock(t, "go"))[0] + "\n"
	if got := d.run("go", "run", writeExample(t, t.TempDir(), url)); got != want {
		t.Errorf("the example printed %q, want %q", got, want)
	}
}
