package netguard_test

import (
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/netguard"
)

func TestStream(t *testing.T) {
	t.Parallel()
	failure := errors.New("the disk has gone")
	for name, c := range map[string]struct {
		sent   string
		err    error
		status int // 0 is a broken connection
	}{
		"longer than the server's timeout": {sent: "rows", status: http.StatusOK},
		"failing before the first byte":    {err: failure, status: http.StatusServiceUnavailable},
		"failing after it":                 {sent: "rows", err: failure},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			err := netguard.Stream(w, r, slog.New(slog.DiscardHandler), func(body io.Writer) error {
				if c.sent != "" {
					_ = http.NewResponseController(w).SetWriteDeadline(time.Now()) // the server's time is up
					_, _ = io.WriteString(body, c.sent)
				}
				return c.err
			})
			if err != nil {
				w.WriteHeader(http.StatusServiceUnavailable)
			}
		}))
		status, body := 0, []byte(c.sent)
		if response, err := server.Client().Get(server.URL); err == nil {
			status = response.StatusCode
			body, _ = io.ReadAll(response.Body)
			response.Body.Close()
		}
		if status != c.status || string(body) != c.sent {
			t.Errorf("%s: status %d and %q", name, status, body)
		}
		server.Close()
	}
}
