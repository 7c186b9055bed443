//go:build interop

package repository

import (
	"encoding/pem"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// TestTheContainerImage uses buildah's chroot isolation, which needs no container runtime.
func TestTheContainerImage(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("without root, buildah needs user namespaces and subordinate IDs")
	}
	remote := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write([]byte(`[{"name": "maria", "role": "viewer"}]`))
	}))
	defer remote.Close()

	d, folder, storage := newDesk(t, checkout(t)), t.TempDir(), t.TempDir()
	d.env = append(d.env, "CGO_ENABLED=0", "BUILDAH_ISOLATION=chroot")
	buildah := func(words ...string) []string {
		return append([]string{"buildah", "--storage-driver=vfs", "--root=" + storage + "/root", "--runroot=" + storage + "/run"}, words...)
	}
	d.run("go", "build", "-trimpath", "-o", folder, "./cmd/parlay")
	authority := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: remote.Certificate().Raw})
	if err := os.WriteFile(filepath.Join(folder, "ca-certificates.crt"), authority, 0o644); err != nil {
		t.Fatal(err)
	}
	d.run(buildah("build", "--pull-never", "--tag=parlay", "--file=Containerfile", folder)...)
	// Unlike an engine, "buildah run" has to be told the image's own command.
	serve := strings.Fields(d.run(buildah("inspect", "--type=image", "--format={{range .OCIv1.Config.Entrypoint}}{{.}} {{end}}{{range .OCIv1.Config.Cmd}}{{.}} {{end}}", "parlay")...))
	serve = append(serve, "--listen=127.0.0.1:0", "--admin=127.0.0.1:0", "--iiop=off")
	container := strings.TrimSpace(d.run(buildah("from", "--pull-never", "parlay")...))
	inside := func(words ...string) []string { return append(buildah("run", container), words...) }

	// The end of the test would kill buildah alone. On SIGTERM it kills the server.
	stop := func() {
		_ = d.server.Process.Signal(syscall.SIGTERM)
		_ = d.server.Wait()
	}
	d.start(inside(serve...)...)
	defer stop()
	// An import from a pipe needs a temporary file.
	load := d.command(inside("parlay", "account", "import", "-")...)
	load.Stdin = strings.NewReader("address,balance,currency\n+447700900001,5,EUR\n")
	if out, err := load.CombinedOutput(); err != nil {
		t.Fatalf("the import: %v\n%s", err, out)
	}
	d.run(inside("parlay", "debit", "+447700900001", "0.10", "EUR")...)
	stop()

	d.start(inside(serve...)...)
	got := d.run(inside("parlay", "history", "+447700900001", "--time-zone=Asia/Tokyo")...)
	if !strings.Contains(got, "EUR 4.90") || !strings.Contains(got, "+09:00") {
		t.Errorf("after a restart the history is\n%s", got)
	}
	if owner := d.run("find", storage, "-path", "*/buildah-volumes/*/journal.db", "-printf", "%U"); owner != "65532" {
		t.Errorf("the volume's journal belongs to %q", owner)
	}
	got = d.run(buildah("run", "--env=PARLAY_ADMIN_URL="+remote.URL, "--env=PARLAY_ADMIN_TOKEN=any", container, "parlay", "staff", "list")...)
	if !strings.Contains(got, "maria") {
		t.Errorf("over TLS the command printed %q", got)
	}
}
