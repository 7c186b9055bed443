//go:build interop

package repository

import (
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// debits checks that an installed binary runs the demo, outside the checkout.
func debits(t *testing.T, binary string) (d *desk, url string) {
	d = newDesk(t, t.TempDir())
	url = d.serve(binary, "serve", "--demo")
	if got := d.run(binary, "debit", "+447700900001", "0.10", "EUR"); got != "+447700900001  EUR 99.90\n" {
		t.Errorf("the debit printed %q", got)
	}
	return d, url
}

func checkout(t *testing.T) string {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// offline takes other modules from those that the checkout has downloaded.
func (d *desk) offline() {
	cache := strings.TrimSpace(d.run("go", "env", "GOMODCACHE"))
	d.env = append(d.env, "GOPROXY=file://"+filepath.Join(cache, "cache", "download"), "GOSUMDB=off")
}

func TestAStaticBinaryAndASeparateModule(t *testing.T) {
	build, binary := newDesk(t, checkout(t)), filepath.Join(t.TempDir(), "parlay")
	// These are the release's flags too, so the three ways share what they compile.
	build.env = append(build.env, "CGO_ENABLED=0")
	build.run("go", "build", "-trimpath", "-o", binary, "./cmd/parlay")
	d, url := debits(t, binary)

	d.offline()
	writeExample(t, d.dir, url)
	d.run("go", "mod", "init", "example.com/shop")
	d.run("go", "mod", "edit", "-replace", "github.com/osa-am/parlay="+checkout(t))
	if got := d.run("go", "run", "-mod=mod", "."); got != "EUR 99.70\n" {
		t.Errorf("the module printed %q", got)
	}
}

func TestAReleaseArchive(t *testing.T) {
	d, name := newDesk(t, t.TempDir()), "parlay-v9.9.9-"+runtime.GOOS+"-"+runtime.GOARCH
	d.run(filepath.Join(checkout(t), "scripts", "release"), "v9.9.9", ".", runtime.GOOS+"/"+runtime.GOARCH)
	d.run("sha256sum", "--check", "SHA256SUMS")
	d.run("tar", "-xzf", name+".tar.gz")
	binary := filepath.Join(d.dir, name, "parlay")
	if got := d.run(binary, "version"); !strings.HasPrefix(got, "parlay v9.9.9, store format 2, go") {
		t.Errorf("the version is %q", got)
	}
	debits(t, binary)
}

// TestGoInstall installs the latest commit, with git sent to the checkout for it.
func TestGoInstall(t *testing.T) {
	d, bin := newDesk(t, t.TempDir()), t.TempDir()
	d.offline()
	origin, commit := filepath.Join(d.dir, "origin.git"), strings.TrimSpace(d.run("git", "-C", checkout(t), "rev-parse", "HEAD"))
	d.run("git", "init", "--quiet", "--bare", "--initial-branch=main", origin)
	d.run("git", "-C", checkout(t), "push", "--quiet", origin, commit+":refs/heads/main")
	d.env = append(d.env,
		"GOBIN="+bin, "GOPRIVATE=github.com/osa-am", "GOMODCACHE="+filepath.Join(d.dir, "modules"), "GOFLAGS=-modcacherw -trimpath", "CGO_ENABLED=0",
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+origin+".insteadOf", "GIT_CONFIG_VALUE_0=https://github.com/osa-am/parlay",
	)
	d.run("go", "install", module+"cmd/parlay@main")
	binary := filepath.Join(bin, "parlay")
	if got := d.run(binary, "version"); !strings.Contains(got, commit[:12]) {
		t.Errorf("the version is %q", got)
	}
	debits(t, binary)
}
