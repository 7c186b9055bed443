package bolt

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/osa-am/parlay/types"
)

// blockSize lets two blocks share a page. It is also what reading one record has to
// check, and what one damaged byte takes away.
const blockSize = 2000

// A block is a checked piece of the record stream. If it was read from the file, its
// bytes last as long as that transaction.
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

// splitBlock undoes appendTo, and leaves the positions to its caller.
func splitBlock(value []byte) (b block, ok bool) {
	milli, n := binary.Uvarint(value)
	if n <= 0 {
		return b, false
	}
	return block{committed: time.UnixMilli(int64(milli) + epochMilli), records: value[n:]}, true
}

func parseBlock(key, sealed []byte) (block, error) {
	value, err := unseal(blocksBucket, key, sealed)
	if err != nil {
		return block{}, fmt.Errorf("%w%s", err, suspects(sealed))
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
func suspects(sealed []byte) string {
	var addresses []string
	block := decoder{rest: string(sealed)}
	for block.time(); !block.short; {
		record := decoder{rest: block.text()}
		if kind, address := record.uint(), record.text(); kind == entryRecord && !record.short {
			addresses = append(addresses, fmt.Sprintf("%.256q", types.Address(address).Short()))
		}
	}
	if addresses == nil {
		return ""
	}
	return "; it seems to hold entries of " + strings.Join(slices.Compact(addresses), ", ")
}
