package reliability

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"testing"
	"time"
)

var (
	kills = flag.Int("kills", 10, "how often TestKills kills the server under load")
	seed  = flag.Uint64("seed", 1, "the seed of the random choices")
)

func seeded(t *testing.T) *rand.Rand {
	t.Helper()
	t.Logf("-seed %d", *seed)
	return rand.New(rand.NewPCG(*seed, 0))
}

func TestKills(t *testing.T) {
	t.Parallel()
	k := killer{Rand: seeded(t), server: newServer(t, loadLimits), counts: make(map[string]int)}
	k.start()
	l := newLoad(k.server)
	child := newParent(k.server, l)
	l.run(k.server)
	merchant := newMerchant(k.server)
	child.start()
	for round := range *kills {
		l.progress(1 + k.IntN(1000))
		if round%5 == 3 {
			child.kill()
			child.start()
			k.counts["client alone"]++
		}
		k.killUnderLoad(round)
		if round%3 != 2 {
			merchant.loseSession()
		}
		if round%5 == 4 {
			child.kill()
			k.counts["client with the server"]++
		}
		// Checkpoints come all the time before every second kill. Before the others the
		// journal's tail is left to grow.
		k.settings = fmt.Sprint(loadLimits, "checkpoint_bytes = ", [2]int{16_000, 0}[round%2])
		if round%2 == 0 {
			k.killStarting(round%10 == 6)
		}
		k.start()
		merchant.replaceSession(k.server)
		if child.hasExited() && round%5 == 4 {
			child.start()
		}
	}
	l.progress(100)
	l.stop()
	child.finish()
	l.audit()
	merchant.audit()
	k.verify()
	t.Logf("kills: %v", k.counts)
}

type killer struct {
	*rand.Rand
	*server
	counts map[string]int
}

// pause picks a random moment; nothing depends on its length.
func (k *killer) pause(atMost time.Duration) { time.Sleep(time.Duration(k.Int64N(int64(atMost)))) }

func (k *killer) killUnderLoad(round int) {
	switch round % 4 {
	case 0:
		// Loopback leaves little time between a commit and its answers. This makes sure
		// that some calls are applied, not answered, and sent again.
		k.public.swallowed.Store(0)
		k.public.muted.Store(true)
		defer k.public.muted.Store(false)
		eventually(k.t, "an answer to be lost", func() bool { return k.public.swallowed.Load() > 0 })
		k.pause(5 * time.Millisecond)
		k.counts["server, with answers lost"]++
	case 2:
		k.pause(2 * time.Millisecond)
		k.counts["server, at a random moment"]++
	default:
		// Only a checkpoint writes to the state file.
		before := k.modified("state.db")
		eventually(k.t, "a checkpoint", func() bool { return k.modified("state.db") != before })
		k.counts["server, as a checkpoint was writing"]++
	}
	k.kill()
}

// killStarting kills a server that is recovering: from its checkpoint, or from the whole
// journal.
func (k *killer) killStarting(rebuild bool) {
	if rebuild {
		must(k.t, os.Remove(k.path("state.db")))
	}
	k.launch()
	if rebuild {
		eventually(k.t, "a new state file", func() bool { return !k.modified("state.db").IsZero() })
	}
	k.pause(k.startup)
	k.kill()
	if k.isReady() {
		k.counts["server, just started"]++
	} else {
		k.counts["server, before it was ready"]++
	}
}

func (s *server) modified(name string) time.Time {
	if info, err := os.Stat(s.path(name)); err == nil {
		return info.ModTime()
	}
	return time.Time{}
}
