//go:build interop

package pgtest

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Pooler starts PgBouncer in front of the server, with settings such as "pool_mode = session".
// It returns url changed to lead through it.
func (s *Server) Pooler(t testing.TB, url string, settings ...string) string {
	t.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program = "/usr/sbin/pgbouncer" // Debian's, which only root has on the PATH
	}
	folder, address := privateFolder(t), FreeAddress(t)
	host, port, _ := net.SplitHostPort(address)
	_, serverPort, _ := net.SplitHostPort(s.Address)
	users, config := filepath.Join(folder, "users"), filepath.Join(folder, "pgbouncer.ini")
	lines := append([]string{
		"[databases]", fmt.Sprintf("* = host=%s port=%s", host, serverPort),
		"[pgbouncer]", "listen_addr = " + host, "listen_port = " + port, "unix_socket_dir =", "auth_type = scram-sha-256", "auth_file = " + users,
	}, settings...)
	s.must(os.WriteFile(users, fmt.Appendf(nil, "%q %q\n", user, s.Password), 0o644)) // the folder is private
	s.must(os.WriteFile(config, []byte(strings.Join(lines, "\n")+"\n"), 0o644))

	process := exec.Command(program, config)
	process.SysProcAttr = processAttributes(t)
	if err := process.Start(); err != nil {
		t.Fatalf("this test needs PgBouncer (Debian's package pgbouncer): %v", err)
	}
	t.Cleanup(func() {
		_ = process.Process.Kill() // it may have exited
		_ = process.Wait()
	})
	url = strings.Replace(url, s.Address, address, 1)
	Await(t, "PgBouncer to start", func() bool {
		c, err := pgx.Connect(context.Background(), url)
		return err == nil && c.Close(context.Background()) == nil
	})
	return url
}
