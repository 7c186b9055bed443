package giop

import (
	"bufio"
	"io"
	"slices"

	"github.com/osa-am/parlay/internal/transport/iiop/cdr"
)

const (
	// maxUnfinished bounds the GIOP 1.2 messages whose fragments may interleave.
	maxUnfinished = 64
	// firstChunk is the most that is allocated before any of a body has come.
	firstChunk = 4 << 10
	// only11 is the key of the one GIOP 1.1 message that can be unfinished,
	// since that version's fragments carry no request ID.
	only11 = -1
)

// A Reader frames messages and joins their fragments. Its memory grows with the
// bytes that arrive, never with the sizes that they declare.
type Reader struct {
	in         *bufio.Reader
	limit      int
	unfinished map[int64]*Message // by request ID
	buffered   int                // bytes in unfinished
}

// NewReader returns a Reader that buffers at most limit bytes, in one message or
// in all unfinished ones together.
func NewReader(in io.Reader, limit int) *Reader {
	return &Reader{in: bufio.NewReaderSize(in, 16<<10), limit: limit, unfinished: map[int64]*Message{}}
}

// Wait blocks until a message starts. It consumes nothing, so it may be called
// again after a timeout.
func (r *Reader) Wait() error {
	_, err := r.in.Peek(1)
	return err
}

// Next returns the next whole message, which is the caller's to keep.
func (r *Reader) Next() (*Message, error) {
	for {
		m, more, err := r.frame()
		switch {
		case err != nil:
			return nil, err
		case m.Type == Fragment:
			m, err = r.extend(m, more)
		case more:
			err = r.begin(m)
		case m.Type == CancelRequest:
			r.cancel(m)
		}
		if err != nil {
			return nil, err
		}
		if !more {
			return m, nil
		}
	}
}

func (r *Reader) frame() (m *Message, more bool, err error) {
	head, err := r.in.Peek(HeaderSize)
	if n := min(len(head), 4); string(head[:n]) != "GIOP"[:n] {
		return nil, false, malformed("a message starts with %q", head[:n])
	}
	if err != nil {
		return nil, false, err
	}
	m = &Message{Version: Version(head[5]), Type: Type(head[7]), Little: head[6]&flagLittle != 0}
	if head[4] != 1 || m.Version > V12 {
		return nil, false, malformed("version %d.%d is not 1.0, 1.1 or 1.2", head[4], head[5])
	}
	if m.Type > Fragment || m.Type == Fragment && m.Version == V10 {
		return nil, false, malformed("GIOP 1.%d has no message type %d", m.Version, m.Type)
	}
	more = m.Version > V10 && head[6]&flagMore != 0
	d := cdr.NewDecoder(head, HeaderSize-4, m.Little, nil)
	size := HeaderSize + int64(d.ULong())
	if size > int64(r.limit-r.buffered) {
		return nil, false, malformed("a message of %d bytes or more is over the limit of %d", size+int64(r.buffered), r.limit)
	}
	m.Bytes, err = r.read(int(size))
	return m, more, err
}

func (r *Reader) read(size int) ([]byte, error) {
	var b []byte
	for len(b) < size {
		have := len(b)
		chunk := min(size-have, max(have, firstChunk))
		b = slices.Grow(b, chunk)[:have+chunk]
		if _, err := io.ReadFull(r.in, b[have:]); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// fragmentKey returns what ties m to its other fragments, and the offset of the
// data that follows.
func fragmentKey(m *Message) (key int64, offset int, err error) {
	if m.Version == V11 {
		return only11, HeaderSize, nil
	}
	d := m.Body()
	key = int64(d.ULong())
	if d.Err() != nil {
		return 0, 0, malformed("a fragment has no request ID")
	}
	return key, HeaderSize + 4, nil
}

func (r *Reader) begin(m *Message) error {
	key, _, err := fragmentKey(m)
	switch {
	case err != nil:
		return err
	case m.Type == CancelRequest || m.Type > LocateReply:
		return malformed("message type %d cannot be fragmented", m.Type)
	case r.unfinished[key] != nil:
		return malformed("a fragmented message starts before the last one has ended")
	case len(r.unfinished) == maxUnfinished:
		return malformed("more than %d messages are unfinished", maxUnfinished)
	}
	r.unfinished[key] = m
	r.buffered += len(m.Bytes)
	return nil
}

func (r *Reader) extend(fragment *Message, more bool) (*Message, error) {
	key, offset, err := fragmentKey(fragment)
	if err != nil {
		return nil, err
	}
	m := r.unfinished[key]
	if m == nil || m.Little != fragment.Little {
		return nil, malformed("a fragment continues no message")
	}
	data := fragment.Bytes[offset:]
	if m.Version == V11 && len(data) > 0 {
		m.breaks = append(m.breaks, len(m.Bytes))
	}
	if len(m.breaks) > r.limit/HeaderSize {
		return nil, malformed("a message has too many fragments")
	}
	m.Bytes = append(m.Bytes, data...)
	r.buffered += len(data)
	if !more {
		r.drop(key)
	}
	return m, nil
}

// cancel forgets the unfinished message that a CancelRequest names.
func (r *Reader) cancel(cancel *Message) {
	d := cancel.Body()
	id := d.ULong()
	r.drop(int64(id))
	if m := r.unfinished[only11]; m != nil {
		body := m.Body()
		if h := ReadRequest(&body, m); h.ID == id {
			r.drop(only11)
		}
	}
}

func (r *Reader) drop(key int64) {
	if m := r.unfinished[key]; m != nil {
		r.buffered -= len(m.Bytes)
		delete(r.unfinished, key)
	}
}
