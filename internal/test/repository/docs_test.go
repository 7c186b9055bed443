package repository

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// files returns the contents of the repository's files with a suffix, by path.
func files(t *testing.T, suffix string) map[string]string {
	found := make(map[string]string)
	err := filepath.WalkDir("../../..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == ".git" || entry.Name() == "dist") && entry.IsDir() {
			return fs.SkipDir
		}
		if err == nil && strings.HasSuffix(path, suffix) {
			found[path] = read(t, path)
		}
		return err
	})
	if err != nil || len(found) == 0 {
		t.Fatalf("found %d files like *%s: %v", len(found), suffix, err)
	}
	return found
}

func read(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func matches(pattern, text string) (groups []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

func anchors(page string) (names []string) {
	for _, heading := range matches(`(?m)^#+ (.*)`, page) {
		names = append(names, strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading), ""), " ", "-"))
	}
	return names
}

func TestLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages := files(t, ".md")
	for path, page := range pages {
		for _, link := range matches(`\]\(([^):\s]+)\)`, page) {
			file, anchor, _ := strings.Cut(link, "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchors(pages[target]), anchor) {
				t.Errorf("%s links to %s", path, link)
			}
		}
	}
}

func TestTheTestsThatTheDocsNameExist(t *testing.T) {
	t.Parallel()
	var tests []string
	for _, source := range files(t, "_test.go") {
		tests = append(tests, matches(`(?m)^func ((?:Test|Fuzz|Benchmark)\w+)`, source)...)
	}
	for path, page := range files(t, ".md") {
		for _, name := range matches(`\b((?:Test|Fuzz|Benchmark)[A-Z]\w+)`, page) {
			if !slices.Contains(tests, name) {
				t.Errorf("%s names %s", path, name)
			}
		}
	}
}
