package pack

import (
	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// Skip passes over one value of any type and checks its structure. Arrays and
// maps may nest maxDepth deep: 0 allows only a scalar, 1 an array of scalars.
func (r *Reader) Skip(maxDepth int) {
	switch c := r.peek(); {
	case msgpcode.IsFixedNum(c):
		r.pos++
	case msgpcode.IsString(c):
		r.Name()
	case isArray(c):
		r.skipInside(r.Array(), maxDepth)
	case isMap(c):
		r.skipInside(2*r.Map(), maxDepth)
	case msgpcode.IsBin(c):
		r.skipBytes(r.wideLength((*msgpack.Decoder).DecodeBytesLen, 1))
	case msgpcode.IsExt(c):
		r.skipBytes(r.wideLength(extLength, 1))
	case c == neverUsed:
		r.mismatch("a value")
	default:
		r.skipBytes(scalarSize(c))
	}
}

func (r *Reader) skipInside(values, maxDepth int) {
	if maxDepth <= 0 {
		r.failf("arrays and maps are nested too deeply")
	}
	for ; values > 0 && r.err == nil; values-- {
		r.Skip(maxDepth - 1)
	}
}

func (r *Reader) skipBytes(n int) {
	if n > r.left() {
		r.Fail(errTruncated)
		return
	}
	r.pos += n
}

func extLength(d *msgpack.Decoder) (int, error) {
	_, n, err := d.DecodeExtHeader()
	return n, err
}

// scalarSize returns the size of a nil, a boolean or a number, with its code.
func scalarSize(c byte) int {
	switch c {
	case msgpcode.Uint8, msgpcode.Int8:
		return 2
	case msgpcode.Uint16, msgpcode.Int16:
		return 3
	case msgpcode.Uint32, msgpcode.Int32, msgpcode.Float:
		return 5
	case msgpcode.Uint64, msgpcode.Int64, msgpcode.Double:
		return 9
	}
	return 1
}

func isArray(c byte) bool {
	return msgpcode.IsFixedArray(c) || c == msgpcode.Array16 || c == msgpcode.Array32
}

func isMap(c byte) bool { return msgpcode.IsFixedMap(c) || c == msgpcode.Map16 || c == msgpcode.Map32 }
