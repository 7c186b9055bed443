package admin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/store/archive"
	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/types"
)

const defaultPatience = 20 * time.Second

// A BackupSource is a server as an [archive.Source].
type BackupSource struct {
	// Client is called for each request, so that it can notice a server that has moved.
	Client func() (*Client, error)
	// Patience is how long the server may be silent. Zero is the default.
	Patience time.Duration
}

// Backup implements [archive.Source].
func (s BackupSource) Backup(ctx context.Context) (io.ReadCloser, error) {
	return s.open(ctx, "/backup")
}

// Changes implements [archive.Source].
func (s BackupSource) Changes(ctx context.Context, after bolt.Mark) (io.ReadCloser, error) {
	body, err := s.open(ctx, fmt.Sprintf("/backup/changes?store=%d&position=%d&checksum=%d", after.Store, after.Position, after.Checksum))
	lasting := []types.Reason{types.ErrUnauthorized, staff.ErrForbidden, types.ErrNotSupported, types.ErrNotFound}
	if problem, ok := errors.AsType[*Problem](err); ok && slices.Contains(lasting, problem.Reason) {
		return nil, fmt.Errorf("%w: %w", archive.ErrRefused, err)
	}
	return body, err
}

func (s BackupSource) open(ctx context.Context, path string) (io.ReadCloser, error) {
	client, err := s.Client()
	if err != nil {
		return nil, err
	}
	d := &download{patience: cmp.Or(s.Patience, defaultPatience)}
	d.ctx, d.cancel = context.WithCancelCause(ctx)
	d.silence = time.AfterFunc(d.patience, func() { d.cancel(fmt.Errorf("the server has sent nothing for %s", d.patience)) })
	d.body, err = client.Open(d.ctx, http.MethodGet, path, nil)
	d.silence.Stop()
	if err != nil {
		err = cmp.Or(context.Cause(d.ctx), err)
		d.cancel(nil)
		return nil, err
	}
	return d, nil
}

// A download is the body of an answer, which is given up if a read waits too long.
type download struct {
	body     io.ReadCloser
	ctx      context.Context
	cancel   context.CancelCauseFunc
	silence  *time.Timer
	patience time.Duration
}

func (d *download) Read(p []byte) (int, error) {
	d.silence.Reset(d.patience)
	n, err := d.body.Read(p)
	d.silence.Stop()
	if err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	// The cause is not wrapped, or a reader would take it for the end of the data.
	return n, cmp.Or(context.Cause(d.ctx), errors.New("the connection was cut, and the server's log may say why: "+err.Error()))
}

func (d *download) Close() error {
	defer d.cancel(nil)
	return d.body.Close()
}
