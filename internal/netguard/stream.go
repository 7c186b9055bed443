package netguard

import (
	"io"
	"log/slog"
	"net/http"
	"time"
)

// streamStall is how long a stream waits for its reader.
const streamStall = time.Minute

// Stream calls write with the body of a response that may take longer than the server allows
// for a request. It returns the error of a write that has sent nothing. After that status 200
// is out, so it logs the error and breaks the connection, which the reader cannot miss.
func Stream(w http.ResponseWriter, r *http.Request, log *slog.Logger, write func(io.Writer) error) error {
	body := &stream{w: w, control: http.NewResponseController(w)}
	_ = body.control.SetReadDeadline(time.Time{}) // if that fails, so does the first write
	err := write(body)
	if err != nil && body.started {
		log.Error("a download failed", "path", r.URL.Path, "from", Source(r.RemoteAddr), "error", err)
		panic(http.ErrAbortHandler)
	}
	return err
}

// A stream sets a new deadline for each write.
type stream struct {
	w       io.Writer
	control *http.ResponseController
	started bool
}

func (s *stream) Write(p []byte) (int, error) {
	if err := s.control.SetWriteDeadline(time.Now().Add(streamStall)); err != nil {
		return 0, err
	}
	s.started = true
	return s.w.Write(p)
}
