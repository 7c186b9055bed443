package bolt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"

	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/verify"
)

// A SalvageReport says what is wrong with a store, and what salvaging it loses.
type SalvageReport struct {
	// Damage is empty if the store is sound.
	Damage []string `json:"damage,omitempty"`
	// Lossless says that nothing acknowledged is lost.
	Lossless bool `json:"lossless"`
	// SetBack says that changes may be lost, and not only their history. That can also be
	// so for accounts that are not listed, and for vouchers, applications and references.
	SetBack  bool          `json:"set_back"`
	Gaps     []Gap         `json:"gaps,omitempty"`
	Accounts []AccountLoss `json:"accounts,omitempty"`
	// DroppedMessages is known once the salvage is applied. A mailbox has no holes, so each
	// loses the messages that wait before a lost one too.
	DroppedMessages uint64 `json:"dropped_messages,omitempty"`
	// Originals is the folder with the files that were replaced.
	Originals string `json:"originals,omitempty"`
}

// Salvage reads all of a stopped store, and reports its damage. With apply it then replaces
// the damaged files by ones that verify, and keeps the originals.
//
// No balance is worked out: each is one that the state file or an entry has recorded.
func Salvage(ctx context.Context, dir string, apply bool) (SalvageReport, error) {
	unlock, err := LockFolder(dir)
	if err != nil {
		return SalvageReport{}, err
	}
	defer unlock()
	if len(pendingReplacements(dir)) > 0 && !apply {
		return SalvageReport{}, errInterrupted(dir)
	}
	if err := finishReplacements(dir); err != nil {
		return SalvageReport{}, err
	}
	return salvage(ctx, dir, func(*survey) bool { return apply })
}

// repair salvages a store that could not be opened, if that is proved to lose nothing.
func repair(ctx context.Context, dir string, damage error, log *slog.Logger) error {
	log.Warn("reading the whole store, to see whether it can be repaired", "error", damage)
	report, err := salvage(ctx, dir, (*survey).lossless)
	switch {
	case errors.Is(err, store.ErrDamaged):
		return err
	case err != nil:
		return fmt.Errorf("%w; repairing it failed: %w", damage, err)
	case len(report.Damage) == 0:
		return fmt.Errorf("%w; no page is damaged, so move %s away to have it rebuilt, or restore a backup", damage, stateName)
	case report.Originals == "":
		return fmt.Errorf(`%w; restore a backup, or see with "parlay salvage" what is lost`, damage)
	}
	log.Warn("repaired the store, and lost nothing; check the disk", "damage", report.Damage[0], "originals", report.Originals)
	return nil
}

func salvage(ctx context.Context, dir string, apply func(*survey) bool) (SalvageReport, error) {
	report, staged, err := stageSalvage(ctx, dir, apply)
	if staged {
		report.Originals, err = replaceFiles(dir, time.Now())
	}
	return report, err
}

// stageSalvage closes the originals before it returns, so that they can be moved.
func stageSalvage(ctx context.Context, dir string, apply func(*survey) bool) (_ SalvageReport, staged bool, err error) {
	for _, name := range []string{journalName, stateName} {
		unlock, err := lockFile(filepath.Join(dir, name), time.Second)
		if err != nil {
			return SalvageReport{}, false, err
		}
		defer unlock()
	}
	s, err := takeSurvey(ctx, dir)
	if err != nil {
		return SalvageReport{}, false, err
	}
	defer s.close()
	report := SalvageReport{Damage: s.damage(), Lossless: s.lossless(), SetBack: s.setBack(), Gaps: s.lostTimes()}
	write := s.writeRepaired
	if !report.Lossless {
		l, err := s.findLosses()
		if err != nil {
			return report, false, err
		}
		report.Accounts, _ = l.accounts()
		write = func(dir string) error {
			err := l.writeSalvaged(dir)
			report.DroppedMessages = l.droppedMessages
			return err
		}
	}
	if len(report.Damage) == 0 || !apply(s) {
		return report, false, nil
	}
	staging := filepath.Join(dir, stagingName)
	if err := errors.Join(os.RemoveAll(staging), os.Mkdir(staging, 0o700)); err != nil {
		return report, false, err
	}
	if err := cmp.Or(write(staging), s.failure, ctx.Err()); err != nil {
		return report, false, errors.Join(err, os.RemoveAll(staging))
	}
	return report, true, nil
}

// writeRepaired writes new copies of the damaged files, when nothing is lost.
func (s *survey) writeRepaired(dir string) error {
	if len(s.journal.damage) > 0 {
		if err := s.writeJournal(dir, s.id, s.blocks); err != nil {
			return err
		}
	}
	if len(s.state.damage) == 0 {
		return nil
	}
	return s.writeState(dir, s.id)
}

func (s *survey) writeJournal(dir string, id uint64, blocks func(func(block) bool)) error {
	return createJournal(filepath.Join(dir, journalName), id, func(db *bbolt.DB) error {
		err := putSorted(db, blocksBucket, blockValues(blocks))
		return cmp.Or(err, setMeta(db, map[string]uint64{versionKey: s.version, startKey: s.start, endKey: s.end}))
	})
}

// rebuildsState reports whether it is better to leave the state to replay than to copy it.
func (s *survey) rebuildsState() bool { return !s.stateServes() && s.canRebuild() }

func (s *survey) writeState(dir string, id uint64) error {
	return createState(filepath.Join(dir, stateName), id, func(db *bbolt.DB) error {
		if s.rebuildsState() {
			return setMeta(db, map[string]uint64{versionKey: s.version})
		}
		for _, bucket := range []string{mailboxesBucket, accountsBucket, rowsBucket} {
			if err := putSorted(db, bucket, s.state.values(bucket, &s.failure)); err != nil {
				return err
			}
		}
		return setMeta(db, map[string]uint64{versionKey: s.version, positionKey: s.checkpoint})
	})
}

// writeSalvaged writes a store with its gaps filled, and verifies it. It gets a new ID, so that
// no archive of the original goes on with it.
func (l *losses) writeSalvaged(dir string) error {
	id := newStoreID()
	err := cmp.Or(l.writeJournal(dir, id, l.filledBlocks), l.writeState(dir, id), l.failure, l.ctx.Err())
	if err != nil {
		return err
	}
	if err := l.replayInto(dir); err != nil {
		return fmt.Errorf("replaying what is left: %w", err)
	}
	s, err := open(l.ctx, dir, Options{Inspect: true})
	if err != nil {
		return err
	}
	_, err = verify.Run(l.ctx, s, func(verify.Report) {})
	if err := errors.Join(err, s.Close()); err != nil {
		return fmt.Errorf("nothing was changed, because what is left does not verify; restore a backup: %w", err)
	}
	return nil
}

func (l *losses) filledBlocks(yield func(block) bool) {
	gaps := l.gaps
	for b := range l.blocks {
		if b.isFill() {
			continue
		}
		if len(gaps) > 0 && gaps[0].to <= b.start {
			if !gaps[0].fill(l.bridges, yield) {
				return
			}
			gaps = gaps[1:]
		}
		if !yield(b) {
			return
		}
	}
	if len(gaps) > 0 && l.failure == nil && l.ctx.Err() == nil {
		gaps[0].fill(l.bridges, yield)
	}
}
