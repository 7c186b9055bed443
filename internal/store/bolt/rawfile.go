package bolt

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/store"
)

// A rawFile reads what is left of a bbolt file, without bbolt.
type rawFile struct {
	name string
	file *os.File // nil if it is missing
	// damage says what is wrong with it.
	damage []string
	// meta is empty if no header leads to a sound root page.
	meta   map[string]uint64
	leaves map[string][]leaf
	// lost has, by bucket, the spans in which keys may be missing.
	lost map[string][]span
	// doubtful says that what is left may not be the file's latest content.
	doubtful bool
	pages    uint64
}

// A leaf is a page to read again, or if id is 0 elements that are kept in memory.
type leaf struct {
	first  []byte
	id     uint64
	inline []element
}

// readRaw finds the leaves of the buckets. Once ctx has ended, every page seems damaged.
func readRaw(ctx context.Context, path string, buckets []string) (*rawFile, error) {
	f := &rawFile{name: filepath.Base(path), leaves: make(map[string][]leaf), lost: make(map[string][]span)}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		f.note(errors.New("it is missing"))
		f.loseAll(buckets)
		return f, nil
	}
	if err != nil {
		return nil, err
	}
	f.file = file
	defer context.AfterFunc(ctx, f.close)()
	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	f.pages = uint64(info.Size() / pageSize)
	_, err = checkHeaders(file)
	f.note(err)
	f.walk(buckets)
	return f, nil
}

func (f *rawFile) close() {
	if f.file != nil {
		_ = f.file.Close() // it was only read
	}
}

func (f *rawFile) note(damage error) {
	if damage != nil {
		f.damage = append(f.damage, f.name+": "+describeDamage(damage))
	}
}

func describeDamage(damage error) string {
	return strings.TrimPrefix(damage.Error(), store.ErrDamaged.Error()+": ")
}

func (f *rawFile) loseAll(buckets []string) {
	f.doubtful = true
	for _, bucket := range buckets {
		f.lost[bucket] = []span{{}}
	}
}

func (f *rawFile) newWalk() *pageWalk {
	return &pageWalk{
		file: f.file, taken: make([]bool, f.pages),
		leaf: func(bucket string, id uint64, elements []element) error {
			f.addLeaf(bucket, id, elements)
			return nil
		},
		lost: func(bucket string, keys span, damage error) {
			f.note(damage)
			f.lost[bucket] = append(f.lost[bucket], keys)
		},
	}
}

func (f *rawFile) addLeaf(bucket string, id uint64, elements []element) {
	if len(elements) == 0 {
		return
	}
	l := leaf{first: bytes.Clone(elements[0].key), id: id}
	if id == 0 {
		l.inline = elements
	}
	f.leaves[bucket] = append(f.leaves[bucket], l)
}

// readMeta returns the numbers that a header leads to, or nil unless they are all sound.
func readMeta(file *os.File, h header) map[string]uint64 {
	meta := make(map[string]uint64)
	w := pageWalk{
		file: file, taken: make([]bool, h.pages),
		leaf: func(_ string, _ uint64, elements []element) error {
			for _, e := range elements {
				value, err := checked(metaBucket, e.key, e.value)
				if err != nil {
					return err
				}
				meta[string(e.key)] = keyNumber(value)
			}
			return nil
		},
	}
	root, _, _ := w.node(h.root, span{}) // a damaged page has no elements
	i := slices.IndexFunc(root, func(e element) bool { return string(e.key) == metaBucket })
	if i < 0 || w.bucket(root[i]) != nil || meta[versionKey] == 0 {
		return nil
	}
	return meta
}

// walk follows the newest header that leads to a sound root page.
func (f *rawFile) walk(buckets []string) {
	headers := readHeaders(f.file)
	for i, h := range headers {
		f.pages = max(f.pages, h.pages)
		w := f.newWalk()
		w.taken = w.taken[:h.pages]
		meta := readMeta(f.file, h)
		root, err := w.root(h.root, buckets)
		if meta == nil || err != nil && meta[versionKey] <= FormatVersion {
			f.note(badPage(h.root))
			continue
		}
		f.meta = meta
		// Format 1 committed each write once.
		f.doubtful = meta[versionKey] == 1 && (i > 0 || len(headers) < 2)
		f.walkBuckets(w, root, h.freelist)
		return
	}
	f.loseAll(buckets)
	if f.name == journalName {
		f.adoptBlocks(f.newWalk())
	}
}

func (f *rawFile) walkBuckets(w *pageWalk, root []element, freelist uint64) {
	// A damaged pointer can lead to a free page with old values. Old blocks do no harm,
	// because positions never change their meaning, so there a damaged free list need not hide a page.
	var freeErr error
	if f.name != journalName {
		freeErr = w.takeFree(freelist)
	}
	for _, bucket := range root {
		_ = w.bucket(bucket) // this walk notes damage and goes on
	}
	if f.name == journalName {
		freeErr = w.takeFree(freelist)
	}
	f.note(freeErr)
	switch {
	case len(f.lost) == 0:
	case f.name == journalName:
		f.doubtful = f.doubtful || freeErr != nil
		f.adoptBlocks(w)
	case freeErr == nil:
		f.adoptValues(w)
	}
}

// elements yields a bucket's elements, which are not checked yet. It stops, with the reason in
// failure, if a page that was sound no longer is.
func (f *rawFile) elements(bucket string, failure *error) iter.Seq[element] {
	return func(yield func(element) bool) {
		w := f.newWalk()
		for _, l := range f.leaves[bucket] {
			elements := l.inline
			if l.id != 0 {
				var err error
				elements, _, err = w.node(l.id, span{})
				if err != nil {
					*failure = fmt.Errorf("reading %s again: %w", f.name, err)
					return
				}
			}
			for _, e := range elements {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// values yields the sound values of a bucket.
func (f *rawFile) values(bucket string, failure *error) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for e := range f.elements(bucket, failure) {
			if value, err := checked(bucket, e.key, e.value); err == nil && !yield(string(e.key), value) {
				return
			}
		}
	}
}

// checkValues notes each value whose checksum fails. The damage may be in its key, so all
// keys between its sound neighbours count as lost.
func (f *rawFile) checkValues(bucket string) (failure error) {
	var (
		previous []byte
		open     bool // the latest lost span has no end yet
	)
	for e := range f.elements(bucket, &failure) {
		_, err := checked(bucket, e.key, e.value)
		if err != nil && bucket == blocksBucket {
			_, err = parseBlock(e.key, e.value)
		}
		f.note(err)
		switch {
		case err != nil && !open:
			f.lost[bucket] = append(f.lost[bucket], span{from: append(bytes.Clone(previous), 0)})
		case err == nil && open:
			f.lost[bucket][len(f.lost[bucket])-1].before = e.key
		}
		previous, open = e.key, err != nil
	}
	return failure
}

// mayLack reports whether damage may have taken a key away.
func (f *rawFile) mayLack(bucket, key string) bool {
	return slices.ContainsFunc(f.lost[bucket], func(s span) bool { return s.contains([]element{{key: []byte(key)}}) })
}

// whole reports whether every value of the file is left.
func (f *rawFile) whole() bool { return len(f.lost) == 0 && !f.doubtful }
