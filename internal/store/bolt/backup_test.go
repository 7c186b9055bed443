package bolt_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/storetest"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/types"
)

// busy is a writer that changes the store whenever a backup hands it bytes.
type busy struct {
	bytes.Buffer
	meanwhile func()
}

func (b *busy) Write(p []byte) (int, error) {
	b.meanwhile()
	return b.Buffer.Write(p)
}

func TestABackupUnderLoadIsOneMoment(t *testing.T) {
	const rounds store.Table[int] = "rounds"
	const many = 24_000 // so that the accounts are copied in several pieces
	h := storetest.New(t, opener(t.TempDir(), bolt.Options{}))
	address := func(i int) types.Address { return types.Address(fmt.Sprint("tel:+3", 100_000+i)) }
	h.Apply(func(tx store.Tx) {
		for i := range many {
			storetest.Credit(tx, address(i), 1, storetest.At(0))
		}
	})
	// Each round credits the first and the last account, and counts itself.
	s, round := h.Store.(*bolt.Store), 0
	backup := &busy{meanwhile: func() {
		round++
		h.Apply(func(tx store.Tx) {
			storetest.Credit(tx, address(0), 1, storetest.At(0))
			storetest.Credit(tx, address(many-1), 1, storetest.At(0))
			rounds.Put(tx, "n", round)
			tx.Post(1, 0, []byte("x"))
		})
		h.Must(s.Checkpoint())
	}}
	backup.meanwhile()
	h.Must(s.Backup(t.Context(), backup))

	dir := t.TempDir()
	_, err := bolt.Unpack(dir, backup, nil)
	h.Must(err)
	restored := storetest.New(t, opener(dir, bolt.Options{}))
	first, last := int(balance(restored, address(0))), int(balance(restored, address(many-1)))
	restored.Apply(func(tx store.Tx) {
		if n, _ := rounds.Get(tx, "n"); n < 2 || first != n+1 || last != n+1 || tx.Mailbox(1).Waiting() != uint64(n) {
			t.Errorf("after %d rounds the balances are %d and %d, with %+v", n, first, last, tx.Mailbox(1))
		}
	})
	restored.Must(restored.Store.(*bolt.Store).Check(t.Context(), func(int64) {}))
	_, err = verify.Run(t.Context(), restored.Store, func(verify.Report) {})
	restored.Must(err)
}

func smallBackup(t *testing.T) []byte {
	h := storetest.New(t, opener(t.TempDir(), bolt.Options{}))
	credit(h, 5)
	h.Must(h.Store.(*bolt.Store).Checkpoint())
	var backup bytes.Buffer
	h.Must(h.Store.(*bolt.Store).Backup(t.Context(), &backup))
	return backup.Bytes()
}

func passes(backup []byte) bool {
	_, err := bolt.CheckBackup(bytes.NewReader(backup))
	return err == nil
}

func TestADamagedBackupIsRefused(t *testing.T) {
	whole := smallBackup(t)
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 0x80
		if passes(flipped) || passes(whole[:i]) {
			t.Fatalf("a backup passes that is flipped or cut at byte %d", i)
		}
	}
	dir, staging := t.TempDir(), t.TempDir()
	if _, err := bolt.Unpack(t.TempDir(), bytes.NewReader(whole[:len(whole)-1]), nil); !errors.Is(err, bolt.ErrCutShort) {
		t.Errorf("a cut backup: %v", err)
	}
	for i := range 2 {
		_, err := bolt.Unpack(staging, bytes.NewReader(whole), nil)
		if refusal := bolt.Install(dir, staging); err != nil || (refusal == nil) != (i == 0) {
			t.Errorf("restore %d gives %v and %v", i+1, err, refusal)
		}
	}
}

func FuzzCheckBackup(f *testing.F) {
	header := "parlay backup\n\x00\x00\x00\x00\x00\x00\x00\x01" + strings.Repeat("\x00", 24)
	f.Add([]byte(header + "\x00\x00\x00\x00"))
	f.Add([]byte(header + "\x01k\xff\xff\xff\xff\x07"))
	f.Fuzz(func(t *testing.T, backup []byte) {
		body := backup[:max(0, len(backup)-sha256.Size)]
		if sum := sha256.Sum256(body); passes(backup) && !bytes.HasSuffix(backup, sum[:]) {
			t.Error("it passes without its checksum")
		}
	})
}

func FuzzReadChanges(f *testing.F) {
	f.Add([]byte("\x02\x01\x00"))
	f.Add([]byte("\xff\xff\xff\xff\x7f"))
	f.Fuzz(func(t *testing.T, blocks []byte) {
		encoded := bolt.EncodeChanges(blocks)
		c, err := bolt.ReadChanges(bytes.NewReader(encoded))
		if err == nil && (!bytes.Equal(c.Encoded(), encoded) || c.To.Position-c.From > uint64(len(blocks))) {
			t.Errorf("it reads as %+v", c)
		}
		if _, err := bolt.ReadChanges(bytes.NewReader(encoded[:len(encoded)-1])); !errors.Is(err, bolt.ErrCutShort) {
			t.Errorf("cut short: %v", err)
		}
	})
}
