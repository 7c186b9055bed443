//go:build interop

package pgtest

import (
	"cmp"
	"os"
	"os/exec"
	account "os/user"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"testing"
)

// programs returns the folder of the newest PostgreSQL.
func programs(t testing.TB) string {
	t.Helper()
	if found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(found) > 0 {
		return filepath.Dir(slices.Max(found))
	}
	path, err := exec.LookPath("initdb")
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		t.Fatalf("this test needs PostgreSQL (Debian's package postgresql): %v", err)
	}
	return filepath.Dir(path)
}

// owner returns who PostgreSQL runs as, which cannot be root. nil is the caller.
func owner(t testing.TB) *syscall.Credential {
	t.Helper()
	if os.Geteuid() != 0 {
		return nil
	}
	u, err := account.Lookup("postgres")
	if err != nil {
		t.Fatalf("PostgreSQL does not run as root, and there is no user for it: %v", err)
	}
	uid, uidErr := strconv.ParseUint(u.Uid, 10, 32)
	gid, gidErr := strconv.ParseUint(u.Gid, 10, 32)
	if err := cmp.Or(uidErr, gidErr); err != nil {
		t.Fatal(err)
	}
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
}

// privateFolder is [testing.T.TempDir] for the owner, who could not enter that.
func privateFolder(t testing.TB) string {
	t.Helper()
	folder, err := os.MkdirTemp("", "parlay-postgres-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(folder); err != nil {
			t.Error(err)
		}
	})
	if c := owner(t); c != nil {
		if err := os.Chown(folder, int(c.Uid), int(c.Gid)); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// Command prepares one of PostgreSQL's programs, which ends if the test is killed.
func (s *Server) Command(program string, args ...string) *exec.Cmd {
	s.t.Helper()
	c := exec.Command(filepath.Join(programs(s.t), program), args...)
	c.Dir, c.Env = s.folder, []string{"HOME=" + s.folder, "LC_ALL=C"}
	c.SysProcAttr = processAttributes(s.t)
	return c
}

func processAttributes(t testing.TB) *syscall.SysProcAttr {
	t.Helper()
	return &syscall.SysProcAttr{Credential: owner(t), Pdeathsig: syscall.SIGQUIT}
}

func (s *Server) run(program string, args ...string) {
	s.t.Helper()
	if output, err := s.Command(program, args...).CombinedOutput(); err != nil {
		s.t.Fatalf("%s: %v\n%s", program, err, output)
	}
}
