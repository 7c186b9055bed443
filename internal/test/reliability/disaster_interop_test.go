//go:build interop

package reliability

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/osa-am/parlay/app"
)

// The drill: a loaded server is killed, its folder is deleted, and the archive brings it back.
func TestALostDisk(t *testing.T) {
	t.Parallel()
	s := newServer(t, loadLimits)
	s.start()
	folder := filepath.Join(t.TempDir(), "archive")
	follow := func() *process {
		p := spawn(t, command(t, "backup", "--follow", folder, "--base-every", "1s",
			"--admin-url", "http://"+s.private.Addr().String(), "--admin-token", s.local.Token))
		eventually(t, "the archive", func() bool { return p.log.Contains("is current") })
		return p
	}
	l := newLoad(s)
	follower := follow()

	// Each caller makes one change after another, and notes when each was acknowledged.
	ctx, stop := context.WithCancel(t.Context())
	client, acknowledged := s.dial(), make([][]time.Time, loadAccounts)
	var callers sync.WaitGroup
	defer callers.Wait()
	defer stop()
	for i := range uint32(loadAccounts) {
		callers.Go(func() {
			for n := 0; ; n++ {
				if _, err := client.Debit(ctx, loadAccount(i), cent.Decimal(), "EUR", app.Text(fmt.Sprint(n))); err != nil {
					return
				}
				acknowledged[i] = append(acknowledged[i], time.Now())
				l.count.Add(1)
			}
		})
	}
	// On the way, both the follower and the server are killed and come back.
	l.progress(2000)
	follower.kill()
	l.progress(2000)
	follower = follow()
	s.kill()
	s.start()
	l.progress(2000)
	// The second base from now begins after now.
	bases := func() int { return strings.Count(follower.log.String(), "took a base") }
	archived, goal := int(l.count.Load()), bases()+2
	eventually(t, "new bases", func() bool { return bases() >= goal })
	l.progress(2000)

	s.kill()
	killed := time.Now()
	stop()
	callers.Wait()
	must(t, os.RemoveAll(s.dir))
	must(t, follower.Process.Signal(os.Interrupt))
	follower.succeeds(t)
	spawn(t, command(t, "restore", folder, "--data", s.dir)).succeeds(t)
	s.start()

	// What is back must be, for each caller, all its changes up to some point.
	var (
		total, lost int
		oldest      time.Duration
	)
	reader := s.dial()
	for i, times := range acknowledged {
		entries, err := reader.History(patient(t), loadAccount(uint32(i)), time.Time{}, time.Time{})
		must(t, err)
		debits := entries[1:]
		for n, e := range debits {
			if e.Text != fmt.Sprint(n) {
				t.Fatalf("debit %d of account %d is %+v", n, i, e)
			}
		}
		total += len(times)
		if len(debits) < len(times) {
			lost += len(times) - len(debits)
			oldest = max(oldest, killed.Sub(times[len(debits)]))
		}
	}
	t.Logf("%d of %d acknowledged debits were lost; the oldest of those was from %s before the kill", lost, total, oldest.Round(time.Millisecond))
	if total-lost < archived {
		t.Error("the archive has lost what it had")
	}
	s.verify()
}

func TestAReadOnlyMountCanBeVerifiedAndCopied(t *testing.T) {
	t.Parallel()
	s := spent(t)
	mount := t.TempDir()
	if err := syscall.Mount(s.dir, mount, "", syscall.MS_BIND, ""); err != nil {
		t.Fatalf("mounting, which needs root: %v", err)
	}
	t.Cleanup(func() { must(t, syscall.Unmount(mount, syscall.MNT_DETACH)) })
	must(t, syscall.Mount("", mount, "", syscall.MS_BIND|syscall.MS_REMOUNT|syscall.MS_RDONLY, ""))
	for _, args := range [][]string{{"verify"}, {"salvage"}, {"backup", filepath.Join(t.TempDir(), "backup")}} {
		spawn(t, command(t, append(args, "--data", mount)...)).succeeds(t)
	}
	must(t, os.Remove(s.path("state.db")))
	spawn(t, command(t, "verify", "--data", mount)).succeeds(t)
}
