package admin

import (
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/osa-am/parlay/internal/store/archive"
)

func TestABackupGivesUpOnItsServer(t *testing.T) {
	begin := func(w http.ResponseWriter) {
		_, _ = io.WriteString(w, "parlay backup\n"+strings.Repeat("\x00", 33))
		w.(http.Flusher).Flush()
	}
	for name, c := range map[string]struct {
		serve    http.HandlerFunc
		patience time.Duration
		want     string
	}{
		"silent":           {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, 50 * time.Millisecond, "has sent nothing for 50ms"},
		"silent after all": {func(w http.ResponseWriter, r *http.Request) { begin(w); <-r.Context().Done() }, 50 * time.Millisecond, "has sent nothing for 50ms"},
		"cut":              {func(w http.ResponseWriter, _ *http.Request) { begin(w); panic(http.ErrAbortHandler) }, 0, "the connection was cut"},
		"cut by a proxy":   {func(w http.ResponseWriter, _ *http.Request) { begin(w) }, 0, "did not arrive whole"},
	} {
		t.Run(name, func(t *testing.T) {
			server, dir := httptest.NewServer(c.serve), t.TempDir()
			defer server.Close()
			source := BackupSource{Patience: c.patience, Client: func() (*Client, error) { return NewClient(server.URL, "token", nil), nil }}
			body, err := source.Backup(t.Context())
			if err == nil {
				defer body.Close()
				_, err = archive.Save(filepath.Join(dir, "backup"), body)
			}
			left, _ := filepath.Glob(filepath.Join(dir, "*"))
			if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "damaged") || left != nil {
				t.Errorf("got %v, and the files %v", err, left)
			}
		})
	}
}
