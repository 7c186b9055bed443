package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheEverydayJobsWorkWithTheirRolesAndNoLower(t *testing.T) {
	s := newShell(t)
	page, err := os.ReadFile("../../docs/jobs.md")
	if err != nil {
		t.Fatal(err)
	}
	paths := strings.NewReplacer(
		"accounts.csv", s.file("phone,amount,currency\n+447700900020,5,EUR\n"),
		"bonus.csv", s.file("phone,amount,currency\n+447700900020,1,EUR\n"),
		"march.parlay", "'"+filepath.Join(t.TempDir(), "march.parlay")+"'")
	flags := map[string]string{"viewer": s.hire("vik --role viewer"), "agent": s.hire("ada --role agent --limit 10"), "admin": s.hire("zoe --role admin")}
	below := map[string]string{"agent": "viewer", "admin": "agent"}
	jobs := regexp.MustCompile("`parlay ([^`>]*)[^`]*` \\| (\\w+) \\|").FindAllStringSubmatch(string(page), -1)
	if rows := strings.Count(string(page), "| `parlay "); len(jobs) != rows || rows == 0 {
		t.Fatalf("read %d of %d jobs", len(jobs), rows)
	}
	for _, job := range jobs {
		command, role := paths.Replace(job[1]), job[2]
		if lower, exists := below[role]; exists {
			s.fails(command+flags[lower], exitFailed, "needs the role "+role)
		}
		s.ok(command + flags[role])
	}
}
