//go:build interop

package repository

import (
	"bufio"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// follow starts a follower, which ends with the test, and returns once its archive is current.
func (d *desk) follow(words ...string) {
	d.Helper()
	follower := d.command(words...)
	log, err := follower.StderrPipe()
	if err == nil {
		err = follower.Start()
	}
	if err != nil {
		d.Fatal(err)
	}
	d.Cleanup(func() { _ = follower.Wait() }) // the test's context has killed it
	for lines := bufio.NewScanner(log); !strings.Contains(lines.Text(), "the archive is current"); {
		last := lines.Text()
		if !lines.Scan() {
			d.Fatalf("%v has ended: %s", words, last)
		}
	}
}

// TestTheTutorialIsTrue saves the page's files, starts its sh blocks and plays its console blocks.
func TestTheTutorialIsTrue(t *testing.T) {
	t.Parallel()
	bin := t.TempDir()
	binary := filepath.Join(bin, "parlay")
	newDesk(t, "../../..").run("go", "build", "-ldflags=-s", "-o", binary, "./cmd/parlay")
	d := newDesk(t, t.TempDir())
	d.env = append(d.env, "PATH="+bin+":"+os.Getenv("PATH"), "no_proxy=*")

	// varying matches times, secrets, passwords and the padding at the end of a line.
	varying := regexp.MustCompile(`(?m)\d{4}-\d\d-\d\d[T ][\d:.]+Z|\b[A-Z2-7]{26}\b|(\w{5}-){3}\w{5}| +$`)
	// actual has pairs of what the page says and what this run has instead.
	actual := []string{"\\\n", ""}
	blocks := regexp.MustCompile("(?s)(?:`([\\w.]+)`:\n\n)?```(\\w+)\n(.*?)```").FindAllStringSubmatch(read(t, "../../../docs/tutorial.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, block := range blocks {
		file, language, text := block[1], block[2], block[3]
		switch {
		case file != "":
			if err := os.WriteFile(filepath.Join(d.dir, file), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		case language == "sh" && strings.HasPrefix(text, "parlay serve"):
			url := d.serve(append([]string{binary}, strings.Fields(text)[1:]...)...)
			actual = append(actual, "127.0.0.1:8640", matches(`//([^/]+)`, url)[0])
		case language == "sh":
			d.follow(append([]string{binary}, strings.Fields(text)[1:]...)...)
		default:
			for _, step := range strings.Split(strings.NewReplacer(actual...).Replace(text), "$ ")[1:] {
				command, want, _ := strings.Cut(step, "\n")
				got := d.run("sh", "-c", command)
				if varying.ReplaceAllString(got, "") != varying.ReplaceAllString(want, "") {
					t.Fatalf("%s printed\n%s\nand the page has\n%s", command, got, want)
				}
				actual = append(actual, matches(`Secret +(\w+)`, want+got)...)
			}
		}
	}
}
