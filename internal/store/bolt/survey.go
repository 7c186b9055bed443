package bolt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/store"
)

// A survey is what is left of a store, read without bbolt and without changing anything.
type survey struct {
	ctx            context.Context
	journal, state *rawFile
	// logged are the blocks of the whole commits in the write-ahead file, in order.
	logged []block
	// failure is the first error in reading the files again.
	failure error

	id, version uint64
	// The journal should reach from start to end, and the state file is as of checkpoint.
	start, checkpoint, end uint64
	// gaps are what the journal lacks. newGaps leaves out those that a salvage has filled.
	gaps, newGaps []Gap
	// earliest and latest are the times of the first and the last block that are left.
	earliest, latest time.Time
	// endDoubt is why acknowledged commits may be missing after end, or nil.
	endDoubt error
}

func (s *survey) close() {
	s.journal.close()
	s.state.close()
}

// takeSurvey reads all of a store. The caller closes the survey.
func takeSurvey(ctx context.Context, dir string) (*survey, error) {
	journal, err := readRaw(ctx, filepath.Join(dir, journalName), journalBuckets())
	if err != nil {
		return nil, err
	}
	state, err := readRaw(ctx, filepath.Join(dir, stateName), stateBuckets())
	if err != nil {
		journal.close()
		return nil, err
	}
	s := &survey{ctx: ctx, journal: journal, state: state}
	defer context.AfterFunc(ctx, s.close)()
	if err := s.read(filepath.Join(dir, walName)); err != nil {
		s.close()
		return nil, cmp.Or(ctx.Err(), err)
	}
	return s, nil
}

func (s *survey) read(walPath string) error {
	journal, state := s.journal.meta, s.state.meta
	s.id, s.version = cmp.Or(journal[idKey], state[idKey]), cmp.Or(journal[versionKey], state[versionKey], FormatVersion)
	if version := max(s.version, state[versionKey]); version > FormatVersion {
		return errNewerFormat(version)
	}
	if state != nil && state[idKey] != s.id {
		return errDifferentStores()
	}
	err := errors.Join(s.journal.checkValues(blocksBucket),
		s.state.checkValues(mailboxesBucket), s.state.checkValues(accountsBucket), s.state.checkValues(rowsBucket))
	if err != nil {
		return err
	}
	image, err := s.readLog(walPath)
	if err != nil {
		return err
	}
	s.checkpoint = cmp.Or(state[positionKey], firstPosition)
	s.findGaps()
	s.checkEnd(image)
	return cmp.Or(s.failure, s.ctx.Err())
}

// readLog returns nil if the journal needs no write-ahead file, or that is lost.
func (s *survey) readLog(path string) (*walImage, error) {
	id := walIDOf(s.journal.meta[walKey])
	if s.journal.meta == nil {
		id, _ = readWALID(path)
	}
	if id == (walID{}) {
		return nil, nil
	}
	image, err := readWAL(path, id, false)
	if errors.Is(err, store.ErrDamaged) {
		s.endDoubt = err
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	for _, position := range slices.Sorted(maps.Keys(image.found)) {
		if commit, whole := image.commit(position); whole {
			s.logged = appendBlocks(s.logged, commit)
		}
	}
	return image, nil
}

// blocks yields the sound blocks of both journal files, in order and each once.
func (s *survey) blocks(yield func(block) bool) {
	position, logged := s.start, s.logged
	pass := func(b block) bool {
		if b.start < position {
			return true
		}
		position = b.end
		return s.ctx.Err() == nil && yield(b)
	}
	for e := range s.journal.elements(blocksBucket, &s.failure) {
		b, err := parseBlock(e.key, e.value)
		if err != nil {
			continue
		}
		for ; len(logged) > 0 && logged[0].end <= b.start; logged = logged[1:] {
			if !pass(logged[0]) {
				return
			}
		}
		if !pass(b) {
			return
		}
	}
	for _, b := range logged {
		if !pass(b) {
			return
		}
	}
}

func (s *survey) findGaps() {
	s.start = s.journal.meta[startKey]
	if s.start == 0 {
		// What came before the first block that is left counts as trimmed.
		for b := range s.blocks {
			s.start, s.earliest = b.start, b.committed.UTC()
			break
		}
		s.start = min(cmp.Or(s.start, s.checkpoint), cmp.Or(s.state.meta[positionKey], s.start, firstPosition))
	}
	all, fresh := gapFinder{position: s.start}, gapFinder{position: s.start}
	for b := range s.blocks {
		fresh.pass(&b)
		if !b.isFill() {
			all.pass(&b)
		}
	}
	s.end, s.latest = max(fresh.position, s.journal.meta[endKey], s.checkpoint), fresh.time
	// An unfinished checkpoint may have written accounts that are newer than its position.
	for _, value := range s.state.values(accountsBucket, &s.failure) {
		d := decoder{rest: string(value)}
		if version := d.uint(); version >= fresh.position {
			s.end = max(s.end, version+lostRecordRoom)
		}
	}
	all.reach(s.end, time.Time{})
	fresh.reach(s.end, time.Time{})
	s.gaps, s.newGaps = all.found, fresh.found
}

// checkEnd sets endDoubt unless it is certain that no acknowledged commit comes after end.
func (s *survey) checkEnd(image *walImage) {
	_, endKnown := s.journal.meta[endKey]
	lostLast := slices.ContainsFunc(s.journal.lost[blocksBucket], func(keys span) bool { return keys.before == nil })
	// A clean stop leaves the checkpoint at the journal's end.
	stopped := s.journal.meta[walKey] == 0 && s.state.meta != nil
	switch {
	case s.endDoubt != nil:
	case s.journal.doubtful, !endKnown && lostLast && !stopped:
		s.endDoubt = fmt.Errorf("%s no longer shows where it ends", journalName)
	case image != nil:
		last := s.end
		for position := range image.found {
			if commit, whole := image.commit(position); whole && commit.end == s.end {
				last = position
			}
		}
		_, s.endDoubt = image.commitsAfter(last)
	}
}

// canRebuild reports whether the journal alone gives the state.
func (s *survey) canRebuild() bool { return s.start == firstPosition && len(s.gaps) == 0 }

// stateServes reports whether the state file is whole, and the journal goes on from it.
func (s *survey) stateServes() bool { return s.state.whole() && s.checkpoint >= s.start }

// setBack reports whether more than history may be lost.
func (s *survey) setBack() bool {
	needed := len(s.gaps) > 0 && s.gaps[len(s.gaps)-1].to > s.checkpoint
	return s.endDoubt != nil || needed || !s.stateServes() && !s.canRebuild()
}

// lossless reports whether it is proved that every acknowledged record is left.
func (s *survey) lossless() bool { return len(s.newGaps) == 0 && !s.setBack() }

// lostTimes lists when the records were written that are lost, or may be.
func (s *survey) lostTimes() []Gap {
	var gaps []Gap
	if s.journal.meta == nil && s.start > firstPosition {
		gaps = append(gaps, Gap{Before: s.earliest})
	}
	gaps = append(gaps, s.newGaps...)
	if s.endDoubt != nil {
		gaps = append(gaps, Gap{After: s.latest})
	}
	return slices.CompactFunc(gaps, func(a, b Gap) bool { return a.String() == b.String() })
}

// damage lists what is wrong with the files.
func (s *survey) damage() []string {
	damage := slices.Concat(s.journal.damage, s.state.damage)
	for _, gap := range s.newGaps {
		damage = append(damage, fmt.Sprintf("the journal lacks %d bytes at position %d", gap.to-gap.from, gap.from))
	}
	if s.endDoubt != nil {
		damage = append(damage, describeDamage(s.endDoubt))
	}
	if !s.stateServes() && !s.canRebuild() {
		damage = append(damage, fmt.Sprintf("%s is not whole, and the journal is too short or too damaged to rebuild it", stateName))
		for _, bucket := range []string{accountsBucket, rowsBucket} {
			for _, keys := range s.state.lost[bucket] {
				damage = append(damage, fmt.Sprintf("%s may lack %s %s", stateName, bucket, keys))
			}
		}
	}
	return damage
}

// String is for people.
func (s span) String() string {
	name := func(key []byte, none string) string {
		if text := strings.Trim(string(key), "\x00"); text != "" {
			return fmt.Sprintf("%.100q", strings.Replace(text, "\x00", " ", 1))
		}
		return none
	}
	return fmt.Sprintf("between %s and %s", name(s.from, "the first"), name(s.before, "the last"))
}
