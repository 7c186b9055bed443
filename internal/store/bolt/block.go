package bolt

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/types"
)

// blockSize lets two blocks share a page. Reading one record checks this many bytes,
// and one damaged byte loses as many.
const blockSize = 2000

// A block is a run of whole records under one checksum. If it was read from the file,
// its bytes are valid only during that transaction.
type block struct {
	start, end uint64
	committed  time.Time
	records    []byte
}

// appendBlocks cuts the records of a commit into blocks.
func appendBlocks(blocks []block, commit block) []block {
	for rest, start := commit.records, commit.start; len(rest) > 0; {
		n := 0
		for n < len(rest) {
			size, width := binary.Uvarint(rest[n:])
			next := n + width + int(size)
			if n > 0 && next > blockSize {
				break
			}
			n = next
		}
		blocks = append(blocks, block{start, start + uint64(n), commit.committed, rest[:n]})
		rest, start = rest[n:], start+uint64(n)
	}
	return blocks
}

// appendTo appends the block's time and records.
func (b *block) appendTo(value []byte) []byte {
	return append(encoder(value).time(b.committed), b.records...)
}

// splitBlock undoes appendTo, and leaves start and end for the caller to set.
func splitBlock(value []byte) (b block, ok bool) {
	milli, n := binary.Uvarint(value)
	if n <= 0 {
		return b, false
	}
	return block{committed: time.UnixMilli(int64(milli) + epochMilli), records: value[n:]}, true
}

func parseBlock(key, raw []byte) (block, error) {
	value, err := checked(blocksBucket, key, raw)
	if err != nil {
		return block{}, fmt.Errorf("%w%s", err, suspects(raw))
	}
	b, ok := splitBlock(value)
	b.end = keyNumber(key)
	if !ok || uint64(len(b.records)) >= b.end {
		return block{}, damaged("%s is malformed", describe(blocksBucket, key))
	}
	b.start = b.end - uint64(len(b.records))
	return b, nil
}

// suspects names the accounts that a damaged block seems to be about.
func suspects(raw []byte) string {
	var addresses []string
	block := decoder{rest: string(raw)}
	for block.time(); !block.short; {
		record := decoder{rest: block.text()}
		if kind, address := record.uint(), record.text(); isEntry(kind) && !record.short {
			addresses = append(addresses, fmt.Sprintf("%.256q", types.Address(address).Short()))
		}
	}
	if addresses == nil {
		return ""
	}
	return "; it seems to hold entries of " + strings.Join(slices.Compact(addresses), ", ")
}

// eachRecord visits the records of a block that is not fill.
func (b *block) eachRecord(visit func(record string, position uint64)) {
	for d := (decoder{rest: string(b.records)}); d.rest != ""; {
		position := b.end - uint64(len(d.rest))
		visit(d.text(), position)
	}
}
